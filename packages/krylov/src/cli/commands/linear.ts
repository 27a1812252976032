import { KrylovError } from "@krylov/core";
import type { LeastSquaresResult, OptionSpecs, Progress, SolveResult } from "@krylov/core";
import { leastSquaresOptions, solverOptions } from "@krylov/core/internal";
import type { Attempt } from "../../auto/index.js";
import { registry } from "../../registry.js";
import type { LinearKind } from "../../request.js";
import { lstsqAsync, solveAsync } from "../../solve.js";
import type { WithAttempts } from "../../solve.js";
import { addInputFlags, addMethodFlags, MATRIX_HELP, optionsOfMethod } from "../command.js";
import type { Subcommand } from "../command.js";
import { parseSettings } from "../flags.js";
import type { Flags } from "../flags.js";
import { counted, describeSize, digits, duration, table, withFlags } from "../format.js";
import { loadMatrix } from "../input.js";
import { checkOutputs, present, save, savePlot, withoutVectors } from "../output.js";
import { convergencePlot } from "../plot/convergence.js";
import { descent, withProgress } from "../progress.js";
import { findSystem } from "../right-hand-side.js";
import type { System } from "../right-hand-side.js";
import { interruptible } from "../terminal.js";
import type { Terminal } from "../terminal.js";

type Result = WithAttempts<SolveResult & Partial<LeastSquaresResult>>;
/** Options that were typed are checked when the call runs. */
type Call = (A: System["A"], b: Float64Array, options: object) => Promise<Result>;

const DEFAULT_RTOL = 1e-8;
/** A solution up to this long is printed. */
const MOST_SHOWN = 10;

function sharedOptions(kind: LinearKind): OptionSpecs {
  const preconditioning: OptionSpecs = {
    preconditioner: {
      type: "string",
      summary: 'A name from "krylov list preconditioner", or none',
    },
    preconditionerOptions: { type: "string", summary: "Its options, as name=value,name=value" },
  };
  return {
    ...preconditioning,
    ...(kind === "solver" ? solverOptions : leastSquaresOptions),
    ...preconditioning,
  };
}

function preconditionerSettings({
  preconditioner: name,
  preconditionerOptions: text,
}: Flags): object | undefined {
  if (typeof text !== "string") return undefined;
  const isKnown = registry.has("preconditioner", String(name));
  return parseSettings(text, isKnown ? registry.get("preconditioner", String(name)).options : {});
}

function norm(x: Float64Array): number {
  const largest = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest && largest * Math.sqrt(x.reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

function compute(
  terminal: Terminal,
  kind: LinearKind,
  { A, b }: System,
  options: Record<string, unknown>,
): Promise<Result> {
  const call = (kind === "solver" ? solveAsync : lstsqAsync) as Call;
  const bNorm = norm(b);
  // A fit's residual need not fall to the tolerance, so it has no share done.
  const goal = kind === "solver" ? Number(options.rtol ?? DEFAULT_RTOL) : 0;
  return withProgress(terminal, (report) => {
    const onIteration = ({ iteration, residualNorm }: Progress): void => {
      const relative = residualNorm / bNorm;
      report(
        descent(1, relative, goal),
        () => `step ${iteration}, relative residual ${relative.toExponential(2)}`,
      );
    };
    return interruptible(terminal, "setting up", () =>
      call(A, b, { ...options, onIteration, signal: terminal.signal }),
    );
  });
}

function attemptRows(attempts: readonly Attempt[] = []): string[][] {
  return attempts.flatMap(
    ({ method, preconditioner, reason, status, iterations, relativeResidual }, k) => {
      const plan = preconditioner === "none" ? method : `${method} with ${preconditioner}`;
      const outcome = `${status} after ${counted(iterations, "step")}, relative residual ${relativeResidual.toExponential(2)}`;
      return [
        [`attempt ${k + 1}`, `${plan}: ${outcome}`],
        ["", `why: ${reason}`],
      ];
    },
  );
}

function resultRows(result: Result, milliseconds: number): string[][] {
  const { residualNorm, normalResidualNorm, errorEstimate: error, products } = result;
  return [
    ...attemptRows(result.attempts),
    ["‖b − Ax‖", digits(residualNorm, normalResidualNorm === undefined ? 3 : 10)],
    ...(normalResidualNorm === undefined ? [] : [["‖Aᴴr‖", digits(normalResidualNorm, 3)]]),
    ...(error
      ? [["error", `${digits(error.relative, 3)} of x (${error.kind}, ${error.norm} norm)`]]
      : []),
    ["work", `${counted(products, "product")} in ${duration(milliseconds)}`],
  ];
}

function preview(x: Float64Array, { A }: System): string {
  if (A.cols > MOST_SHOWN) return `${A.cols} entries; --out FILE saves them`;
  const entry = (k: number): string =>
    A.field === "complex"
      ? `${digits(x[2 * k], 8)}${x[2 * k + 1] < 0 ? "" : "+"}${digits(x[2 * k + 1], 8)}i`
      : digits(x[k], 8);
  return Array.from({ length: A.cols }, (_, k) => entry(k)).join("  ");
}

async function run(
  kind: LinearKind,
  terminal: Terminal,
  [matrix, vector]: readonly string[],
  flags: Flags,
): Promise<number> {
  checkOutputs(flags);
  const input = await loadMatrix(terminal, matrix, flags);
  if (kind === "solver" && input.A.rows !== input.A.cols) {
    const message = `${input.name} is ${input.A.rows} × ${input.A.cols}, and solve needs a square matrix. Use krylov lstsq.`;
    throw new KrylovError("size-mismatch", message);
  }
  const system = await findSystem(terminal, input, vector, flags);
  const options = await optionsOfMethod(terminal, flags, kind, sharedOptions(kind));
  options.preconditionerOptions = preconditionerSettings(flags);
  if (flags.plot) options.history = true;

  const began = performance.now();
  const result = await compute(terminal, kind, system, options);
  const rows = [
    ["A", `${input.name}: ${describeSize(system.A)}`],
    ["b", system.description],
    ...resultRows(result, performance.now() - began),
  ];

  const { out } = flags;
  if (typeof out !== "string") rows.push(["x", preview(result.x, system)]);
  else if (terminal.signal.aborted) rows.push(["x", "not written"]);
  else {
    await save(terminal, out, result.x, { field: system.A.field });
    rows.push([
      "x",
      `${out === "-" ? "standard output" : out}${result.converged ? "" : " (the last iterate)"}`,
    ]);
  }
  const tolerance =
    kind === "solver" && !flags.errorTolerance ? Number(options.rtol ?? DEFAULT_RTOL) : undefined;
  rows.push(
    ...(await savePlot(flags, () => convergencePlot(input, result, norm(system.b), tolerance))),
  );

  const history = flags.history ? result.history : undefined;
  const steps = history
    ? table([["step", "residual"], ...history.map((value, k) => [String(k), digits(value)])])
    : [];
  const json = { ...withoutVectors(result), history, rightHandSide: system.origin };
  present(terminal, flags, json, [...steps, ...table(rows), "", withFlags(result.message)]);
  return result.converged ? 0 : 1;
}

function linearCommand(
  kind: LinearKind,
  about: Pick<Subcommand, "name" | "summary" | "examples">,
): Subcommand {
  return {
    ...about,
    declare(command) {
      command
        .argument("<A>", MATRIX_HELP)
        .argument("[b]", "a vector file; without it the right-hand side in A's file, else A·ones")
        .option("-o, --out <file>", "Write x, in the format that the name ends in")
        .option("--plot <file.svg>", "Draw the residual at each step");
      addMethodFlags(command, kind, sharedOptions(kind));
      addInputFlags(command);
    },
    run: (terminal, args, flags) => run(kind, terminal, args, flags),
  };
}

export const solveCommand: Subcommand = linearCommand("solver", {
  name: "solve",
  summary: "Solve A·x = b",
  examples: [
    "solve A.mtx b.mtx --out x.mtx",
    "solve A.mtx.gz --method cg --preconditioner incompleteCholesky --rtol 1e-10",
    "solve A.mtx -m gmres --restart 50 --preconditioner ilu --preconditioner-options dropTolerance=1e-4",
    'solve "gallery:poisson2d?n=200" --plot convergence.svg',
  ],
});

export const lstsqCommand: Subcommand = linearCommand("least-squares", {
  name: "lstsq",
  summary: "Minimize ‖b − A·x‖ (least squares)",
  examples: ["lstsq A.csv b.csv --out x.csv", "lstsq illc1850.rra --damp 0.01 --json"],
});
