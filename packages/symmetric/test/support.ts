import { createRandom } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen, lu } from "@krylov/dense/internal";
import { poisson2d } from "@krylov/gallery";
import { CsrMatrix } from "@krylov/sparse";
import { expect } from "vitest";
import { difference, dot, norm, product, relativeError } from "../../../test/support/plain.js";

export * from "../../../test/support/plain.js";

export const uniform = (n, seed = 1) => new Float64Array(n).map(createRandom(seed).uniform);
export const normal = (n, seed = 1) => new Float64Array(n).map(createRandom(seed).normal);
export const times = (factor, x) => Float64Array.from(x, (value) => factor * value);
export const scaled = (factor, A) => CsrMatrix.from({ ...A, values: times(factor, A.values) });
export const residual = (A, b, x) => difference(b, product(A, x));
export const residualNorm = (A, b, x) => norm(residual(A, b, x));
export const energy = (A, e) => Math.sqrt(dot(e, product(A, e)));
export const cosine = (x, y) => dot(x, y) / (norm(x) * norm(y));
export const eigen = (A) => hermitianEigen(DenseMatrix.fromCsr(A), { vectors: true });
export const denseSolve = (A, b) => lu(DenseMatrix.fromCsr(A)).solve(Float64Array.from(b));

/** An uneven positive diagonal, as a preconditioner. */
export const uneven = (x, y) => x.forEach((value, i) => (y[i] = value / (1 + (i % 3))));

/** Rows for `test.each` with "%s" in the title. */
export const named = (methods) => methods.map((method) => [method.name, method]);

/** The papers stop on the residual itself. */
export const absolute = (atol) => ({ rtol: 0, atol });

/** The first iterates: entry k − 1 is that of step k. */
export function iterates(method, A, b, steps, options = {}) {
  const all = [];
  const onIteration = ({ solution }) => all.push(solution());
  method(A, b, { rtol: 0, maxIterations: steps, onIteration, ...options });
  expect(all).toHaveLength(steps);
  return all;
}

export function expectSameIterates(actual, expected, tolerance = 1e-12) {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((x, k) =>
    expect(relativeError(x, expected[k]), `step ${k + 1}`).toBeLessThan(tolerance),
  );
}

export function expectNear(actual, expected, share) {
  expect(Math.abs(actual / expected - 1), `${actual} for ${expected}`).toBeLessThanOrEqual(share);
}

export function expectBetween(actual, low, high) {
  expect(actual).toBeGreaterThanOrEqual(low);
  expect(actual).toBeLessThanOrEqual(high);
}

/** The Laplacian of a weighted grid graph. Its null vector is constant, up to rounding. */
export function graphLaplacian(side, seed = 1) {
  const A = poisson2d(side, { weights: "random", seed });
  const sums = product(A, new Float64Array(A.rows).fill(1));
  for (let i = 0; i < A.rows; i++)
    A.values[A.columnIndices.indexOf(i, A.rowPointers[i])] -= sums[i];
  return A;
}

/** A⁺b, from a dense eigendecomposition. */
export function pseudoSolve(A, b) {
  const { values, vectors } = eigen(A);
  const x = new Float64Array(b.length);
  values.forEach((value, j) => {
    if (Math.abs(value) <= 1e-11 * norm(values)) return;
    const v = vectors.column(j);
    const share = dot(v, b) / value;
    v.forEach((entry, i) => (x[i] += share * entry));
  });
  return x;
}

/** Q·diag(values)·Qᵀ for a product Q of three random reflections. */
export function withEigenvalues(values, seed = 1) {
  let rows = values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));
  for (let round = 0; round < 3; round++) {
    const v = normal(values.length, seed + round);
    const reflect = (row) => Array.from(difference(row, times((2 * dot(v, row)) / dot(v, v), v)));
    const half = rows.map(reflect);
    rows = half.map((_, j) => reflect(half.map((row) => row[j])));
  }
  return CsrMatrix.fromArray(rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2)));
}
