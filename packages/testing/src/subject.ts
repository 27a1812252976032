import type {
  CsrData,
  LeastSquaresOptions,
  LeastSquaresResult,
  LinearMethod,
  OperatorLike,
  SolveResult,
  SolverOptions,
} from "@krylov/core";
import { ensure, unlessRefused } from "./case.js";
import { multiply, norm, scaled, sum } from "./reference.js";

export type Options = SolverOptions & LeastSquaresOptions & Record<string, unknown>;
type Call = (A: OperatorLike, b: ArrayLike<number>, options: object) => SolveResult;
type Matrix = CsrData & Exclude<OperatorLike, readonly unknown[]>;

const RTOL = 1e-10;

/** A method under test. Every result that passes through it is held to the convergence contract. */
export class Subject {
  readonly method: LinearMethod;
  private readonly options: object;

  constructor(method: LinearMethod, options: object) {
    this.method = method;
    this.options = options;
  }

  get fits(): boolean {
    return this.method.kind === "least-squares";
  }

  /** Calls the method and judges nothing. */
  call(A: OperatorLike, b: ArrayLike<number>, options: Options = {}): SolveResult {
    return (this.method as unknown as Call)(A, b, { rtol: RTOL, ...this.options, ...options });
  }

  /** The method may fail, but must tell the truth. `given` stands in for A in the call. */
  attempt(
    A: Matrix,
    b: ArrayLike<number>,
    options: Options = {},
    given: OperatorLike = A,
  ): SolveResult {
    const result = this.call(given, b, options);
    const { x, converged, status, message } = result;
    ensure(
      x instanceof Float64Array && x.every(Number.isFinite),
      "x is not a finite Float64Array.",
    );
    ensure(
      converged === (status === "converged") && message.length > 0,
      "The status and message do not fit.",
    );

    const { rtol = RTOL, shift = 0, damp = 0 } = options;
    const r = sum(shift === 0 ? b : sum(b, shift, x), -1, multiply(A, x));
    const residual = Math.hypot(norm(r), damp * norm(x));
    const size = Math.hypot(norm(A.values), damp * Math.sqrt(A.cols));
    const rounding = 8 * Number.EPSILON * (size * norm(x) + norm(b));
    const reported = result.residualNorm;
    ensure(
      Math.abs(reported - residual) <= rounding + 1e-12 * residual,
      `residualNorm is ${reported}, but the residual has norm ${residual}.`,
    );
    if (!converged || residual <= rtol * norm(b) * (1 + 1e-3)) return result;
    // A regularizing method states the noise that it found, which then serves as `noiseNorm`.
    if (this.fits && residual <= Number(result.details?.noiseNorm)) return result;
    const normal = norm(
      sum(multiply(A, scaled(1 / residual, r), true), (-damp * damp) / residual, x),
    );
    const isFit = this.fits && normal <= size * (rtol + rounding / residual);
    ensure(isFit, `It claims convergence at a relative residual of ${residual / norm(b)}.`);
    ensure(
      Number.isFinite((result as LeastSquaresResult).normalResidualNorm),
      "normalResidualNorm is missing.",
    );
    return result;
  }

  /**
   * The method must converge. One that needs a special structure may refuse or fail instead, and
   * then there is no result.
   */
  solve(
    A: Matrix,
    b: ArrayLike<number>,
    options: Options = {},
    given: OperatorLike = A,
  ): SolveResult | undefined {
    if (this.method.requires.structure) {
      const result = unlessRefused(() => this.attempt(A, b, options, given));
      return result?.converged ? result : undefined;
    }
    const result = this.attempt(A, b, options, given);
    ensure(result.converged, result.message);
    return result;
  }

  /** As `solve`, and x must be the expected one. */
  solveTo(
    expected: ArrayLike<number>,
    ...[A, b, options, given]: Parameters<Subject["solve"]>
  ): SolveResult | undefined {
    const result = this.solve(A, b, options, given);
    const error = result ? norm(sum(result.x, -1, expected)) : 0;
    const tolerance = 1e3 * Math.max(options?.rtol ?? RTOL, Number.EPSILON) * norm(expected);
    ensure(error <= tolerance, `x is off by ${error / norm(expected)} of its size.`);
    return result;
  }
}
