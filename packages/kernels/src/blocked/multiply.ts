import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import { part, transposed } from "./block.js";
import type { Block } from "./block.js";
import { blockedKernels } from "./family.js";
import { FRESH } from "./tiles.js";

/** The columns of a packed panel. Two slivers of this depth fit the first-level cache. */
const DEPTH = 256;
/** The rows of a packed panel, unless C is a triangle. */
const BAND = 1024;
/** A multiply-add in a tile costs about this share of one in a pass over vectors. */
const TILE_WEIGHT = 0.25;

/** How a product goes into C. */
export interface Update {
  /** The factor of the product, 1 unless stated. */
  readonly alpha?: number;
  /** Adds to C. Otherwise C is overwritten, and need not hold numbers before. */
  readonly add?: boolean;
  /** Reads and writes only the entries with i ≥ j, for half the work. C must be stored by columns. */
  readonly lower?: boolean;
}

/** C ← alpha·A·B, or C + alpha·A·B. C shares no entry with A or B. */
export function multiply(arena: Arena, C: Block, A: Block, B: Block, update: Update = {}): void {
  const { alpha = 1, add = false, lower = false } = update;
  if (C.rowStep !== 1) return multiply(arena, transposed(C), transposed(B), transposed(A), update);
  const { rows, cols, colStep } = C;
  if (rows === 0 || cols === 0) return;
  for (let j = 0; j < cols && A.cols === 0 && !add; j++) {
    C.values.fill(0, j * colStep + (lower ? j : 0), j * colStep + rows);
  }
  const { pack, multiplyColumns, multiplyRows } = arena.kernels(blockedKernels);
  const packed = (panel: Float64Array, X: Block, factor: number): void =>
    void pack(splitRange(X.rows, X.cols), 0, panel, X.values, X.rowStep, X.colStep, X.cols, factor);
  const band = lower ? rows : Math.min(rows, BAND);
  const left = arena.allocate<Float64Array>(Float64Array, (band + 3) * Math.min(DEPTH, A.cols));
  const right = arena.allocate<Float64Array>(Float64Array, (cols + 3) * Math.min(DEPTH, A.cols));
  for (let k = 0; k < A.cols; k += DEPTH) {
    const depth = Math.min(DEPTH, A.cols - k);
    const form = add || k > 0 ? 0 : FRESH;
    packed(right, transposed(part(B, k, 0, depth, cols)), alpha);
    for (let i = 0; i < rows; i += band) {
      const height = Math.min(band, rows - i);
      packed(left, part(A, i, k, height, depth), 1);
      const operands = [depth, left, right, C.values.subarray(i), colStep] as const;
      if (lower || cols > height) {
        const split = splitRange(cols, TILE_WEIGHT * height * depth);
        multiplyColumns(split, 0, height, ...operands, lower ? 1 : 0, form);
      } else
        multiplyRows(splitRange(height, TILE_WEIGHT * cols * depth), 0, cols, ...operands, form);
    }
  }
  arena.release(left, right);
}

/** The lower triangle of C ← alpha·A·Aᵀ, or of C + alpha·A·Aᵀ. C is stored by columns. */
export function symmetricUpdate(arena: Arena, C: Block, A: Block, update: Update = {}): void {
  multiply(arena, C, A, transposed(A), { ...update, lower: true });
}
