import { bidiagonalSvd } from "./bidiagonal.js";
import type { Svd } from "./bidiagonal.js";
import type { DenseMatrix } from "./dense-matrix.js";
import {
  columnReflector,
  productOf,
  reflectLeft,
  reflectRight,
  rowReflector,
} from "./householder.js";
import type { Reflector } from "./householder.js";

/**
 * The SVD of a real or complex matrix, by reduction to a real bidiagonal one. U and V have
 * min(rows, cols) columns, or are square if `full`. Without `vectors` they have no rows.
 */
export function svd(A: DenseMatrix, { vectors = true, full = false } = {}): Svd {
  const { rows, cols, field } = A;
  if (rows < cols) {
    const { values, u, v } = svd(A.adjoint(), { vectors, full });
    return { values, u: v, v: u };
  }
  const work = A.clone();
  const left: Reflector[] = [];
  const right: Reflector[] = [];
  for (let k = 0; k < cols; k++) {
    left.push(columnReflector(work, k, k));
    reflectLeft(work, left[k], k + 1, true);
    if (k + 1 === cols) break;
    right.push(rowReflector(work, k, k + 1));
    reflectRight(work, right[k], k + 1);
  }
  const [diagonal, offDiagonal] = [left, right].map((side) => side.map(({ beta }) => beta));
  if (!vectors) return bidiagonalSvd(diagonal, offDiagonal);
  return bidiagonalSvd(diagonal, offDiagonal, {
    u: productOf(left, rows, full ? rows : cols, field),
    v: productOf(right, cols, cols, field),
  });
}
