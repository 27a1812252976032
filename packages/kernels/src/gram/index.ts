import { binary } from "../generated/gram.js";
import type { Arena } from "../runtime/arena.js";
import type { CsrData } from "../sparse/family.js";
import * as twins from "./twins.js";

/** Products that need no transposed copy. Ranges count parts. */
export const gramKernels = { binary, split: twins };

/** A part clears and adds a vector of its own. It must have this many entries for each of that vector's. */
const ENTRIES_PER_COLUMN = 16;

/** The products with a real matrix, its transpose and AᵀA. */
export interface GramProducts {
  /** y = A·x */
  apply(x: Float64Array, y: Float64Array): void;
  /** Where the products below leave their result, as a sum. */
  readonly shares: readonly Float64Array[];
  /** Aᵀx, or with `twice` AᵀA·x. */
  scatter(x: Float64Array, twice: boolean): void;
  /** y = alpha·A·x + beta·y, and then Aᵀy. It returns y·y. */
  sweep(x: Float64Array, y: Float64Array, alpha: number, beta: number): number;
}

/** Works on the staged arrays as they are, so there is no set-up, and AᵀA·x reads them once. */
export function gramProducts(arena: Arena, staged: CsrData): GramProducts {
  const { rows, cols, rowPointers, columnIndices, values } = staged;
  const affordable = values.length / (ENTRIES_PER_COLUMN * Math.max(cols, 1));
  const parts = Math.max(2, Math.min(16, 2 ** Math.floor(Math.log2(affordable))));
  const bounds = arena.int32(parts + 1).fill(rows, parts);
  for (let part = 1, row = 0; part < parts; part++) {
    while (rowPointers[row] < (part * values.length) / parts) row++;
    bounds[part] = row;
  }
  const all = arena.allocate<Float64Array>(Float64Array, parts * cols);
  // The last is empty, and marks the end.
  const list = Array.from({ length: parts + 1 }, (_, p) => all.subarray(p * cols, (p + 1) * cols));
  const { rowProducts, rowSums, rowSweep } = arena.kernels(gramKernels);
  const split = { length: parts, grain: 1 };
  const matrix = [bounds, rowPointers, columnIndices, values] as const;
  return {
    apply: (x, y) => void rowProducts(split, 0, ...matrix, x, y),
    shares: list.slice(0, parts),
    scatter: (x, twice) => void rowSums(split, 0, ...matrix, x, list, twice),
    sweep: (x, y, alpha, beta) => rowSweep(split, 1, ...matrix, x, list, y, alpha, beta)[0],
  };
}
