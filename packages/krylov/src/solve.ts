import type { LeastSquaresResult, OperatorLike, SolveResult, Work } from "@krylov/core";
import { runAsync, runToEnd } from "@krylov/core/internal";
import { openPlans } from "./auto/index.js";
import type { Attempt } from "./auto/index.js";
import type { AnyFactory, LstsqOptions, SolveOptions } from "./options.js";
import { operatorOf, resolveRequest } from "./request.js";
import type { LinearKind } from "./request.js";
import { copyOf, openInTurn } from "./turn.js";

/** A result that may come from the automatic choice. */
export type WithAttempts<Result> = Result & {
  /** Each plan that `"auto"` tried, in order. Absent when a method is named. */
  readonly attempts?: readonly Attempt[];
};

function* run<Result>(
  kind: LinearKind,
  A: OperatorLike,
  b: ArrayLike<number>,
  options: object | undefined,
  isAsync: boolean = false,
): Work<Result> {
  const operator = operatorOf(kind, A, b?.length ?? 0, isAsync);
  const request = resolveRequest(kind, operator, options);
  // The caller may reuse its arrays while an asynchronous call waits.
  const rhs = isAsync ? copyOf(b) : b;
  if (isAsync) request.settings.x0 = copyOf(request.settings.x0);
  const session = isAsync
    ? yield* openInTurn(request, operator, { outlivesCall: true })
    : openPlans(request, operator);
  try {
    return (yield* session.run(rhs)) as Result;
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
export function solve<Own = object, Factory extends AnyFactory = AnyFactory>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: SolveOptions<Own, Factory>,
): WithAttempts<SolveResult> {
  return runToEnd(run("solver", A, b, options));
}

/**
 * Minimizes ‖b − A·x‖₂. By default a wide or rank-deficient problem gets its shortest solution.
 *
 * @example
 * const { x, residualNorm } = lstsq([[1, 0], [1, 1], [1, 2]], [1, 2, 2]);
 */
export function lstsq<Own = object, Factory extends AnyFactory = AnyFactory>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: LstsqOptions<Own, Factory>,
): WithAttempts<LeastSquaresResult> {
  return runToEnd(run("least-squares", A, b, options));
}

/** {@link solve} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function solveAsync<Own = object, Factory extends AnyFactory = AnyFactory>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: SolveOptions<Own, Factory>,
): Promise<WithAttempts<SolveResult>> {
  return runAsync(run("solver", A, b, options, true), options?.signal);
}

/** {@link lstsq} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function lstsqAsync<Own = object, Factory extends AnyFactory = AnyFactory>(
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: LstsqOptions<Own, Factory>,
): Promise<WithAttempts<LeastSquaresResult>> {
  return runAsync(run("least-squares", A, b, options, true), options?.signal);
}
