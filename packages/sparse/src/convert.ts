import type { MatrixLike } from "@krylov/core";
import { transposeEntries } from "@krylov/core/internal";
import { CsrMatrix } from "./csr-matrix.js";
import { checkedEntries, copyAs } from "./entries.js";

/**
 * Copies any matrix that has entries into compressed rows.
 *
 * @example
 * const A = toCsrMatrix(DenseMatrix.identity(3));
 */
export function toCsrMatrix(A: MatrixLike): CsrMatrix {
  return CsrMatrix.adopt(copyAs(checkedEntries(A, "toCsrMatrix")));
}

/** Aᵀ, as a new matrix. */
export function transpose(A: MatrixLike): CsrMatrix {
  return CsrMatrix.adopt(transposeEntries(checkedEntries(A, "transpose")));
}

/** Aᴴ, as a new matrix. */
export function conjugateTranspose(A: MatrixLike): CsrMatrix {
  return CsrMatrix.adopt(checkedEntries(A, "conjugateTranspose")).adjoint();
}
