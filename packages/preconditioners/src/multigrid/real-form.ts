import type { CsrData } from "@krylov/core";

/**
 * The real matrix that acts on interleaved vectors as a complex A does: each entry becomes the block
 * [re −im; im re]. Its transpose stands for Aᴴ.
 */
export function realForm(A: CsrData): CsrData {
  if (A.field === "real") return A;
  const rowPointers = new Int32Array(2 * A.rows + 1);
  const columnIndices = new Int32Array(4 * A.columnIndices.length);
  const values = new Float64Array(columnIndices.length);
  for (let row = 0, count = 0; row < 2 * A.rows; row++) {
    for (let k = A.rowPointers[row >> 1]; k < A.rowPointers[(row >> 1) + 1]; k++) {
      const re = A.values[2 * k];
      const im = A.values[2 * k + 1];
      columnIndices[count] = 2 * A.columnIndices[k];
      values[count++] = row & 1 ? im : re;
      columnIndices[count] = 2 * A.columnIndices[k] + 1;
      values[count++] = row & 1 ? re : -im;
    }
    rowPointers[row + 1] = count;
  }
  return { rows: 2 * A.rows, cols: 2 * A.cols, field: "real", rowPointers, columnIndices, values };
}
