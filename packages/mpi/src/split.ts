import type { Arena, CsrData, Field, Share } from "@krylov/core";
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

/** Arrays for a matrix of this size, in the arena if one is given. */
export function emptyCsr(
  rows: number,
  cols: number,
  entries: number,
  field: Field,
  arena?: Arena,
): CsrData {
  const numbers = widthOf(field) * entries;
  return {
    rows,
    cols,
    field,
    rowPointers: arena?.int32(rows + 1) ?? new Int32Array(rows + 1),
    columnIndices: arena?.allocate(Int32Array, entries) ?? new Int32Array(entries),
    values: arena?.allocate(Float64Array, numbers) ?? new Float64Array(numbers),
  };
}

/** The rows with a column outside the share, and the number of such entries. */
function findBorder(
  A: CsrData,
  { offset, count }: Share,
): { borderRows: Int32Array; outside: number } {
  const { rows, rowPointers, columnIndices } = A;
  const end = offset + count;
  const border: number[] = [];
  let outside = 0;
  for (let row = 0; row < rows; row++) {
    // Columns rise, so a row's ghosts are at its ends.
    const before = outside;
    const last = rowPointers[row + 1] - 1;
    for (let k = rowPointers[row]; k <= last && columnIndices[k] < offset; k++) outside++;
    for (let k = last; k >= rowPointers[row] && columnIndices[k] >= end; k--) outside++;
    if (outside > before) border.push(row);
  }
  return { borderRows: new Int32Array(border), outside };
}

/** Appends rows `first` to `end` of A to the same rows of `target`, with `shift` added to their columns. */
function copyRows(A: CsrData, first: number, end: number, target: CsrData, shift: number): void {
  const width = widthOf(A.field);
  const { rowPointers, columnIndices } = target;
  const [from, to, next] = [A.rowPointers[first], A.rowPointers[end], rowPointers[first]];
  target.values.set(A.values.subarray(width * from, width * to), width * next);
  columnIndices.set(A.columnIndices.subarray(from, to), next);
  if (shift !== 0) for (let k = next; k < next + to - from; k++) columnIndices[k] += shift;
  for (let i = first + 1; i <= end; i++) rowPointers[i] = A.rowPointers[i] + next - from;
}

/** Splits rows that have the column numbers of the whole matrix, rising in each. The own block goes into the arena, if one is given. */
export function splitRows(A: CsrData, share: Share, arena?: Arena): Blocks {
  const { rows, field, rowPointers, columnIndices, values } = A;
  const { offset, count } = share;
  const width = widthOf(field);
  const { borderRows, outside } = findBorder(A, share);
  const own = emptyCsr(rows, count, rowPointers[rows] - outside, field, arena);
  const coupling = emptyCsr(borderRows.length, 0, outside, field);
  let done = 0;
  borderRows.forEach((row, i) => {
    if (done < row) copyRows(A, done, row, own, -offset);
    let near = own.rowPointers[row];
    let far = coupling.rowPointers[i];
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      const column = columnIndices[k];
      const isOwn = column >= offset && column < offset + count;
      const target = isOwn ? own : coupling;
      const at = isOwn ? near++ : far++;
      target.columnIndices[at] = isOwn ? column - offset : column;
      for (let c = 0; c < width; c++) target.values[width * at + c] = values[width * k + c];
    }
    own.rowPointers[(done = row + 1)] = near;
    coupling.rowPointers[i + 1] = far;
  });
  copyRows(A, done, rows, own, -offset);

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
export function joinRows({ own, coupling, borderRows }: Blocks, arena?: Arena): CsrData {
  const width = widthOf(own.field);
  const entries = own.columnIndices.length + coupling.columnIndices.length;
  const joined = emptyCsr(own.rows, own.cols + coupling.cols, entries, own.field, arena);
  const { rowPointers, columnIndices, values } = joined;
  let done = 0;
  borderRows.forEach((row, i) => {
    copyRows(own, done, row + 1, joined, 0);
    done = row + 1;
    for (let k = coupling.rowPointers[i]; k < coupling.rowPointers[i + 1]; k++) {
      const at = rowPointers[done]++;
      columnIndices[at] = own.cols + coupling.columnIndices[k];
      for (let c = 0; c < width; c++) values[width * at + c] = coupling.values[width * k + c];
    }
  });
  copyRows(own, done, own.rows, joined, 0);
  return joined;
}
