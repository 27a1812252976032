import { complex } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { DenseMatrix } from "./dense-matrix.js";
import { axpy, inner, read, write } from "./runs.js";

/**
 * Solves T·x = b, or Tᴴ·x = b, where T is the upper or `lower` triangle of the leading block of A
 * that has the order of b. With `unit` its diagonal counts as ones.
 */
export function solveTriangular(
  A: DenseMatrix,
  b: ArrayLike<number>,
  { lower = false, adjoint = false, unit = false } = {},
): Float64Array {
  const width = widthOf(A.field);
  const x = new Float64Array(b);
  const n = x.length / width;
  for (let step = 0; step < n; step++) {
    const j = lower === adjoint ? n - 1 - step : step;
    const column = width * j * A.rows;
    const [from, length] = lower ? [width * (j + 1), width * (n - j - 1)] : [0, width * j];
    const pivot = unit ? 1 : read(width, A.values, column + width * j);
    let entry = read(width, x, width * j);
    if (adjoint) {
      const known = inner(width, length, A.values, column + from, x, from);
      entry = complex.div(complex.sub(entry, known), complex.conj(pivot));
    } else {
      entry = complex.div(entry, pivot);
      axpy(width, length, complex.neg(entry), A.values, column + from, x, from);
    }
    write(width, x, width * j, entry);
  }
  return x;
}
