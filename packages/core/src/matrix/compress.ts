import { KrylovError } from "@krylov/kernels";
import { checkField, checkLength, checkVector, shown } from "../operator/checks.js";
import { widthOf } from "../operator/types.js";
import type { CsrData, Field } from "../operator/types.js";

/** Compressed rows as a caller has them: in any order within a row, and with duplicates. */
export interface CsrInput {
  readonly rows: number;
  readonly cols: number;
  readonly rowPointers: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  /** Interleaved (re, im) if `field` is `"complex"`. */
  readonly values: ArrayLike<number>;
  readonly field?: Field;
}

/** Indices are 32-bit. */
const MAX_COUNT = 2 ** 31 - 2;

export function checkCount(count: number, name: string): void {
  if (Number.isInteger(count) && count >= 0 && count <= MAX_COUNT) return;
  const message = `${name} must be a whole number from 0 to ${MAX_COUNT}, not ${shown(count)}.`;
  throw new KrylovError("invalid-argument", message, { argument: name });
}

export function checkShape(rows: number, cols: number, field: Field): void {
  checkCount(rows, "rows");
  checkCount(cols, "cols");
  checkField(field);
}

/** Throws unless every index is a whole number below `limit`. */
export function checkIndices(indices: ArrayLike<number>, name: string, limit: number): void {
  for (let index = 0; index < indices.length; index++) {
    const value = indices[index];
    if (Number.isInteger(value) && value >= 0 && value < limit) continue;
    const message = `${name}[${index}] is ${shown(value)}, but must be a whole number from 0 to ${limit - 1}.`;
    throw new KrylovError("index-out-of-range", message, { argument: name, index });
  }
}

/** Gathers checked triplets by row, keeping their order within a row. */
export function groupByRow(
  rows: number,
  cols: number,
  field: Field,
  i: ArrayLike<number>,
  j: ArrayLike<number>,
  v: ArrayLike<number>,
): CsrData {
  const width = widthOf(field);
  const rowPointers = new Int32Array(rows + 1);
  for (let k = 0; k < i.length; k++) rowPointers[i[k] + 1]++;
  for (let row = 0; row < rows; row++) rowPointers[row + 1] += rowPointers[row];
  const next = rowPointers.slice(0, rows);
  const columnIndices = new Int32Array(i.length);
  const values = new Float64Array(width * i.length);
  for (let k = 0; k < i.length; k++) {
    const slot = next[i[k]]++;
    columnIndices[slot] = j[k];
    values[width * slot] = v[width * k];
    if (width === 2) values[2 * slot + 1] = v[2 * k + 1];
  }
  return { rows, cols, field, rowPointers, columnIndices, values };
}

/** Sorts the entries `start`…`end` by column, keeping equal ones in order. */
function sortRow({ columnIndices, values, field }: CsrData, start: number, end: number): void {
  if (field === "real" && end - start <= 64) {
    for (let k = start + 1; k < end; k++) {
      const column = columnIndices[k];
      const value = values[k];
      let slot = k;
      for (; slot > start && columnIndices[slot - 1] > column; slot--) {
        columnIndices[slot] = columnIndices[slot - 1];
        values[slot] = values[slot - 1];
      }
      columnIndices[slot] = column;
      values[slot] = value;
    }
    return;
  }
  const width = widthOf(field);
  const columns = columnIndices.slice(start, end);
  const numbers = values.slice(width * start, width * end);
  const order = Array.from(columns.keys()).sort((a, b) => columns[a] - columns[b]);
  order.forEach((from, k) => {
    columnIndices[start + k] = columns[from];
    for (let c = 0; c < width; c++) values[width * (start + k) + c] = numbers[width * from + c];
  });
}

/** Sorts each row and adds up its duplicates, in place. */
export function canonicalize(matrix: CsrData): CsrData {
  const { rows, rowPointers, columnIndices, values } = matrix;
  const width = widthOf(matrix.field);
  let count = 0;
  for (let row = 0, start = 0; row < rows; row++) {
    const end = rowPointers[row + 1];
    let k = start + 1;
    while (k < end && columnIndices[k - 1] < columnIndices[k]) k++;
    if (k < end) sortRow(matrix, start, end);
    if (k >= end && count === start) count = end;
    else {
      for (k = start; k < end; k++) {
        const repeats = count > rowPointers[row] && columnIndices[count - 1] === columnIndices[k];
        if (!repeats) columnIndices[count++] = columnIndices[k];
        for (let c = 0; c < width; c++) {
          const slot = width * (count - 1) + c;
          values[slot] = repeats ? values[slot] + values[width * k + c] : values[width * k + c];
        }
      }
    }
    rowPointers[row + 1] = count;
    start = end;
  }
  if (count === columnIndices.length) return matrix;
  return {
    ...matrix,
    columnIndices: columnIndices.slice(0, count),
    values: values.slice(0, width * count),
  };
}

/** A checked and sorted copy of compressed rows, whose two index arrays the caller knows by these names. */
export function compressedCopy(
  input: Required<CsrInput>,
  pointers: string,
  indices: string,
): CsrData {
  const { rows, cols, field, rowPointers, columnIndices, values } = input;
  checkVector(rowPointers, pointers, rows + 1);
  checkLength(columnIndices, indices, rowPointers[rows]);
  checkIndices(rowPointers, pointers, columnIndices.length + 1);
  for (let index = 0; index <= rows; index++) {
    if (index === 0 ? rowPointers[0] === 0 : rowPointers[index] >= rowPointers[index - 1]) continue;
    const message = `${pointers} must start at 0 and never fall, but ${pointers}[${index}] is ${rowPointers[index]}.`;
    throw new KrylovError("invalid-argument", message, { argument: pointers, index });
  }
  checkIndices(columnIndices, indices, cols);
  checkVector(values, "values", columnIndices.length, field);
  return canonicalize({
    rows,
    cols,
    field,
    rowPointers: new Int32Array(rowPointers),
    columnIndices: new Int32Array(columnIndices),
    values: new Float64Array(values),
  });
}

/** Throws unless i, j and v, which the caller knows by these names, list entries of such a matrix. */
export function checkTriplets(
  { rows, cols, field }: Pick<CsrData, "rows" | "cols" | "field">,
  [i, j, v]: readonly ArrayLike<number>[],
  names: readonly string[],
): void {
  checkShape(rows, cols, field);
  checkLength(i, names[0], i?.length);
  checkLength(j, names[1], i.length);
  checkIndices(i, names[0], rows);
  checkIndices(j, names[1], cols);
  checkVector(v, names[2], i.length, field);
}

/** The row of each stored entry. */
export function rowIndicesOf({ rows, rowPointers }: CsrData): Int32Array {
  const indices = new Int32Array(rowPointers[rows]);
  for (let i = 0; i < rows; i++)
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) indices[k] = i;
  return indices;
}

/** The entries of Aᵀ, in new arrays. */
export function transposeEntries(A: CsrData): CsrData {
  return groupByRow(A.cols, A.rows, A.field, A.columnIndices, rowIndicesOf(A), A.values);
}

/** The nonzeros of a dense matrix that is stored column after column. */
export function nonzerosOf(
  rows: number,
  cols: number,
  field: Field,
  dense: ArrayLike<number>,
): CsrData {
  const width = widthOf(field);
  const rowPointers = new Int32Array(rows + 1);
  for (let j = 0, at = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++, at += width)
      if (dense[at] !== 0 || dense[at + width - 1] !== 0) rowPointers[i + 1]++;
  }
  for (let i = 0; i < rows; i++) rowPointers[i + 1] += rowPointers[i];
  const columnIndices = new Int32Array(rowPointers[rows]);
  const values = new Float64Array(width * columnIndices.length);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0, at = width * i; j < cols; j++, at += width * rows) {
      if (dense[at] === 0 && dense[at + width - 1] === 0) continue;
      values[width * k] = dense[at];
      if (width === 2) values[2 * k + 1] = dense[at + 1];
      columnIndices[k++] = j;
    }
  }
  return { rows, cols, field, rowPointers, columnIndices, values };
}
