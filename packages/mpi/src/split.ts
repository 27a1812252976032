import type { CsrData, Share } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";

/** A rank's rows, split by who holds the entries of x that they multiply. */
export interface Blocks {
  /** The entries in this rank's own columns. */
  readonly own: CsrMatrix;
  /** The others: one row for each of `borderRows`, and one column for each of `ghosts`. */
  readonly coupling: CsrData;
  /** The local rows that reach other ranks' columns. */
  readonly borderRows: Int32Array;
  /** Those columns, rising. */
  readonly ghosts: Int32Array;
}

/** The entries of the listed rows whose columns `renumber` keeps; it gives −1 for the others. */
function select(
  A: CsrData,
  rows: Int32Array,
  cols: number,
  count: number,
  renumber: (column: number) => number,
): CsrMatrix {
  const width = widthOf(A.field);
  const rowPointers = new Int32Array(rows.length + 1);
  const columnIndices = new Int32Array(count);
  const values = new Float64Array(width * count);
  let next = 0;
  rows.forEach((row, i) => {
    for (let k = A.rowPointers[row]; k < A.rowPointers[row + 1]; k++) {
      const column = renumber(A.columnIndices[k]);
      if (column < 0) continue;
      for (let c = 0; c < width; c++) values[width * next + c] = A.values[width * k + c];
      columnIndices[next++] = column;
    }
    rowPointers[i + 1] = next;
  });
  return CsrMatrix.adopt({
    rows: rows.length,
    cols,
    field: A.field,
    rowPointers,
    columnIndices,
    values,
  });
}

export function splitRows(A: CsrData, { offset, count }: Share): Blocks {
  const { rowPointers, columnIndices } = A;
  const isGhost = (column: number): boolean => column < offset || column >= offset + count;
  const outside = columnIndices.filter(isGhost);
  const ghosts = Int32Array.from(new Set(outside)).sort();
  const ghostNumbers = new Map(Array.from(ghosts, (column, k) => [column, k]));
  const rows = new Int32Array(A.rows).map((_, row) => row);
  // Columns rise, so a row's ghosts are at its ends.
  const borderRows = rows.filter(
    (row) =>
      rowPointers[row] < rowPointers[row + 1] &&
      (isGhost(columnIndices[rowPointers[row]]) ||
        isGhost(columnIndices[rowPointers[row + 1] - 1])),
  );
  return {
    own: select(A, rows, count, columnIndices.length - outside.length, (j) =>
      isGhost(j) ? -1 : j - offset,
    ),
    coupling: select(
      A,
      borderRows,
      ghosts.length,
      outside.length,
      (j) => ghostNumbers.get(j) ?? -1,
    ),
    borderRows,
    ghosts,
  };
}
