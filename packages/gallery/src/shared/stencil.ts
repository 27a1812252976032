import { KrylovError } from "@krylov/core";
import { shown } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { checkRoom } from "./room.js";

/** The points along each axis, the first running fastest; or one number for all axes. */
export type GridSize = number | readonly number[];

export function axes(size: GridSize, dimensions: number): readonly number[] {
  const sizes = typeof size === "number" ? new Array<number>(dimensions).fill(size) : size;
  const valid =
    Array.isArray(sizes) &&
    sizes.length === dimensions &&
    sizes.every((n) => Number.isInteger(n) && n >= 1);
  if (valid && sizes.reduce((a, b) => a * b) * (2 * dimensions + 1) < 2 ** 31) return sizes;
  const message = `The grid size must be 1 or ${dimensions} positive whole numbers that give fewer than 2³¹ entries, not ${shown(size)}.`;
  throw new KrylovError("invalid-argument", message, { argument: "size" });
}

/** What a {@link stencil} may do differently. */
export interface StencilSettings {
  /** The diagonal entry of a point, given the sum of its weights. */
  readonly diagonal?: (point: number, sum: number) => number;
  /** Store no entry that is exactly zero. */
  readonly dropZeros?: boolean;
}

/**
 * A nearest-neighbour stencil with zero boundary values. `coupling` gives the weight between a point
 * and its neighbour before (−1) or after (+1) it along an axis; the diagonal is their sum unless stated.
 */
export function stencil(
  sizes: readonly number[],
  coupling: (point: number, axis: number, side: number, inside: boolean) => number,
  { diagonal, dropZeros = false }: StencilSettings = {},
): CsrMatrix {
  const strides = sizes.map((_, axis) => sizes.slice(0, axis).reduce((a, b) => a * b, 1));
  const n = sizes.reduce((a, b) => a * b);
  const nnz = sizes.reduce((sum, size) => sum + 2 * (n - n / size), n);
  checkRoom(nnz);
  const rowPointers = new Int32Array(n + 1);
  const columnIndices = new Int32Array(nnz);
  const values = new Float64Array(nnz);
  let count = 0;
  const link = (point: number, axis: number, side: number): number => {
    const position = (Math.floor(point / strides[axis]) % sizes[axis]) + side;
    const inside = position >= 0 && position < sizes[axis];
    const weight = coupling(point, axis, side, inside);
    if (inside && !(dropZeros && weight === 0)) {
      columnIndices[count] = point + side * strides[axis];
      values[count++] = -weight;
    }
    return weight;
  };
  for (let point = 0; point < n; point++) {
    let sum = 0;
    for (let axis = sizes.length - 1; axis >= 0; axis--) sum += link(point, axis, -1);
    const middle = count++;
    for (let axis = 0; axis < sizes.length; axis++) sum += link(point, axis, 1);
    columnIndices[middle] = point;
    values[middle] = diagonal ? diagonal(point, sum) : sum;
    if (dropZeros && values[middle] === 0) {
      columnIndices.copyWithin(middle, middle + 1, count);
      values.copyWithin(middle, middle + 1, count--);
    }
    rowPointers[point + 1] = count;
  }
  return CsrMatrix.adopt({
    rows: n,
    cols: n,
    field: "real",
    rowPointers,
    columnIndices: columnIndices.subarray(0, count),
    values: values.subarray(0, count),
  });
}
