// Runs solve or lstsq for the command line, on one right-hand side or several.
import type {
  LeastSquaresResult,
  LinearOperator,
  OptionSpecs,
  Progress,
  SolveResult,
} from "@krylov/core";
import { leastSquaresOptions, runAsync, solverOptions } from "@krylov/core/internal";
import type { Attempt } from "../auto/index.js";
import { createSolverAsync } from "../create-solver.js";
import { registry } from "../registry.js";
import type { LinearKind } from "../request.js";
import { lstsqAsync, solveAsync } from "../solve.js";
import type { WithAttempts } from "../solve.js";
import { optionsOfMethod } from "./command.js";
import { parseSettings } from "./flags.js";
import type { Flags } from "./flags.js";
import { counted, digits, duration, table } from "./format.js";
import { descent, setupReporter, withProgress } from "./progress.js";
import { interruptible } from "./terminal.js";
import type { Terminal } from "./terminal.js";

export type Result = WithAttempts<SolveResult & Partial<LeastSquaresResult>>;
/** Options that were typed are checked when the call runs. */
type Call = (A: LinearOperator, b: Float64Array, options: object) => Promise<Result>;

export const DEFAULT_RTOL = 1e-8;

export function sharedOptions(kind: LinearKind): OptionSpecs {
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

/** The options for the library, from the flags. */
export async function linearOptions(
  terminal: Terminal,
  flags: Flags,
  kind: LinearKind,
): Promise<Record<string, unknown>> {
  const options = await optionsOfMethod(terminal, flags, kind, sharedOptions(kind));
  options.preconditionerOptions = preconditionerSettings(flags);
  if (flags.plot) options.history = true;
  return options;
}

export function norm(x: Float64Array): number {
  const largest = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest && largest * Math.sqrt(x.reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

/** A result for each right-hand side, or fewer after Ctrl-C. Several share one set-up. */
export function compute(
  terminal: Terminal,
  kind: LinearKind,
  A: LinearOperator,
  sides: readonly Float64Array[],
  options: Record<string, unknown>,
): Promise<Result[]> {
  const { signal } = terminal;
  const call = (kind === "solver" ? solveAsync : lstsqAsync) as Call;
  // A fit's residual need not fall to the tolerance, so it has no share done.
  const goal = kind === "solver" ? Number(options.rtol ?? DEFAULT_RTOL) : 0;
  return withProgress(terminal, async (report) => {
    // A reusable solver takes a square matrix for a system, not a fit.
    const isShared = sides.length > 1 && (kind === "solver" || A.rows !== A.cols);
    const onSetup = setupReporter(report);
    const setUp = (): ReturnType<typeof createSolverAsync> =>
      createSolverAsync(A, { ...options, onSetup, signal });
    const solver = isShared ? await interruptible(terminal, "setting up", setUp) : undefined;
    const results: Result[] = [];
    try {
      for (const b of sides) {
        const bNorm = norm(b);
        const which = sides.length > 1 ? `b ${results.length + 1} of ${sides.length}, ` : "";
        const onIteration = ({ iteration, residualNorm }: Progress): void => {
          const relative = residualNorm / bNorm;
          report(
            descent(1, relative, goal),
            () => `${which}step ${iteration}, relative residual ${relative.toExponential(2)}`,
          );
        };
        const own = { onIteration, onSetup, signal };
        const result = await interruptible(terminal, "setting up", () =>
          solver ? runAsync(solver.iterate(b, own), signal) : call(A, b, { ...options, ...own }),
        );
        results.push(result);
        if (signal.aborted) break;
      }
    } finally {
      solver?.dispose();
    }
    return results;
  });
}

export function attemptRows(attempts: readonly Attempt[] = []): string[][] {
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

export function resultRows(result: Result, milliseconds: number): string[][] {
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

/** The residual at each step, if `--history` asks for it. */
export function historyLines(flags: Flags, { history }: Result): string[] {
  if (!flags.history || !history) return [];
  return table([["step", "residual"], ...history.map((value, k) => [String(k), digits(value)])]);
}
