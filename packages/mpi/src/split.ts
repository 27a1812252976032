import type { CsrData, Field, Share } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";

/** A rank's rows, split by who holds the entries of x that they multiply. */
export interface Blocks {
  /** The entries in this rank's own columns. */
  readonly own: CsrData;
  /** The others: one row for each of `borderRows`, and one column for each of `ghosts`. */
  readonly coupling: CsrData;
  /** The local rows that reach other ranks' columns. */
  readonly borderRows: Int32Array;
  /** Those columns, rising. */
  readonly ghosts: Int32Array;
}

/** How many of the rising numbers are less than `value`. If it is among them, that is its place. */
export function placeIn(rising: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = rising.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (rising[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each of the numbers once, rising. It sorts them in place: a `Set` holds only 2²⁴ items. */
export function distinct(numbers: Int32Array): Int32Array {
  let count = 0;
  for (const value of numbers.sort()) {
    if (count === 0 || numbers[count - 1] !== value) numbers[count++] = value;
  }
  return numbers.slice(0, count);
}

/** The numbers of two lists, each once and rising. */
export function union(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return distinct(both);
}

/** Arrays for a matrix of this size. */
export function emptyCsr(
  rows: number,
  cols: number,
  entries: number,
  field: Field = "real",
): CsrData {
  return {
    rows,
    cols,
    field,
    rowPointers: new Int32Array(rows + 1),
    columnIndices: new Int32Array(entries),
    values: new Float64Array(widthOf(field) * entries),
  };
}

/** Splits rows that have the column numbers of the whole matrix, rising in each. */
export function splitRows(A: CsrData, { offset, count }: Share): Blocks {
  const { rows, field, rowPointers, columnIndices, values } = A;
  const width = widthOf(field);
  const end = offset + count;
  let [border, outside] = [0, 0];
  for (let row = 0; row < rows; row++) {
    const before = outside;
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      if (columnIndices[k] < offset || columnIndices[k] >= end) outside++;
    }
    if (outside > before) border++;
  }

  const own = emptyCsr(rows, count, rowPointers[rows] - outside, field);
  const coupling = emptyCsr(border, 0, outside, field);
  const borderRows = new Int32Array(border);
  for (let row = 0, near = 0, far = 0, i = 0; row < rows; row++) {
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      const column = columnIndices[k];
      const isOwn = column >= offset && column < end;
      const target = isOwn ? own : coupling;
      const at = isOwn ? near++ : far++;
      target.columnIndices[at] = isOwn ? column - offset : column;
      for (let c = 0; c < width; c++) target.values[width * at + c] = values[width * k + c];
    }
    own.rowPointers[row + 1] = near;
    if (far === coupling.rowPointers[i]) continue;
    borderRows[i++] = row;
    coupling.rowPointers[i] = far;
  }

  const ghosts = distinct(coupling.columnIndices.slice());
  const numbers = coupling.columnIndices.map((column) => placeIn(ghosts, column));
  return {
    own,
    coupling: { ...coupling, cols: ghosts.length, columnIndices: numbers },
    borderRows,
    ghosts,
  };
}

/** The rows in one matrix, with this rank's own columns first and then one for each ghost. */
export function joinRows({ own, coupling, borderRows }: Blocks): CsrData {
  const width = widthOf(own.field);
  const entries = own.columnIndices.length + coupling.columnIndices.length;
  const joined = emptyCsr(own.rows, own.cols + coupling.cols, entries, own.field);
  const { rowPointers, columnIndices, values } = joined;
  let [row, next] = [0, 0];
  /** Copies the own entries of the rows before `end`, all at once. */
  const copyRows = (end: number): void => {
    const [from, to] = [own.rowPointers[row], own.rowPointers[end]];
    columnIndices.set(own.columnIndices.subarray(from, to), next);
    values.set(own.values.subarray(width * from, width * to), width * next);
    for (let i = row + 1; i <= end; i++) rowPointers[i] = own.rowPointers[i] + next - from;
    next += to - from;
    row = end;
  };
  borderRows.forEach((borderRow, i) => {
    copyRows(borderRow + 1);
    for (let k = coupling.rowPointers[i]; k < coupling.rowPointers[i + 1]; k++, next++) {
      columnIndices[next] = own.cols + coupling.columnIndices[k];
      for (let c = 0; c < width; c++) values[width * next + c] = coupling.values[width * k + c];
    }
    rowPointers[row] = next;
  });
  copyRows(own.rows);
  return joined;
}
