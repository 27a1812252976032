import type {
  Columns,
  CsrData,
  LinearOperator,
  SpectralMethod,
  SpectralResult,
  Which,
} from "@krylov/core";
import { ensure } from "./case.js";
import { dot, multiply, norm, sum } from "./reference.js";

type Result = SpectralResult & { u?: Columns; v?: Columns; vectors?: Columns };
type Options = Record<string, unknown> & { rtol?: number };
type Matrix = CsrData & LinearOperator;

function ensureOrthonormal(columns: Columns): void {
  const vectors = Array.from({ length: columns.cols }, (_, j) => columns.column(j));
  vectors.forEach((x, i) => {
    const turned =
      columns.field === "complex" && x.map((_, l) => (l % 2 === 0 ? -x[l + 1] : x[l - 1]));
    vectors.slice(0, i + 1).forEach((y, j) => {
      const error = Math.hypot(dot(x, y) - Number(i === j), turned ? dot(turned, y) : 0);
      ensure(error < 1e-12, `Vectors ${j} and ${i} are off orthonormal by ${error}.`);
    });
  });
}

/** A method for singular values or eigenvalues, with its answers checked by plain loops. */
export class SpectralSubject {
  readonly method: SpectralMethod;
  readonly isSvd: boolean;
  private readonly options: object;

  constructor(method: SpectralMethod, options: object) {
    this.method = method;
    this.isSvd = method.kind === "svd";
    this.options = options;
  }

  serves(which: Which): boolean {
    const isKnown = !this.isSvd || which === "largest" || which === "smallest";
    return isKnown && this.method.definition.selections?.includes(which) !== false;
  }

  call(A: LinearOperator, k: number, options: Options = {}): Result {
    const run = this.method as unknown as (A: LinearOperator, k: number, options: object) => Result;
    return run(A, k, { rtol: 1e-10, ...this.options, ...options });
  }

  /** A run whose vectors, residuals and claim of convergence must be true, however it ends. */
  attempt(A: Matrix, k: number, options: Options = {}, operator: LinearOperator = A): Result {
    const result = this.call(operator, k, options);
    const { values, residuals, normEstimate, converged } = result;
    const [u, v] = this.isSvd ? [result.u, result.v] : [result.vectors, result.vectors];
    ensure(
      u?.cols === k && v?.cols === k && values.length === k,
      `There are not ${k} values with vectors.`,
    );
    ensureOrthonormal(u);
    ensureOrthonormal(v);
    ensure(normEstimate <= (1 + 1e-12) * norm(A.values), "The estimate of ‖A‖ is too high.");
    values.forEach((value, j) => {
      const forward = norm(sum(multiply(A, v.column(j)), -value, u.column(j)));
      const backward = this.isSvd
        ? norm(sum(multiply(A, u.column(j), true), -value, v.column(j)))
        : 0;
      const residual = Math.hypot(forward, backward);
      const rounding = 1e-14 * norm(A.values);
      ensure(
        Math.abs(residual - residuals[j]) <= rounding,
        `Residual ${j} is ${residual}, not ${residuals[j]}.`,
      );
      const limit = (options.rtol ?? 1e-10) * normEstimate + rounding;
      ensure(!converged || residual <= limit, `It claims convergence at the residual ${residual}.`);
    });
    return result;
  }

  /** A run that must converge to these values, given in any order. */
  find(
    A: Matrix,
    expected: readonly number[],
    options: Options = {},
    operator: LinearOperator = A,
  ): Result {
    const result = this.attempt(A, expected.length, options, operator);
    ensure(result.converged, result.message);
    const ordered = [...expected].sort((a, b) => (this.isSvd ? b - a : a - b));
    const allowed = (options.rtol ?? 1e-10) * result.normEstimate;
    ensure(
      ordered.every((value, j) => Math.abs(result.values[j] - value) <= allowed),
      `The values are ${result.values.join(", ")}, not ${ordered.join(", ")}.`,
    );
    const rounding = 1e-14 * result.normEstimate;
    ensure(
      ordered.every(
        (value, j) => Math.abs(result.values[j] - value) <= result.errorBounds[j] + rounding,
      ),
      `The errors exceed their bounds, ${result.errorBounds.join(", ")}.`,
    );
    return result;
  }
}
