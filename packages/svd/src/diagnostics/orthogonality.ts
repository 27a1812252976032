// Measures of how far unit vectors are from being orthonormal (Li, Tan and Zhao).
import type { Columns } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { solveTriangular } from "@krylov/dense/internal";
import { asDense, overlaps, spectralNorm } from "./matrices.js";

/**
 * The level μ = ‖M‖₂, where M is the strictly upper triangle of UᴴU. If μ < ½, the singular values of
 * U lie between √(1 − 2μ) and 1 + μ.
 *
 * @example
 * orthogonalityLevel(golubKahan(A, 50).v);
 */
export function orthogonalityLevel(U: Columns): number {
  return spectralNorm(overlaps(asDense(U, "U")));
}

/** For each column, the size ω of its largest inner product with an earlier one. */
export function maxInnerProduct(U: Columns): Float64Array {
  const M = overlaps(asDense(U, "U"));
  return Float64Array.from({ length: M.cols }, (_, j) => {
    let largest = 0;
    for (let i = 0; i < j; i++) {
      const { re, im } = M.getComplex(i, j);
      largest = Math.max(largest, Math.hypot(re, im));
    }
    return largest;
  });
}

/** Paige's measure ‖(I + M)⁻¹M‖₂. It is 0 for orthonormal columns, and 1 for dependent ones. */
export function paigeOrthogonality(U: Columns): number {
  const M = overlaps(asDense(U, "U"));
  const columns = Array.from({ length: M.cols }, (_, j) =>
    solveTriangular(M, M.column(j), { unit: true }),
  );
  return spectralNorm(DenseMatrix.fromColumns(columns, M.field));
}
