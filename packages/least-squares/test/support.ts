import { createRandom } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { cholesky, qr, svd } from "@krylov/dense/internal";
import { CsrMatrix } from "@krylov/sparse";
import { expect } from "vitest";
import { product } from "../../../test/support/plain.js";

export { dot, ones, product, relativeError } from "../../../test/support/plain.js";
export { hasMatrices, loadMatrix, loadRhs } from "../../../test/support/matrices.js";

// The long runs measure an error at every step, so these two are loops without callbacks.
export function difference(x, y) {
  const out = new Float64Array(x.length);
  for (let i = 0; i < out.length; i++) out[i] = x[i] - y[i];
  return out;
}

export function norm(x) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  return Math.sqrt(sum);
}

export const widthOf = (A) => (A.field === "complex" ? 2 : 1);
export const adjointProduct = (A, y) => product(A, y, { adjoint: true });
export const residual = (A, b, x) => difference(b, product(A, x));
export const normalResidual = (A, b, x) => norm(adjointProduct(A, residual(A, b, x)));
export const distance = (x, y) => norm(difference(x, y));
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
export const randomVector = (length, seed) =>
  new Float64Array(length).map(createRandom(seed).normal);

export function expectWithin(value, expected, tolerance) {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThanOrEqual(
    tolerance,
  );
}

/** [diag(values); 0] */
export function tallDiagonal(values, extraRows = 1) {
  const indices = values.map((_, i) => i);
  return CsrMatrix.fromTriplets(values.length + extraRows, values.length, indices, indices, values);
}

export const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);

/** Multiplies the entries of a vector by one real factor each. */
export const times = (factors, v) =>
  Float64Array.from(v, (entry, k) => entry * factors[Math.floor((k * factors.length) / v.length)]);

export function diagonalInverse(entries, field = "real") {
  const inverse = entries.map((entry) => 1 / entry);
  return {
    rows: entries.length,
    cols: entries.length,
    field,
    apply: (x, y) => y.set(times(inverse, x)),
  };
}

/** A random matrix with these nonzero singular values. */
export function withSpectrum(rows, cols, values, field = "real", seed = 1) {
  const width = widthOf({ field });
  const [U, V] = [rows, cols].map((n, side) => {
    const entries = randomVector(width * n * values.length, 1000 + 2 * seed + side);
    return qr(DenseMatrix.from({ rows: n, cols: values.length, field, values: entries })).q;
  });
  const scaled = values.map((value, j) => U.column(j).map((entry) => value * entry));
  return CsrMatrix.from(DenseMatrix.fromColumns(scaled, field).multiply(V.adjoint()).toCsr());
}

export const graded = (count, condition) =>
  upTo(count).map((i) => condition ** ((1 - i) / Math.max(count - 1, 1)));

/** The shortest minimizer of ‖b − A·x‖² + damp²·‖x‖², from a dense SVD. */
export function pseudoinverse(A, b, damp = 0) {
  const { values, u, v } = svd(DenseMatrix.fromCsr(A));
  const filter = values.map((sigma) =>
    sigma > 1e-12 * values[0] ? sigma / (sigma ** 2 + damp ** 2) : 0,
  );
  return product(v.toCsr(), times(filter, adjointProduct(u.toCsr(), b)));
}

/** Solves with AᴴA + shift·diag(AᴴA), for a real A. */
export function gramSolver(A, shift = 0) {
  const n = A.cols;
  const values = new Float64Array(n * n);
  for (let i = 0; i < A.rows; i++)
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++)
      for (let l = A.rowPointers[i]; l < A.rowPointers[i + 1]; l++)
        values[A.columnIndices[k] * n + A.columnIndices[l]] += A.values[k] * A.values[l];
  for (let j = 0; j < n; j++) values[j * n + j] *= 1 + shift;
  const factor = cholesky(DenseMatrix.adopt({ rows: n, cols: n, values }));
  return (v) => factor.solve(Float64Array.from(v));
}

/** The solution for full column rank, from the normal equations with iterative refinement. */
export function directFit(A, b, solve = gramSolver(A)) {
  let x = new Float64Array(A.cols);
  for (let round = 0; round < 4; round++) {
    const step = solve(adjointProduct(A, residual(A, b, x)));
    x = x.map((entry, i) => entry + step[i]);
  }
  return x;
}

/** Runs a method, and returns its result with every iterate. */
export function trace(method, A, b, options = {}) {
  const iterates = [];
  const result = method(A, b, {
    ...options,
    onIteration: ({ solution }) => void iterates.push(solution()),
  });
  return { ...result, iterates };
}

/** The same method, showing each step as the driver gets it, with the units to read it in. */
export function recorded(define, method, onStep) {
  const { iterate } = method.definition;
  return define({
    ...method.definition,
    *iterate(context, options) {
      const steps = iterate(context, options);
      for (let next = steps.next(); ; next = steps.next()) {
        if (next.done) return next.value;
        onStep(next.value, context.units);
        yield next.value;
      }
    },
  });
}
