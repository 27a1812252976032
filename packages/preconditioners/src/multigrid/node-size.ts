import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";

/** Displacements, with rotations or without, in space and in the plane. */
const SIZES = [6, 4, 3, 2];
const SAMPLES = 24;
/** A longer row is a hub, and says nothing about nodes. */
const LONGEST = 1000;
/** Entries cancel if their sum is below this share of the sum of their sizes. */
const CANCELLING = 0.05;

function columnsOf({ rowPointers, columnIndices }: CsrData, row: number): number[] {
  return Array.from(columnIndices.subarray(rowPointers[row], rowPointers[row + 1]));
}

/** Whether a row gives nothing for a constant in each other unknown of the nodes. */
function ignoresOtherConstants(A: CsrData, row: number, size: number): boolean {
  const [sums, sizes] = [new Float64Array(size), new Float64Array(size)];
  columnsOf(A, row).forEach((column, m) => {
    const value = A.values[widthOf(A.field) * (A.rowPointers[row] + m)];
    sums[column % size] += value;
    sizes[column % size] += Math.abs(value);
  });
  return sums.every((sum, c) => c === row % size || Math.abs(sum) <= CANCELLING * sizes[c]);
}

/**
 * Whether `size` rows from `first` on look like those of one node: they have the same columns or,
 * since zeros may have been dropped, the same nodes and a constant mode for each unknown.
 */
function isNode(A: CsrData, first: number, size: number): boolean {
  if (A.rowPointers[first + size] - A.rowPointers[first] > LONGEST * size) return false;
  const rows = Array.from({ length: size }, (_, c) => first + c);
  const agree = (grain: number): boolean => {
    const lists = rows.map((row) =>
      [...new Set(columnsOf(A, row).map((j) => Math.floor(j / grain)))].join(),
    );
    return lists.every((list) => list === lists[0]);
  };
  return agree(size) && (agree(1) || rows.every((row) => ignoresOtherConstants(A, row, size)));
}

/** The number of consecutive unknowns that belong to one mesh node, as a sample of the rows shows it. */
export function nodeSizeOf(A: CsrData): number {
  const fits = (size: number): boolean => {
    const nodes = A.rows / size;
    if (!Number.isInteger(nodes) || nodes < SAMPLES) return false;
    for (let k = 0, misses = 0; k < SAMPLES; k++) {
      // The golden ratio keeps the samples out of step with any grid.
      const node = Math.floor(nodes * ((0.5 + 0.618034 * k) % 1));
      if (!isNode(A, size * node, size) && ++misses > SAMPLES / 3) return false;
    }
    return true;
  };
  return SIZES.find(fits) ?? 1;
}
