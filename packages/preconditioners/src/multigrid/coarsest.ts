import type { CsrData } from "@krylov/core";
import { csrFromRows } from "@krylov/core/internal";
import type { TriangularFactors } from "@krylov/kernels/triangular";

/**
 * The dense UᵀDU factorization of a small matrix A + I + Aᵀ, for a strictly lower A. A pivot of at most
 * `noise` marks a null vector, and is replaced by 1 so that the factors stay positive definite.
 */
export function factorCoarsest(
  A: CsrData,
  noise: number,
): { factors: TriangularFactors; replacedPivots: number } {
  const n = A.rows;
  const U = Array.from({ length: n }, () => new Float64Array(n));
  for (let i = 0; i < n; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++)
      U[A.columnIndices[k]][i] = A.values[k];
    U[i][i] = 1;
  }
  const inverseDiagonal = new Float64Array(n).fill(1);
  let replacedPivots = 0;
  U.forEach((row, k) => {
    if (row[k] > noise) inverseDiagonal[k] = 1 / row[k];
    else {
      replacedPivots++;
      row.fill(0);
    }
    for (let i = k + 1; i < n; i++) {
      const multiplier = row[i] * inverseDiagonal[k];
      const target = U[i];
      if (multiplier !== 0) for (let j = i; j < n; j++) target[j] -= multiplier * row[j];
      row[i] = multiplier;
    }
    row[k] = 0;
  });
  return { factors: { inverseDiagonal, upper: csrFromRows(U) }, replacedPivots };
}
