import { DenseMatrix } from "./dense-matrix.js";
import { columnReflector, productOf, reflectLeft } from "./householder.js";

/**
 * A = Q·R by Householder reflections. R has a real diagonal, of either sign. Q has min(rows, cols)
 * orthonormal columns, whatever the rank of A, or is square if `full`.
 */
export function qr(A: DenseMatrix, { full = false } = {}): { q: DenseMatrix; r: DenseMatrix } {
  const { rows, cols, field } = A;
  const steps = Math.min(rows, cols);
  const work = A.clone();
  const r = DenseMatrix.zeros(full ? rows : steps, cols, field);
  const reflectors = Array.from({ length: steps }, (_, k) => {
    const H = columnReflector(work, k, k);
    reflectLeft(work, H, k + 1, true);
    r.set(k, k, H.beta);
    for (let j = k + 1; j < cols; j++) r.set(k, j, work.getComplex(k, j));
    return H;
  });
  return { q: productOf(reflectors, rows, r.rows, field), r };
}
