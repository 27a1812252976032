// Real blocks that are stored by columns in an arena.
import type { Columns, CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { block, part, solveTriangular } from "@krylov/kernels/blocked";
import type { Block } from "@krylov/kernels/blocked";
import { vectorKernels } from "@krylov/kernels/vector";
import type { Pace } from "./pace.js";

/** A block of zeros. */
export function newBlock(arena: Arena, rows: number, cols: number): Block {
  return block(arena.float64(rows * cols), rows, cols);
}

/** Column j, on the same numbers. */
export function columnOf({ values, rows, colStep }: Block, j: number): Float64Array {
  return values.subarray(j * colStep, j * colStep + rows);
}

/** x·x */
export function squaresOf(arena: Arena, x: Float64Array): number {
  return arena.kernels(vectorKernels).dot(splitRange(x.length), 1, x, x)[0];
}

/**
 * Writes the rows of A from `first` on into a block, each column times its factor. All counts are of
 * doubles: a complex entry becomes the real block [re −im; im re], which acts on interleaved vectors.
 */
export function readRows(
  A: Columns | CsrData,
  factors: Float64Array,
  first: number,
  into: Block,
): void {
  const { values: out, rows, cols, colStep } = into;
  const { values } = A;
  const width = widthOf(A.field);
  const put = (i: number, j: number, at: number): void => {
    const to = i + j * colStep;
    out[to] = values[at] * factors[j];
    if (width === 1) return;
    out[to + 1] = values[at + 1] * factors[j];
    out[to + colStep] = -out[to + 1];
    out[to + colStep + 1] = out[to];
  };
  if ("rowPointers" in A) {
    for (let j = 0; j < cols; j++) columnOf(into, j).fill(0);
    for (let i = 0, row = first / width; i < rows; i += width, row++) {
      for (let k = A.rowPointers[row]; k < A.rowPointers[row + 1]; k++)
        put(i, width * A.columnIndices[k], width * k);
    }
    return;
  }
  for (let j = 0; j < cols; j += width)
    for (let i = 0; i < rows; i += width) put(i, j, j * A.rows + first + i);
}

/** R⁻¹ for the upper triangle of a square block. */
export function* invertUpper(arena: Arena, R: Block, pace: Pace): Work<Block> {
  const n = R.rows;
  const X = newBlock(arena, n, n);
  for (let j = 0; j < n; j++) X.values[j * n + j] = 1;
  for (let first = 0; first < n; first += 64) {
    const end = Math.min(n, first + 64);
    const columns = part(X, 0, first, end, end - first);
    solveTriangular(arena, part(R, 0, 0, end, end), columns, { upper: true });
    yield* pace.spend(32 * end * end);
  }
  return X;
}
