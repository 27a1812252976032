import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import type { Argument, Split } from "../runtime/family.js";
import { sparseKernels } from "./family.js";
import type { CsrData, PackedProduct } from "./family.js";

/** Described in assembly/lib/slice-format.ts. */
interface SliceKernels {
  sliceCapacity(entries: number, windows: number): number;
  sliceWork(rows: number, rowPointers: Int32Array, table: Int32Array): number;
  slicePack(split: Split, count: 0, ...args: Argument[]): void;
  sliceProduct(split: Split, count: 1, ...args: Argument[]): Float64Array;
}

/** The sliced layout, with the stream of its values. */
export interface Slices extends PackedProduct {
  readonly numbers: Float64Array;
}

const WINDOW = 128;
const RECORD_WORDS = 8;

/** Makes room for a real matrix of WebAssembly memory in the sliced format. */
export function slicedProduct(arena: Arena, matrix: CsrData): Slices {
  const kernels = arena.kernels(sparseKernels) as unknown as SliceKernels;
  const { rows, cols, rowPointers, columnIndices } = matrix;
  const windows = Math.ceil(rows / WINDOW);
  const capacity = kernels.sliceCapacity(rowPointers[rows], windows);
  const table = arena.allocate(Int32Array, RECORD_WORDS * windows);
  const indices = arena.allocate(Int32Array, capacity);
  const numbers = arena.allocate<Float64Array>(Float64Array, capacity);
  const split = splitRange(kernels.sliceWork(rows, rowPointers, table));
  return {
    numbers,
    apply: (x, y, alpha, beta, z, w) =>
      kernels.sliceProduct(split, 1, table, windows, x, y, alpha, beta, z, w)[0],
    pack(values) {
      const layout = [table, indices, numbers];
      kernels.slicePack(split, 0, rows, cols, rowPointers, columnIndices, values, ...layout);
      return true;
    },
    release: () => arena.release(table, indices, numbers),
  };
}
