import { asOperator } from "@krylov/core";
import type {
  LeastSquaresResult,
  LinearOperator,
  OperatorLike,
  Run,
  SolveResult,
} from "@krylov/core";
import { openSession, runAsync, runToEnd } from "@krylov/core/internal";
import type { Session } from "@krylov/core/internal";
import { openAuto } from "./auto/index.js";
import type { Attempt } from "./auto/index.js";
import type { LstsqOptions, SolveOptions } from "./options.js";
import { resolveRequest } from "./request.js";
import type { LinearKind } from "./request.js";
import { snapshot } from "./snapshot.js";

/** A result that may come from the automatic choice. */
export type WithAttempts<Result> = Result & {
  /** Each plan that `"auto"` tried, in order. Absent when a method is named. */
  readonly attempts?: readonly Attempt[];
};

/** Sets up for the named method, or for the automatic choice. */
export function open(kind: LinearKind, A: LinearOperator, options: object | undefined): Session {
  const request = resolveRequest(kind, A, options);
  if (!request.method) return openAuto(request);
  const preconditioner = request.preconditioner === "none" ? undefined : request.preconditioner;
  return openSession(request.method, A, { preconditioner, ...request.options });
}

function* run<Result>(
  kind: LinearKind,
  A: OperatorLike,
  b: ArrayLike<number>,
  options: { method?: unknown } | undefined,
  isAsync: boolean = false,
): Run<Result> {
  const operator = asOperator(A, "A", b?.length ?? 0);
  // Later plans read A again, after the caller has had the chance to edit it.
  const needsCopy = isAsync && (options?.method ?? "auto") === "auto";
  const session = open(kind, needsCopy ? snapshot(operator) : operator, options);
  try {
    return (yield* session.run(b)) as Result;
  } finally {
    session.dispose();
  }
}

/**
 * Solves A·x = b. Without a `method` it chooses one, and a preconditioner, from the properties of A.
 *
 * @example
 * const { x, converged, message } = solve([[4, 1], [1, 3]], [1, 2]);
 */
export function solve<Own = object>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: SolveOptions<Own>,
): WithAttempts<SolveResult> {
  return runToEnd(run("solver", A, b, options));
}

/**
 * Minimizes ‖b − A·x‖₂. By default a wide or rank-deficient problem gets its shortest solution.
 *
 * @example
 * const { x, residualNorm } = lstsq([[1, 0], [1, 1], [1, 2]], [1, 2, 2]);
 */
export function lstsq<Own = object>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: LstsqOptions<Own>,
): WithAttempts<LeastSquaresResult> {
  return runToEnd(run("least-squares", A, b, options));
}

/** {@link solve} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function solveAsync<Own = object>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: SolveOptions<Own>,
): Promise<WithAttempts<SolveResult>> {
  return runAsync(run("solver", A, b, options, true), options?.signal);
}

/** {@link lstsq} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function lstsqAsync<Own = object>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: LstsqOptions<Own>,
): Promise<WithAttempts<LeastSquaresResult>> {
  return runAsync(run("least-squares", A, b, options, true), options?.signal);
}
