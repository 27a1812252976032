import { KrylovError } from "@krylov/core";
import type { CsrData, Field, MatrixLike } from "@krylov/core";
import {
  checkField,
  checkIndices,
  checkLength,
  checkVector,
  findEntry,
  onDiagonal,
  shown,
  widthOf,
} from "@krylov/core/internal";
import { transpose } from "./convert.js";
import { CsrMatrix } from "./csr-matrix.js";
import { checkedEntries } from "./entries.js";

/** The entries A[i][i + offset], with zeros where none is stored; interleaved if A is complex. */
export function diagonalOf(A: MatrixLike, offset: number = 0): Float64Array {
  const entries = checkedEntries(A, "diagonalOf");
  if (!Number.isInteger(offset)) {
    const message = `offset must be a whole number, not ${shown(offset)}.`;
    throw new KrylovError("invalid-argument", message, { argument: "offset" });
  }
  const width = widthOf(entries.field);
  const first = Math.max(0, -offset);
  const length = Math.max(0, Math.min(entries.rows, entries.cols - offset) - first);
  const diagonal = new Float64Array(width * length);
  for (let i = 0; i < length; i++) {
    const k = findEntry(entries, first + i, first + i + offset);
    if (k >= 0)
      for (let c = 0; c < width; c++) diagonal[width * i + c] = entries.values[width * k + c];
  }
  return diagonal;
}

/** The square matrix with this diagonal. */
export function diagonalMatrix(diagonal: ArrayLike<number>, field: Field = "real"): CsrMatrix {
  checkField(field);
  const n = Math.ceil(diagonal?.length / widthOf(field));
  checkVector(diagonal, "diagonal", n, field);
  return CsrMatrix.adopt(onDiagonal(new Float64Array(diagonal), field));
}

/** Rows or columns: a list in any order, or those from `start` up to but not including `end`. */
export type IndexSelection = ArrayLike<number> | { readonly start?: number; readonly end?: number };

function listOf(selection: IndexSelection, argument: string, limit: number): ArrayLike<number> {
  if (typeof selection !== "object" || selection === null || "length" in selection) {
    checkLength(selection, argument, selection?.length);
    checkIndices(selection, argument, limit);
    return selection;
  }
  const { start = 0, end = limit, ...others } = selection;
  const isRange =
    Number.isInteger(start) &&
    Number.isInteger(end) &&
    Object.keys(others).length === 0 &&
    Object.prototype.toString.call(selection) === "[object Object]";
  if (isRange && start >= 0 && start <= end && end <= limit)
    return new Int32Array(end - start).map((_, k) => start + k);
  const message = `${argument} must be a list, or { start, end } with 0 ≤ start ≤ end ≤ ${limit}.`;
  throw new KrylovError("index-out-of-range", message, { argument });
}

function takeRows(A: CsrData, list: ArrayLike<number>): CsrMatrix {
  const width = widthOf(A.field);
  const rows = list.length;
  const rowPointers = new Int32Array(rows + 1);
  for (let i = 0; i < rows; i++)
    rowPointers[i + 1] = rowPointers[i] + A.rowPointers[list[i] + 1] - A.rowPointers[list[i]];
  const columnIndices = new Int32Array(rowPointers[rows]);
  const values = new Float64Array(width * columnIndices.length);
  for (let i = 0; i < rows; i++) {
    for (
      let to = rowPointers[i], from = A.rowPointers[list[i]];
      to < rowPointers[i + 1];
      to++, from++
    ) {
      columnIndices[to] = A.columnIndices[from];
      for (let c = 0; c < width; c++) values[width * to + c] = A.values[width * from + c];
    }
  }
  return CsrMatrix.adopt({
    rows,
    cols: A.cols,
    field: A.field,
    rowPointers,
    columnIndices,
    values,
  });
}

/**
 * The entries in the chosen rows and columns, as a new matrix. Indices may repeat.
 *
 * @example
 * const interior = submatrix(K, freeNodes, freeNodes);
 * const top = submatrix(A, { end: 10 });
 */
export function submatrix(
  A: MatrixLike,
  rows: IndexSelection,
  columns?: IndexSelection,
): CsrMatrix {
  const entries = checkedEntries(A, "submatrix");
  const part = takeRows(entries, listOf(rows, "rows", entries.rows));
  if (columns === undefined) return part;
  return transpose(takeRows(transpose(part), listOf(columns, "columns", entries.cols)));
}
