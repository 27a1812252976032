import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";

/** A coarse picture of a pattern. */
export interface Raster {
  readonly height: number;
  readonly width: number;
  /** The nonzeros that fall in each cell, row by row. */
  readonly counts: Uint32Array;
}

/** A very thin matrix is stretched to this share of the longer side. */
const THINNEST = 1 / 8;

/** The height and width of a picture of A whose longer side is `side`. */
export function proportions({ rows, cols }: CsrData, side: number): [number, number] {
  const scale = (count: number): number =>
    Math.round(side * Math.max(THINNEST, count / Math.max(1, rows, cols)));
  return [scale(rows), scale(cols)];
}

/** Counts the nonzeros on a grid with at most `side` cells along the longer side, and none finer than A. */
export function rasterize(A: CsrData, side: number): Raster {
  const [tall, wide] = proportions(A, side);
  const [height, width] = [Math.min(tall, A.rows), Math.min(wide, A.cols)];
  const counts = new Uint32Array(height * width);
  const step = widthOf(A.field);
  for (let row = 0; row < A.rows; row++) {
    const first = width * Math.floor((row * height) / A.rows);
    for (let k = A.rowPointers[row]; k < A.rowPointers[row + 1]; k++) {
      if (A.values[step * k] === 0 && A.values[step * (k + 1) - 1] === 0) continue;
      counts[first + Math.floor((A.columnIndices[k] * width) / A.cols)]++;
    }
  }
  return { height, width, counts };
}
