import { createRandom } from "@krylov/core";
import { blockConvectionDiffusion } from "@krylov/gallery";
import { CsrMatrix } from "@krylov/sparse";
import { expect } from "vitest";
import { difference, norm, ones, product, relativeResidual } from "../../../test/support/plain.js";

export * from "../../../test/support/plain.js";

/** The model problem, with the solution (1, …, 1). */
export function model(delta, shift = 0, size = [20, 20]) {
  const A = blockConvectionDiffusion(size, { delta, shift });
  return { A, b: product(A, ones(A.cols)) };
}

export const dense = (n, entry) =>
  CsrMatrix.fromArray(
    Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j))),
  );

export const random = (length, seed = 1) => new Float64Array(length).map(createRandom(seed).normal);

export const unit = (n, k = 0) => Float64Array.from({ length: n }, (_, i) => Number(i === k));

export const residual = (A, b, x) => difference(b, product(A, x));

/** The steps of a run that must converge, by a residual that is recomputed here. */
export function steps(method, { A, b }, options) {
  const { x, iterations, converged, message } = method(A, b, options);
  expect(converged, message).toBe(true);
  const limit = Math.max(options.rtol ?? 1e-8, (options.atol ?? 0) / norm(b));
  expect(relativeResidual(A, b, x)).toBeLessThanOrEqual(1.01 * limit);
  return iterations;
}

export function expectWithin(value, expected, allowance) {
  expect(Math.abs(value - expected), `${value} for ${expected}`).toBeLessThanOrEqual(allowance);
}

/** The iterate and the reported residual norm of each of the first steps. */
export function trace(method, { A, b }, count, options = {}) {
  const [xs, norms] = [[], []];
  const onIteration = ({ solution, residualNorm }) => {
    xs.push(solution());
    norms.push(residualNorm);
  };
  const result = method(A, b, { rtol: 0, maxIterations: count, onIteration, ...options });
  expect(xs).toHaveLength(count);
  return { xs, norms, result };
}

export function expectSameIterates(first, second, tolerance) {
  const gaps = first.xs.map((x, i) => norm(difference(x, second.xs[i])) / norm(x));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

export function expectTrueNorms({ A, b }, { xs, norms }, tolerance) {
  const gaps = xs.map((x, i) => Math.abs(norm(residual(A, b, x)) / norms[i] - 1));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

export const cosine = (x, y) =>
  Math.abs(x.reduce((sum, value, i) => sum + value * y[i], 0)) / norm(x) / norm(y);

/** A complex matrix without symmetry whose Hermitian part is definite, and a right-hand side. */
export function complexProblem(size = [8, 9]) {
  const { A } = model(0.4, -1, size);
  const parts = random(A.nnz, 5);
  const values = Array.from(A.values).flatMap((value, k) => [value, 0.2 * parts[k]]);
  const { rows, cols, rowPointers, columnIndices } = A;
  return {
    A: CsrMatrix.from({ rows, cols, rowPointers, columnIndices, values, field: "complex" }),
    b: random(2 * rows, 6),
  };
}
