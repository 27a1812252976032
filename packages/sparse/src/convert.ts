import type { MatrixLike } from "@krylov/core";
import { groupByRow } from "./compress.js";
import { CsrMatrix } from "./csr-matrix.js";
import { checkedEntries, copyAs, rowIndicesOf } from "./entries.js";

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
  const entries = checkedEntries(A, "transpose");
  const { rows, cols, field, columnIndices, values } = entries;
  return CsrMatrix.adopt(
    groupByRow(cols, rows, field, columnIndices, rowIndicesOf(entries), values),
  );
}

/** Aᴴ, as a new matrix. */
export function conjugateTranspose(A: MatrixLike): CsrMatrix {
  const H = transpose(A);
  if (H.field === "real") return H;
  for (let k = 1; k < H.values.length; k += 2) H.values[k] = 0 - H.values[k];
  return H;
}
