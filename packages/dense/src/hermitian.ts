import type { DenseMatrix } from "./dense-matrix.js";
import { columnReflector, productOf, reflectLeft, reflectRight } from "./householder.js";
import { tridiagonalEigen } from "./tridiagonal.js";
import type { Eigen } from "./tridiagonal.js";

/**
 * The eigenvalues of a real symmetric or complex Hermitian matrix, of which both triangles are
 * stored, by reduction to a real tridiagonal one.
 */
export function hermitianEigen(A: DenseMatrix, { vectors = true } = {}): Eigen {
  const n = A.rows;
  const work = A.clone();
  const reflectors = Array.from({ length: n - 1 }, (_, k) => {
    const H = columnReflector(work, k + 1, k);
    reflectLeft(work, H, k + 1, true);
    reflectRight(work, H, k + 1);
    return H;
  });
  return tridiagonalEigen(
    Array.from({ length: n }, (_, k) => work.get(k, k)),
    reflectors.map(({ beta }) => beta),
    vectors ? productOf(reflectors, n, n, A.field) : undefined,
  );
}
