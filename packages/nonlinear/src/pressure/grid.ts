import { KrylovError } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { checkLength, checkVector } from "@krylov/core/internal";

/**
 * A quantity on cells or on boundary faces: one number for all, an array with x running fastest, or a
 * function of the centre (x, y) or (x, y, z).
 */
export type GridValues = number | ArrayLike<number> | ((x: number, y: number, z: number) => number);

/** A box of cells with one corner at the origin. */
export interface PressureGrid {
  /** The cells along each of one to three axes. */
  grid: ArrayLike<number>;
  /** The size of a cell along each axis. By default the box has sides of length 1. */
  spacing?: ArrayLike<number>;
}

export const gridOptions: OptionSpecs<PressureGrid> = {
  grid: { type: "vector", summary: "The cells along each axis" },
  spacing: { type: "vector", summary: "The size of a cell along each axis" },
};

/** A checked grid, or the layer of faces on one of its sides. */
export interface Cells {
  readonly counts: readonly number[];
  readonly spacing: readonly number[];
  readonly size: number;
  /** For a side: the axis across it, and its position on that axis. */
  readonly side?: { readonly axis: number; readonly position: number };
}

export function cellsOf({ grid, spacing }: PressureGrid): Cells {
  const counts = Array.from(grid ?? []);
  if (
    counts.length < 1 ||
    counts.length > 3 ||
    !counts.every((count) => Number.isInteger(count) && count >= 1)
  ) {
    const message =
      "The option grid must hold the number of cells along each of one to three axes, such as [64, 32].";
    throw new KrylovError("invalid-option", message, { option: "grid" });
  }
  const steps = spacing ? Array.from(spacing) : counts.map((count) => 1 / count);
  if (steps.length !== counts.length || !steps.every((step) => Number.isFinite(step) && step > 0)) {
    const message = `The option spacing must hold a positive number for each of the ${counts.length} axes.`;
    throw new KrylovError("invalid-option", message, { option: "spacing" });
  }
  const size = counts.reduce((product, count) => product * count);
  if (7 * size >= 2 ** 31)
    throw new KrylovError("limit-exceeded", `A grid of ${size} cells is too large.`, {
      option: "grid",
    });
  return { counts, spacing: steps, size };
}

/** How far apart neighbours along each axis are in a vector. */
export function stridesOf({ counts }: Cells): number[] {
  return counts.map((_, axis) =>
    counts.slice(0, axis).reduce((product, count) => product * count, 1),
  );
}

/** The values on the cells, of the right number but otherwise unchecked. They may be the caller's array. */
export function sample(values: GridValues, name: string, cells: Cells): ArrayLike<number> {
  const { counts, spacing, size, side } = cells;
  if (typeof values === "number") return new Float64Array(size).fill(values);
  if (typeof values !== "function") {
    checkLength(values, name, size);
    return values;
  }
  const strides = stridesOf(cells);
  const centre = (k: number, axis: number): number => {
    if (axis >= counts.length) return 0;
    return axis === side?.axis
      ? side.position
      : ((Math.floor(k / strides[axis]) % counts[axis]) + 0.5) * spacing[axis];
  };
  return new Float64Array(size).map((_, k) => values(centre(k, 0), centre(k, 1), centre(k, 2)));
}

/** {@link sample}, for values that must be finite. */
export function sampleFinite(values: GridValues, name: string, cells: Cells): ArrayLike<number> {
  const sampled = sample(values, name, cells);
  checkVector(sampled, name, cells.size);
  return sampled;
}
