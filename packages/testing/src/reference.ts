// Plain loops, by which results are judged without the kernels.
import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { ensure } from "./case.js";

export function multiply(A: CsrData, x: ArrayLike<number>, adjoint: boolean = false): Float64Array {
  const width = widthOf(A.field);
  const y = new Float64Array(width * (adjoint ? A.cols : A.rows));
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      const to = width * (adjoint ? A.columnIndices[k] : i);
      const from = width * (adjoint ? i : A.columnIndices[k]);
      for (let c = 0; c < width; c++) y[to + c] += A.values[width * k] * x[from + c];
      if (width === 1) continue;
      const im = adjoint ? -A.values[2 * k + 1] : A.values[2 * k + 1];
      y[to] -= im * x[from + 1];
      y[to + 1] += im * x[from];
    }
  }
  return y;
}

export function dot(x: Float64Array, y: Float64Array): number {
  return x.reduce((sum, value, i) => sum + value * y[i], 0);
}

export function norm(x: ArrayLike<number>): number {
  return Array.from(x).reduce((sum, value) => Math.hypot(sum, value), 0);
}

export function scaled(factor: number, x: ArrayLike<number>): Float64Array {
  return Float64Array.from(x, (value) => factor * value);
}

/** x + factor·y */
export function sum(x: ArrayLike<number>, factor: number, y: ArrayLike<number>): Float64Array {
  return Float64Array.from(x, (value, i) => value + factor * y[i]);
}

export function ensureClose(
  x: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number,
  what: string = "x",
): void {
  ensure(x.length === expected.length, `${what} has length ${x.length}, not ${expected.length}.`);
  const error = norm(sum(x, -1, expected));
  ensure(
    error <= tolerance * norm(expected),
    `${what} is off by ${error / norm(expected)}, where ${tolerance} is allowed.`,
  );
}

/** The entries of A, row by row. */
function denseValues(A: CsrData): Float64Array {
  const width = widthOf(A.field);
  const dense = new Float64Array(width * A.rows * A.cols);
  for (let i = 0; i < A.rows; i++)
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++)
      for (let c = 0; c < width; c++)
        dense[width * (i * A.cols + A.columnIndices[k]) + c] += A.values[width * k + c];
  return dense;
}

export function ensureSameMatrix(A: CsrData, expected: CsrData, what: string): void {
  const [shape, wanted] = [A, expected].map(
    ({ rows, cols, field = "real" }) => `${field} ${rows}×${cols}`,
  );
  ensure(shape === wanted, `${what} is ${shape}, not ${wanted}.`);
  const [values, right] = [A, expected].map(denseValues);
  const at = values.findIndex((value, k) => value !== right[k]);
  ensure(at < 0, `${what} has ${values[at]} in place of ${right[at]}.`);
}
