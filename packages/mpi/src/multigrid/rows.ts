// The one exchange that products of distributed matrices need: the rows that belong to the ghosts.
import type { Arena, CsrData, Share } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { multiply } from "@krylov/preconditioners/internal";
import { pieces } from "../halo.js";
import { atGhosts } from "../part.js";
import type { Part } from "../part.js";
import { placeIn, splitRows, union } from "../split.js";
import type { Blocks } from "../split.js";

/** Some rows of a real matrix. This rank's `share` of the columns comes first, and then `ghosts`. */
export interface Rows {
  readonly matrix: CsrData;
  readonly share: Share;
  /** The numbers of the further columns in the whole matrix, rising. */
  readonly ghosts: Int32Array;
}

const globalColumn = ({ share, ghosts }: Rows, column: number): number =>
  column < share.count ? share.offset + column : ghosts[column - share.count];

/** The listed rows as pairs (column in the whole matrix, value), one row after another. */
function pack(rows: Rows, list: Int32Array): Float64Array {
  const { rowPointers, columnIndices, values } = rows.matrix;
  const count = list.reduce((sum, row) => sum + rowPointers[row + 1] - rowPointers[row], 0);
  const pairs = new Float64Array(2 * count);
  let next = 0;
  for (const row of list) {
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      pairs[next++] = globalColumn(rows, columnIndices[k]);
      pairs[next++] = values[k];
    }
  }
  return pairs;
}

/** Replaces each column `first + k` by `numbers[k]`. */
function renumberFrom(columns: Int32Array, first: number, numbers: Int32Array): void {
  for (let k = 0; k < columns.length; k++) {
    if (columns[k] >= first) columns[k] = numbers[columns[k] - first];
  }
}

/** The sums of consecutive groups of `numbers`, of the sizes in `counts`. */
const groupSums = (numbers: Float64Array, counts: readonly number[]): number[] =>
  pieces(numbers, counts, 1).map((group) => group.reduce((sum, value) => sum + value, 0));

/** A staged array of this length that begins with the first `used` numbers of a staged one. It is the same one if that has room. */
function lengthened<List extends Int32Array | Float64Array>(
  list: List,
  used: number,
  length: number,
  allocate: (length: number) => List,
): List {
  if (list.length >= length) return list.subarray(0, length) as List;
  const longer = allocate(length);
  longer.set(list.subarray(0, used));
  return longer;
}

/**
 * This rank's rows of a staged X and then a row for each ghost of A. It takes over the arrays of X if
 * they have room, and renumbers the ghosts of X in them. All ranks call it.
 */
export function withGhostRows(arena: Arena, A: Part, X: Rows): Rows {
  const { channel, halo } = A;
  const { matrix, share } = X;
  const lengthOf = (row: number): number => matrix.rowPointers[row + 1] - matrix.rowPointers[row];
  const ghostLengths = atGhosts(A, lengthOf);
  const lentLengths = Float64Array.from(halo.lent, lengthOf);
  const rows = matrix.rows + ghostLengths.length;
  const coming = groupSums(ghostLengths, halo.borrowedCounts);
  const pairs = new Float64Array(2 * coming.reduce((sum, count) => sum + count, 0));
  const sent = pieces(pack(X, halo.lent), groupSums(lentLengths, halo.lentCounts), 2);
  channel.swap("lists", halo.peers, sent, pieces(pairs, coming, 2))();

  const columns = new Int32Array(pairs.length / 2).map((_, k) => pairs[2 * k]);
  const isOwn = (column: number): boolean =>
    column >= share.offset && column < share.offset + share.count;
  const ghosts = union(X.ghosts, columns).filter((column) => !isOwn(column));
  const localColumn = (column: number): number =>
    isOwn(column) ? column - share.offset : share.count + placeIn(ghosts, column);

  const held = matrix.rowPointers[matrix.rows];
  const rowPointers = arena.allocate(Int32Array, rows + 1);
  const entries = held + columns.length;
  const columnIndices = lengthened(matrix.columnIndices, held, entries, (n) => arena.int32(n));
  const values = lengthened(matrix.values, held, entries, (n) => arena.float64(n));
  rowPointers.set(matrix.rowPointers);
  const renumbered = X.ghosts.map(localColumn);
  renumberFrom(columnIndices.subarray(0, held), share.count, renumbered);
  ghostLengths.forEach(
    (length, k) => (rowPointers[matrix.rows + k + 1] = rowPointers[matrix.rows + k] + length),
  );
  columns.forEach((column, k) => {
    columnIndices[held + k] = localColumn(column);
    values[held + k] = pairs[2 * k + 1];
  });
  const shape = { rows, cols: share.count + ghosts.length, field: "real" } as const;
  return { matrix: { ...shape, rowPointers, columnIndices, values }, share, ghosts };
}

/** X·Y for staged matrices. Its rows are not sorted, and its arrays are longer than its entries. */
export function productOf(arena: Arena, X: CsrData, Y: CsrData): CsrData {
  return runToEnd(multiply(arena, X, Y, 0, Infinity)) as CsrData;
}

/** The first rows of a matrix, in the same arrays. */
export function firstRows(A: CsrData, rows: number): CsrData {
  const end = A.rowPointers[rows];
  return {
    ...A,
    rows,
    rowPointers: A.rowPointers.subarray(0, rows + 1),
    columnIndices: A.columnIndices.subarray(0, end),
    values: A.values.subarray(0, end),
  };
}

/** Sorted rows as blocks, in `home` or else in ordinary arrays. */
export function blocksOf(rows: Rows, home?: Arena): Blocks {
  const blocks = splitRows(rows.matrix, { offset: 0, count: rows.share.count }, home);
  return { ...blocks, ghosts: blocks.ghosts.map((column) => globalColumn(rows, column)) };
}
