import type { CsrData, FileSource } from "@krylov/core";
import { findEntry, widthOf } from "@krylov/core/internal";
import { canonicalize } from "@krylov/sparse/internal";
import { MOST_COUNT } from "./source.js";
import { mirrorPart } from "./symmetry.js";
import type { FileSymmetry } from "./symmetry.js";
import { Triplets } from "./triplets.js";
import type { TripletBlock } from "./triplets.js";

/** The matrix that a file's entries belong to. */
export interface Shape {
  readonly rows: number;
  readonly cols: number;
  readonly symmetry?: FileSymmetry;
  /** Only these rows are wanted: from the first, up to but without the second. */
  readonly range?: readonly [number, number];
}

/** The entries as the file has them, or the mirrors of those off the diagonal. */
const STORED = 0;
const MIRRORED = 1;
type Side = typeof STORED | typeof MIRRORED;

function countRows(
  { indices, count }: TripletBlock,
  side: Side,
  first: number,
  counts: Int32Array,
): void {
  for (let k = 0; k < count; k++) {
    const row = indices[2 * k + side] - first;
    if (side === MIRRORED && indices[2 * k] === indices[2 * k + 1]) continue;
    if (row >= 0 && row < counts.length) counts[row]++;
  }
}

function scatter(
  { indices, values, count }: TripletBlock,
  side: Side,
  first: number,
  symmetry: FileSymmetry,
  next: Int32Array,
  { columnIndices, values: out, field }: CsrData,
): void {
  const width = widthOf(field);
  const flipsRe = side === MIRRORED && mirrorPart(symmetry, 0, 1) < 0;
  const flipsIm = side === MIRRORED && mirrorPart(symmetry, 1, 1) < 0;
  for (let k = 0; k < count; k++) {
    const row = indices[2 * k + side] - first;
    const column = indices[2 * k + 1 - side];
    if (row < 0 || row >= next.length || (side === MIRRORED && row + first === column)) continue;
    const slot = next[row]++;
    columnIndices[slot] = column;
    out[width * slot] = flipsRe ? 0 - values[width * k] : values[width * k];
    if (width === 2) out[2 * slot + 1] = flipsIm ? 0 - values[2 * k + 1] : values[2 * k + 1];
  }
}

function gather(source: FileSource, triplets: Triplets, shape: Shape, sides: Side[]): CsrData {
  const { cols, symmetry = "general", range: [first, end] = [0, shape.rows] } = shape;
  const rows = end - first;
  // Each row's cursor is the pointer after its own, which it ends up as.
  const rowPointers = new Int32Array(rows + 1);
  const next = rowPointers.subarray(1);
  for (const side of sides)
    for (const block of triplets.blocks) countRows(block, side, first, next);
  let total = 0;
  for (let row = 0; row < rows; row++) {
    const count = next[row];
    next[row] = total;
    total += count;
  }
  if (total > MOST_COUNT) {
    throw source.error(
      `${total} entries are too many for 32-bit indices.`,
      undefined,
      "limit-exceeded",
    );
  }
  const columnIndices = new Int32Array(total);
  const values = new Float64Array(triplets.width * total);
  const A = { rows, cols, field: triplets.field, rowPointers, columnIndices, values };
  for (const side of sides) {
    for (const block of triplets.blocks) scatter(block, side, first, symmetry, next, A);
  }
  return canonicalize(A);
}

function usesBothTriangles({ blocks }: Triplets): boolean {
  let lower = false;
  let upper = false;
  for (const { indices, count } of blocks) {
    for (let k = 0; k < 2 * count; k += 2) {
      lower ||= indices[k] > indices[k + 1];
      upper ||= indices[k] < indices[k + 1];
    }
  }
  return lower && upper;
}

/** For a file with entries on both sides: a stored mirror must match, and a missing one is added. */
function reconcile(source: FileSource, triplets: Triplets, shape: Shape): CsrData {
  const { width } = triplets;
  const first = shape.range?.[0] ?? 0;
  const stored = gather(source, triplets, shape, [STORED]);
  const mirrored = gather(source, triplets, shape, [MIRRORED]);
  const entry = ({ values }: CsrData, k: number): [number, number] => [
    values[width * k],
    width === 2 ? values[2 * k + 1] : 0,
  ];
  const show = (parts: number[]): string => parts.slice(0, width).join(" ");

  const all = new Triplets(triplets.field);
  for (let row = 0; row < stored.rows; row++) {
    for (let k = stored.rowPointers[row]; k < stored.rowPointers[row + 1]; k++) {
      all.add(first + row, stored.columnIndices[k], ...entry(stored, k));
    }
    for (let k = mirrored.rowPointers[row]; k < mirrored.rowPointers[row + 1]; k++) {
      const column = mirrored.columnIndices[k];
      const expected = entry(mirrored, k);
      const m = findEntry(stored, row, column);
      if (m < 0) all.add(first + row, column, ...expected);
      else if (entry(stored, m).some((part, c) => part !== expected[c])) {
        const [i, j] = [first + row + 1, column + 1];
        throw source.error(
          `the file says ${shape.symmetry}, so entry (${j}, ${i}) makes entry (${i}, ${j}) ` +
            `${show(expected)}, but it is stored as ${show(entry(stored, m))}.`,
        );
      }
    }
  }
  return gather(source, all, shape, [STORED]);
}

/** The matrix of a file's entries. Duplicates add up, and a symmetry is expanded. */
export function assemble(source: FileSource, triplets: Triplets, shape: Shape): CsrData {
  const { symmetry = "general" } = shape;
  if (symmetry === "general") return gather(source, triplets, shape, [STORED]);
  if (symmetry === "skew-symmetric") {
    triplets.forEach((row, column, re, im) => {
      if (row !== column || (re === 0 && im === 0)) return;
      throw source.error(
        `the file says skew-symmetric, but entry (${row + 1}, ${row + 1}) is not 0.`,
      );
    });
  }
  return usesBothTriangles(triplets)
    ? reconcile(source, triplets, shape)
    : gather(source, triplets, shape, [STORED, MIRRORED]);
}
