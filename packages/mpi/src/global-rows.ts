// Rows with the column numbers of the whole matrix, in the form in which they travel between ranks.
import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Part } from "./part.js";
import { emptyCsr, placeIn } from "./split.js";

/** The listed rows of this rank, or all. Each is its length, and then a column and a value for each entry. */
export function packRows(part: Part, list?: Int32Array): Float64Array {
  const { own, coupling, borderRows, ghosts } = part;
  const width = widthOf(own.field);
  const offset = part.offsets[part.channel.rank];
  const rows = list ?? new Int32Array(own.rows).map((_, row) => row);
  const couplingRange = (row: number): [number, number] => {
    const i = placeIn(borderRows, row);
    return borderRows[i] === row ? [coupling.rowPointers[i], coupling.rowPointers[i + 1]] : [0, 0];
  };
  const lengths = rows.map((row) => {
    const [from, to] = couplingRange(row);
    return own.rowPointers[row + 1] - own.rowPointers[row] + to - from;
  });
  const packed = new Float64Array(
    lengths.reduce((sum, length) => sum + 1 + (1 + width) * length, 0),
  );
  let next = 0;
  const put = (column: number, values: Float64Array, k: number): void => {
    packed[next++] = column;
    for (let c = 0; c < width; c++) packed[next++] = values[width * k + c];
  };
  rows.forEach((row, i) => {
    packed[next++] = lengths[i];
    const [from, to] = couplingRange(row);
    let far = from;
    for (; far < to && ghosts[coupling.columnIndices[far]] < offset; far++)
      put(ghosts[coupling.columnIndices[far]], coupling.values, far);
    for (let k = own.rowPointers[row]; k < own.rowPointers[row + 1]; k++)
      put(offset + own.columnIndices[k], own.values, k);
    for (; far < to; far++) put(ghosts[coupling.columnIndices[far]], coupling.values, far);
  });
  return packed;
}

/** The matrix of packed rows, one list after another. `renumber` keeps the order of columns, or gives −1 to drop one. */
export function unpackRows(
  lists: readonly Float64Array[],
  { rows, cols, field }: Pick<CsrData, "rows" | "cols" | "field">,
  renumber: (column: number) => number = (column) => column,
): CsrData {
  const width = widthOf(field);
  const most = (lists.reduce((sum, { length }) => sum + length, 0) - rows) / (1 + width);
  const A = emptyCsr(rows, cols, most, field);
  let [row, count] = [0, 0];
  for (const packed of lists) {
    for (let at = 0; at < packed.length; A.rowPointers[++row] = count) {
      for (let left = packed[at++]; left > 0; left--, at += 1 + width) {
        const column = renumber(packed[at]);
        if (column < 0) continue;
        for (let c = 0; c < width; c++) A.values[width * count + c] = packed[at + 1 + c];
        A.columnIndices[count++] = column;
      }
    }
  }
  return {
    ...A,
    columnIndices: A.columnIndices.subarray(0, count),
    values: A.values.subarray(0, width * count),
  };
}
