import { KrylovError } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { listNames } from "@krylov/io/internal";
import type { LinearKind } from "../../request.js";
import { addInputFlags, addMethodFlags, addPrefixedFlags, MATRIX_HELP } from "../command.js";
import type { Subcommand } from "../command.js";
import type { Flags } from "../flags.js";
import { counted, digits, duration, table, verdict } from "../format.js";
import { inputRows, loadMatrix, readingRows } from "../input.js";
import type { Input } from "../input.js";
import {
  attemptRows,
  compute,
  DEFAULT_RTOL,
  historyLines,
  linearOptions,
  norm,
  resultRows,
  sharedOptions,
} from "../linear-run.js";
import type { Result } from "../linear-run.js";
import { checkOutputs, present, savePlot, saveTogether, withoutVectors } from "../output.js";
import { convergencePlot } from "../plot/convergence.js";
import { findSystem } from "../right-hand-side.js";
import type { System } from "../right-hand-side.js";
import type { Terminal } from "../terminal.js";
import { addRegressionFlags, checkRegressionFlags, runRegression } from "./regression.js";

/** A solution up to this long is printed. */
const MOST_SHOWN = 10;

function preview(x: Float64Array, { A }: System, names?: readonly string[]): string {
  if (A.cols > MOST_SHOWN) return `${A.cols} entries; --out FILE saves them`;
  const entry = (k: number): string =>
    A.field === "complex"
      ? `${digits(x[2 * k], 8)}${x[2 * k + 1] < 0 ? "" : "+"}${digits(x[2 * k + 1], 8)}i`
      : digits(x[k], 8);
  return Array.from({ length: A.cols }, (_, k) => (names ? `${names[k]} = ` : "") + entry(k)).join(
    "  ",
  );
}

/** The rows of the report for several right-hand sides. */
function severalRows(
  results: readonly Result[],
  { names }: System,
  milliseconds: number,
): string[][] {
  const products = results.reduce((sum, result) => sum + result.products, 0);
  return [
    ...attemptRows(results[0].attempts),
    ...results.map(({ status, iterations, relativeResidual }, k) => [
      `b ${names?.[k] ?? k + 1}`,
      `${status} after ${counted(iterations, "step")}, relative residual ${relativeResidual.toExponential(2)}`,
    ]),
    ["work", `${counted(products, "product")} in ${duration(milliseconds)}`],
  ];
}

/** Writes or shows the solutions, one to a column, and returns the rows that report it. */
async function deliver(
  terminal: Terminal,
  { out }: Flags,
  input: Input,
  system: System,
  results: readonly Result[],
): Promise<string[][]> {
  const { field } = system.A;
  const isOne = system.sides.length === 1;
  if (typeof out !== "string") {
    const shown = system.A.cols > MOST_SHOWN ? results.slice(0, 1) : results;
    const names = input.isNamed ? input.columnNames : undefined;
    return shown.map(({ x }, k) => [
      shown.length > 1 ? `x ${system.names?.[k] ?? k + 1}` : "x",
      preview(x, system, names),
    ]);
  }
  if (terminal.signal.aborted) return [["x", "not written"]];
  const data = isOne
    ? results[0].x
    : DenseMatrix.fromColumns(
        results.map(({ x }) => x),
        field,
      );
  await saveTogether(terminal, [
    [out, data, { field, columnNames: isOne ? undefined : system.names }],
  ]);
  const note = results.every(({ converged }) => converged) ? "" : " (the last iterate)";
  return [["x", `${out === "-" ? "standard output" : out}${note}`]];
}

/** Refuses an input that the command would misunderstand. */
function checkInput(kind: LinearKind, input: Input, vector: string | undefined): void {
  const { A, B, name, isNamed, columnNames = [] } = input;
  const wantsTarget = isNamed && vector === undefined && !B;
  if (kind === "solver" && A.rows !== A.cols) {
    const message = `${name} is ${A.rows} × ${A.cols}, and solve needs a square matrix. Use krylov lstsq${wantsTarget ? " with --target" : ""}.`;
    throw new KrylovError("size-mismatch", message);
  }
  if (kind === "solver" || !wantsTarget) return;
  const message = `${name} is a table with named columns, and no b was given. Name the column to fit with --target: ${listNames(columnNames)}.`;
  throw new KrylovError("invalid-argument", message);
}

async function run(
  kind: LinearKind,
  terminal: Terminal,
  [matrix, vector]: readonly string[],
  flags: Flags,
): Promise<number> {
  checkOutputs(flags, { inputs: [matrix] });
  checkRegressionFlags(flags, vector);
  if (flags.target !== undefined) return runRegression(terminal, matrix, flags);
  const input = await loadMatrix(terminal, matrix, flags).catch((error: unknown) => {
    // A table with text or gaps is no matrix, but a fit can use it.
    if (
      error instanceof KrylovError &&
      kind !== "solver" &&
      vector === undefined &&
      error.message.includes('in column "')
    )
      error.message += " To fit one column on the others, name it with --target.";
    throw error;
  });
  checkInput(kind, input, vector);
  const system = await findSystem(terminal, input, vector, flags);
  const { A, sides } = system;
  const options = await linearOptions(terminal, flags, kind);

  const began = performance.now();
  const results = await compute(terminal, kind, A, sides, options);
  const milliseconds = performance.now() - began;
  // The first result that failed, or else that warns, speaks for all.
  const result =
    results.find(({ converged }) => !converged) ??
    results.find(({ details }) => Object(details).warning) ??
    results[0];
  const tolerance =
    kind === "solver" && !flags.errorTolerance ? Number(options.rtol ?? DEFAULT_RTOL) : undefined;
  const rows = [
    ...inputRows({ ...input, A }),
    ["b", system.description],
    ...readingRows(system),
    ...(sides.length > 1
      ? severalRows(results, system, milliseconds)
      : resultRows(result, milliseconds)),
    ...(await deliver(terminal, flags, input, system, results)),
    ...(await savePlot(flags, () =>
      convergencePlot(input, result, norm(sides[results.indexOf(result)]), tolerance),
    )),
  ];

  const converged = result.converged && results.length === sides.length;
  const fields = (one: Result): object => ({
    ...withoutVectors(one),
    history: flags.history ? one.history : undefined,
  });
  const json = {
    ...fields(result),
    converged,
    rightHandSide: system.origin,
    results: sides.length > 1 ? results.map(fields) : undefined,
  };
  present(terminal, flags, json, [
    ...historyLines(flags, result),
    ...table(rows),
    ...verdict(result),
  ]);
  return converged ? 0 : 1;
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
        .argument(
          "[b]",
          "a file with one right-hand side, or one to a column; without it the one in A's file, else A·ones. --b-header and the like describe it",
        )
        .option("-o, --out <file>", "Write x, in the format that the name ends in")
        .option("--plot <file.svg>", "Draw the residual at each step")
        .option(
          "--all",
          "Use every right-hand side that is stored with a matrix, not only the first",
        );
      if (kind !== "solver") addRegressionFlags(command);
      addMethodFlags(command, kind, sharedOptions(kind));
      addInputFlags(command);
      addPrefixedFlags(command, "b");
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
  summary: "Minimize ‖b − A·x‖, or fit one column of a table on the others",
  examples: [
    "lstsq houses.csv --target price",
    "lstsq A.csv b.csv --out x.csv",
    "lstsq illc1850.rra --damp 0.01 --json",
  ],
});
