import type { Arena, CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";
import type { Rows } from "@krylov/kernels/portable";

export const PHASE = "multigrid";

/** A kernel that follows the rules of `multiplyRows`, with its own arguments filled in. */
export type RowKernel = (
  from: number,
  to: number,
  capacity: number,
  marks: Int32Array,
  sums: Float64Array,
  out: Rows,
) => number;

/** The shape of a matrix to be built, and the operations that it takes. */
export interface Plan {
  readonly rows: number;
  readonly cols: number;
  readonly work: number;
  readonly field?: CsrData["field"];
  readonly phase?: string;
}

/** So many rows are computed beforehand, to foresee the size. Counting all would double the time. */
const SAMPLES = 256;
const MARGIN = 1.25;

/** A staged matrix whose arrays may be longer than its entries. */
export function entryCount({ rows, rowPointers }: CsrData): number {
  return rowPointers[rows];
}

/** Builds a staged matrix row by row, unless it has more than `most` entries. Its arrays are oversized. */
export function buildRows(arena: Arena, plan: Plan, kernel: RowKernel): Work<CsrData>;
export function buildRows(
  arena: Arena,
  plan: Plan,
  kernel: RowKernel,
  most: number,
): Work<CsrData | undefined>;
export function* buildRows(
  arena: Arena,
  { rows, cols, work, field = "real", phase = PHASE }: Plan,
  kernel: RowKernel,
  most: number = Infinity,
): Work<CsrData | undefined> {
  const marks = arena.allocate<Int32Array>(Int32Array, cols).fill(-1);
  const width = widthOf(field);
  const sums = arena.float64(width * cols);
  const rowPointers = arena.int32(rows + 1);
  let capacity = 0;
  let out: Rows = [rowPointers, arena.int32(0), arena.float64(0)];
  const reserve = (entries: number, used: number): void => {
    const [, columns, values] = out;
    capacity = Math.ceil(entries);
    // The row that passes the capacity is still finished.
    out = [
      rowPointers,
      arena.allocate(Int32Array, capacity + cols + 1),
      arena.allocate(Float64Array, width * (capacity + cols + 1)),
    ];
    out[1].set(columns.subarray(0, used));
    out[2].set(values.subarray(0, width * used));
    arena.release(columns, values);
  };

  reserve(0, 0);
  const samples = Math.min(SAMPLES, Math.ceil(rows / 16));
  let [sampled, longest] = [0, 0];
  for (let k = 0; k < samples; k++) {
    // The golden ratio keeps the rows out of step with any grid.
    const row = Math.floor((rows * (k + ((0.618034 * k) % 1))) / samples);
    rowPointers[row] = 0;
    kernel(row, row + 1, 0, marks, sums, out);
    sampled += rowPointers[row + 1];
    longest = Math.max(longest, rowPointers[row + 1]);
  }
  marks.fill(-1);
  // One dense row among the samples would stand for hundreds.
  const foreseen = ((sampled - longest) * rows) / Math.max(1, samples - 1);
  reserve(Math.min(most, MARGIN * foreseen), 0);

  const run = (from: number, to: number): number => {
    for (let row = from; (row = kernel(row, to, capacity, marks, sums, out)) < to;) {
      if (rowPointers[row] > most) return -1;
      reserve(Math.min(most, 1.5 * rowPointers[row]), rowPointers[row]);
    }
    return 0;
  };
  const fits = foreseen <= 2 * most && (yield* inParts(phase, rows, work, run)) === 0;
  arena.release(marks, sums);
  if (fits) return { rows, cols, field, rowPointers, columnIndices: out[1], values: out[2] };
  arena.release(...out);
  return undefined;
}
