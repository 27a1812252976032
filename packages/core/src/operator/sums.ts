// Diagonal matrices, and sums of two matrices, in compressed rows.
import { widened } from "../matrix/multiply.js";
import { widthOf } from "./types.js";
import type { CsrData, Field } from "./types.js";

/** The diagonal matrix that takes over these values. Complex ones are interleaved. */
export function onDiagonal(values: Float64Array, field: Field): CsrData {
  const n = values.length / widthOf(field);
  const rowPointers = new Int32Array(n + 1);
  for (let i = 1; i <= n; i++) rowPointers[i] = i;
  return { rows: n, cols: n, field, rowPointers, columnIndices: rowPointers.slice(0, n), values };
}

/** The matrix with these real numbers on its diagonal. */
export function diagonalEntries(diagonal: ArrayLike<number>, field: Field = "real"): CsrData {
  return onDiagonal(field === "real" ? new Float64Array(diagonal) : widened(diagonal), field);
}

/** a·A + b·B on the union of the two patterns, which does not depend on a and b. B may be real. */
export function combineEntries(a: number, A: CsrData, b: number, B: CsrData): CsrData {
  const { rows, cols, field } = A;
  const [width, widthB] = [widthOf(field), widthOf(B.field)];
  const rowPointers = new Int32Array(rows + 1);
  const columns = new Int32Array(A.columnIndices.length + B.columnIndices.length);
  const values = new Float64Array(width * columns.length);
  const { columnIndices: columnsA, values: valuesA } = A;
  const { columnIndices: columnsB, values: valuesB } = B;
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < rows; i++) {
    const endA = A.rowPointers[i + 1];
    const endB = B.rowPointers[i + 1];
    for (; p < endA || q < endB; count++) {
      const inA = p < endA ? columnsA[p] : cols;
      const inB = q < endB ? columnsB[q] : cols;
      columns[count] = inA < inB ? inA : inB;
      if (inA <= inB) {
        values[width * count] = a * valuesA[width * p];
        if (width === 2) values[2 * count + 1] = a * valuesA[2 * p + 1];
        p++;
      }
      if (inB <= inA) {
        values[width * count] += b * valuesB[widthB * q];
        if (widthB === 2) values[2 * count + 1] += b * valuesB[2 * q + 1];
        q++;
      }
    }
    rowPointers[i + 1] = count;
  }
  const columnIndices = columns.subarray(0, count);
  return {
    rows,
    cols,
    field,
    rowPointers,
    columnIndices,
    values: values.subarray(0, width * count),
  };
}
