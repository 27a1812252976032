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
 * Whether rows look like those of one node: they have the same columns or,
 * since zeros may have been dropped, the same nodes and a constant mode for each unknown.
 */
function isNode(A: CsrData, rows: number[]): boolean {
  const size = rows.length;
  const agree = (grain: number): boolean => {
    const lists = rows.map((row) =>
      [...new Set(columnsOf(A, row).map((j) => Math.floor(j / grain)))].join(),
    );
    return lists.every((list) => list === lists[0]);
  };
  return agree(size) && (agree(1) || rows.every((row) => ignoresOtherConstants(A, row, size)));
}

/** Whether most sampled nodes of this size pass a test on their rows. */
function mostNodes(A: CsrData, size: number, passes: (rows: number[]) => boolean): boolean {
  const nodes = A.rows / size;
  if (!Number.isInteger(nodes) || nodes < SAMPLES) return false;
  for (let k = 0, misses = 0; k < SAMPLES; k++) {
    // The golden ratio keeps the samples out of step with any grid.
    const first = size * Math.floor(nodes * ((0.5 + 0.618034 * k) % 1));
    const isHub = A.rowPointers[first + size] - A.rowPointers[first] > LONGEST * size;
    const rows = Array.from({ length: size }, (_, c) => first + c);
    if ((isHub || !passes(rows)) && ++misses > SAMPLES / 3) return false;
  }
  return true;
}

/** Whether the constant in each unknown of the nodes leaves the others alone, as a shift of a solid does. */
export function hasSeparateKinds(A: CsrData, size: number): boolean {
  return (
    size > 1 &&
    A.field === "real" &&
    mostNodes(A, size, (rows) => rows.every((row) => ignoresOtherConstants(A, row, size)))
  );
}

/** The number of consecutive unknowns that belong to one mesh node, as a sample of the rows shows it. */
export function nodeSizeOf(A: CsrData): number {
  return SIZES.find((size) => mostNodes(A, size, (rows) => isNode(A, rows))) ?? 1;
}
