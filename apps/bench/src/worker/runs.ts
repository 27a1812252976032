// Timed calls of the library.
import { lstsq, solve, svds } from "krylov";
import type { LinearOperator, MonitorOptions, SolveResult, WithAttempts } from "krylov";
import type { Contestant, Outcome } from "../protocol.js";
import type { System } from "./system.js";
import { Trace } from "./trace.js";
import type { Reporter } from "./trace.js";

type LinearCall = (
  A: LinearOperator,
  b: Float64Array,
  options: object,
) => WithAttempts<SolveResult>;

const WARM_UP_STEPS = 20;

/** On a matrix with more entries, compiling is too small a share of the time to be worth a warm-up. */
const WARM_UP_ENTRIES = 500_000;

/** Times a whole call. A short one goes first, so that no method pays for compiling shared code. */
function timed<Result>(
  { facts }: System,
  call: (monitoring: MonitorOptions) => Result,
  report: Reporter,
  unit: number,
): Result & { seconds: number } {
  if ((facts.entries?.count ?? facts.rows) <= WARM_UP_ENTRIES) {
    call({ onIteration: ({ iteration, stop }) => iteration >= WARM_UP_STEPS && stop() });
  }
  const trace = new Trace(report, unit);
  const result = call({ onIteration: trace.onIteration });
  return { ...result, seconds: trace.finish() };
}

function nameOf({ method, attempts }: WithAttempts<SolveResult>): string {
  const preconditioner = attempts?.at(-1)?.preconditioner ?? "none";
  return preconditioner === "none" ? method : `${method} + ${preconditioner}`;
}

export function runSolver(system: System, contestant: Contestant, report: Reporter): Outcome {
  const { A, b } = system;
  const { kind, options, ...choice } = contestant;
  // The library checks these names and options itself; their types are not known here.
  const run = (kind === "solver" ? solve : lstsq) as LinearCall;
  const call = (more: MonitorOptions): WithAttempts<SolveResult> =>
    run(A, b, { ...options, ...choice, ...more });
  const norm = b.reduce((sum, value) => Math.hypot(sum, value), 0);
  const result = timed(system, call, report, norm);
  const { status, message, iterations: steps, products, seconds, relativeResidual } = result;
  const method = nameOf(result);
  return { method, status, message, steps, products, seconds, residual: relativeResidual };
}

export function runSvd(
  system: System,
  contestant: Contestant,
  k: number,
  report: Reporter,
): Outcome {
  const options: object = { ...contestant.options, method: contestant.method };
  const result = timed(system, (more) => svds(system.A, k, { ...options, ...more }), report, 1);
  const { method, status, message, iterations: steps, products, seconds, values } = result;
  const residual = Math.max(0, ...result.residuals) / (result.normEstimate || 1);
  return { method, status, message, steps, products, seconds, residual, singularValues: values };
}
