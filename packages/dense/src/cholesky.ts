import { widthOf } from "@krylov/core/internal";
import { DenseMatrix } from "./dense-matrix.js";
import { inner } from "./runs.js";
import { solveTriangular } from "./triangular.js";

/** A = Rᴴ·R, with R upper triangular. */
export interface Cholesky {
  readonly r: DenseMatrix;
  /** A⁻¹·b, as a new vector. */
  solve(b: ArrayLike<number>): Float64Array;
}

/** Factors a Hermitian matrix from its upper triangle. Undefined if it is not positive definite. */
export function cholesky(A: DenseMatrix): Cholesky | undefined {
  const n = A.rows;
  const width = widthOf(A.field);
  const r = DenseMatrix.zeros(n, n, A.field);
  for (let j = 0; j < n; j++) {
    const at = width * j * n;
    const column = solveTriangular(r, A.values.subarray(at, at + width * j), { adjoint: true });
    const pivot = A.get(j, j) - inner(1, column.length, column, 0, column, 0).re;
    if (!(pivot > 0)) return undefined;
    r.values.set(column, at);
    r.set(j, j, Math.sqrt(pivot));
  }
  return { r, solve: (b) => solveTriangular(r, solveTriangular(r, b, { adjoint: true })) };
}
