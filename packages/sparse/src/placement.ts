import { areEqual } from "@krylov/kernels/places";

/** A pattern in compressed rows, and the position in it of each of a list of contributions. */
export interface Placement {
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
  readonly positions: Int32Array;
}

/** Sorts a part of an array. Insertion is the fastest for the short rows of most matrices. */
function sortPart(numbers: Int32Array, start: number, end: number): void {
  if (end - start > 48) return void numbers.subarray(start, end).sort();
  for (let k = start + 1; k < end; k++) {
    const value = numbers[k];
    let slot = k;
    for (; slot > start && numbers[slot - 1] > value; slot--) numbers[slot] = numbers[slot - 1];
    numbers[slot] = value;
  }
}

/**
 * Links the contributions of each row: `first[row]` starts its list, and `next[k]` follows k. Both
 * count from 1, so that 0 ends a list.
 */
function linkRows(i: Int32Array, first: Int32Array, next: Int32Array): void {
  for (let k = next.length - 1; k >= 0; k--) {
    next[k] = first[i[k]];
    first[i[k]] = k + 1;
  }
}

/**
 * Writes the sorted columns of one row from `start` on, replaces its links by positions, and returns
 * the row's end. `ends[column]` is 1 more than the position at which that column was last seen.
 */
function placeRow(
  first: number,
  j: Int32Array,
  links: Int32Array,
  ends: Int32Array,
  columns: Int32Array,
  start: number,
): number {
  let end = start;
  for (let k = first - 1; k >= 0; k = links[k] - 1) {
    const column = j[k];
    if (ends[column] > start) continue;
    columns[end++] = column;
    ends[column] = end;
  }
  sortPart(columns, start, end);
  for (let position = start; position < end; position++) ends[columns[position]] = position + 1;
  for (let k = first - 1; k >= 0;) {
    const next = links[k] - 1;
    links[k] = ends[j[k]] - 1;
    k = next;
  }
  return end;
}

/** Finds the pattern of the first `count` contributions, of which number k goes to (i[k], j[k]). */
export function place(
  rows: number,
  cols: number,
  i: Int32Array,
  j: Int32Array,
  count: number,
): Placement {
  const rowPointers = new Int32Array(rows + 1);
  const positions = new Int32Array(count);
  // Each row's first link waits where its end will be written.
  linkRows(i, rowPointers.subarray(1), positions);
  const [ends, columns] = [new Int32Array(cols), new Int32Array(count)];
  for (let row = 0; row < rows; row++) {
    rowPointers[row + 1] = placeRow(
      rowPointers[row + 1],
      j,
      positions,
      ends,
      columns,
      rowPointers[row],
    );
  }
  return { rowPointers, columnIndices: columns.subarray(0, rowPointers[rows]), positions };
}

/** Whether a matrix has the pattern of a placement. */
export function hasPattern(A: Omit<Placement, "positions">, placement: Placement): boolean {
  const isSame = (a: Int32Array, b: Int32Array): boolean =>
    a.length === b.length && areEqual(a.length, a, b) === 1;
  return (
    isSame(A.rowPointers, placement.rowPointers) && isSame(A.columnIndices, placement.columnIndices)
  );
}

/** Writes the values on a pattern: the sums of the contributions `v`, in the order given. */
export function sumContributions(
  { positions }: Placement,
  v: Float64Array,
  width: number,
  values: Float64Array,
): Float64Array {
  // This pays for a new array too, whose pages would fault twice if they were read first.
  values.fill(0);
  const count = positions.length;
  let k = 0;
  // V8 checks the arrays anew in each turn of a loop, so four sums a turn take half the time.
  for (; width === 1 && k + 4 <= count; k += 4) {
    values[positions[k]] += v[k];
    values[positions[k + 1]] += v[k + 1];
    values[positions[k + 2]] += v[k + 2];
    values[positions[k + 3]] += v[k + 3];
  }
  for (; k < count; k++)
    for (let c = 0; c < width; c++) values[width * positions[k] + c] += v[width * k + c];
  return values;
}
