import { asOperator, complex, KrylovError, withArena } from "@krylov/core";
import type { ErrorEstimate, MatrixLike } from "@krylov/core";
import { checkVector, prepareOperator, widthOf, shown } from "@krylov/core/internal";
import { coordinates, tripletsOf } from "../ill-posed/dense-svd.js";
import type { Triplets } from "../ill-posed/dense-svd.js";

/**
 * fᵢ = σᵢ·vᵢᴴx/(uᵢᴴb) for the singular values in descending order: the share of each component of the
 * exact solution that x has taken up. For complex data it is the real part; where uᵢᴴb = 0 it is NaN.
 *
 * @example
 * const f = filterFactors(A, b, lsqr(A, b, { maxIterations: 5 }).x);
 */
export function filterFactors(
  A: MatrixLike | Triplets,
  b: ArrayLike<number>,
  x: ArrayLike<number>,
): Float64Array {
  const { values, u, v } = tripletsOf(A, "filterFactors");
  checkVector(b, "b", u.rows, u.field);
  checkVector(x, "x", v.rows, v.field);
  const width = widthOf(u.field);
  const [data, taken] = [coordinates(u, b), coordinates(v, x)];
  return Float64Array.from(values, (sigma, i) => {
    const [top, bottom] = [taken, data].map((c) =>
      complex.of(c[width * i], width === 2 ? c[2 * i + 1] : 0),
    );
    return complex.abs(bottom) === 0 ? NaN : sigma * complex.div(top, bottom).re;
  });
}

/**
 * An estimate of ‖x − x*‖₂ from one of ‖A·(x − x*)‖₂, as `lsqr` and `cgls` give.
 *
 * @param sigmaEstimate Above 0, and at most the smallest nonzero singular value of A.
 * @example
 * euclideanErrorEstimate(lsqr(A, b, { errorEstimate: true }), 0.01);
 */
export function euclideanErrorEstimate(
  result: { readonly errorEstimate?: ErrorEstimate },
  sigmaEstimate: number,
): number {
  const estimate = result?.errorEstimate;
  if (estimate?.norm !== "range" && estimate?.norm !== "euclidean") {
    const message = "The result has no estimate of ‖A·e‖. Solve with errorEstimate: true.";
    throw new KrylovError("invalid-argument", message, { argument: "result" });
  }
  if (!(Number.isFinite(sigmaEstimate) && sigmaEstimate > 0)) {
    const message = `sigmaEstimate must be a number above 0, not ${shown(sigmaEstimate)}.`;
    throw new KrylovError("invalid-argument", message, { argument: "sigmaEstimate" });
  }
  return estimate.norm === "range" ? estimate.value / sigmaEstimate : estimate.value;
}

/**
 * How far a step of `lsqr` or `cgls` is from leaving a residual orthogonal to it: 2·Re(qᴴr)/‖q‖², for
 * q = A·(x − previous) and r = b − A·x. This is the relative error of the step's decrement, so the error
 * estimates hold while it is far below 1.
 */
export function localOrthogonality(
  A: MatrixLike,
  b: ArrayLike<number>,
  previous: ArrayLike<number>,
  x: ArrayLike<number>,
): number {
  const source = asOperator(A);
  checkVector(b, "b", source.rows, source.field);
  checkVector(previous, "previous", source.cols, source.field);
  checkVector(x, "x", source.cols, source.field);
  return withArena((arena) => {
    const needs = { name: "localOrthogonality", requires: {}, supports: { complex: true } };
    const { A: B, exponent } = prepareOperator(arena, source, needs);
    const { domain, range } = B;
    const [step, r, q] = [domain.from(x), range.from(b), range.create()];
    B.applyAdd(step, r, -(2 ** exponent), 1, r); // r = b − A·x
    domain.axpy(step, -1, domain.from(previous)); // step = x − previous
    const size = B.applyNorm(step, q, 2 ** exponent); // q = A·step
    if (size === 0) return 0;
    range.scale(q, 1 / size, q);
    return (2 * range.dot(q, r)) / size;
  });
}
