import { CsrMatrix } from "@krylov/sparse";

/** Rows `first` to `end` of A. */
export function rowsOf(A, first, end) {
  const [from, to] = [A.rowPointers[first], A.rowPointers[end]];
  const width = A.field === "complex" ? 2 : 1;
  return CsrMatrix.adopt({
    ...A,
    rows: end - first,
    rowPointers: A.rowPointers.slice(first, end + 1).map((pointer) => pointer - from),
    columnIndices: A.columnIndices.slice(from, to),
    values: A.values.slice(width * from, width * to),
  });
}

/** Where the ranks' rows begin: unevenly, and with none for rank 1 if there are three or more. */
export function unevenRows(A, { rank, size }) {
  const starts = [
    [0, 1],
    [0, 0.3, 1],
    [0, 0.6, 0.6, 1],
    [0, 0.1, 0.1, 0.55, 1],
  ][size - 1];
  return rowsOf(A, Math.floor(starts[rank] * A.rows), Math.floor(starts[rank + 1] * A.rows));
}
