import { KrylovError, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { cellsOf, gridOptions, sampleFinite, stridesOf } from "./grid.js";
import type { GridValues, PressureGrid } from "./grid.js";

/** The low and the high side of x, of y and of z. */
const SIDES = ["left", "right", "bottom", "top", "back", "front"] as const;

/** A grid with its Neumann data. */
export interface PressureBoundary extends PressureGrid {
  /**
   * The outward normal derivative of P, over ρ, on the faces of each side: `left` and `right` for x,
   * `bottom` and `top` for y, `back` and `front` for z. A side that is left out has zero.
   */
  boundary?: Partial<Record<"left" | "right" | "bottom" | "top" | "back" | "front", GridValues>>;
}

export const boundaryOptions = (): OptionSpecs<PressureBoundary> => ({
  ...gridOptions,
  boundary: { type: "object", summary: "The outward normal derivative over the density, by side" },
});

/**
 * The right-hand side for {@link pressureOperator}: the source, less what flows through the boundary.
 *
 * @example
 * const b = pressureRhs(0, { grid: [64, 32], boundary: { left: -1, right: 1 } });
 */
export function pressureRhs(source: GridValues, options: PressureBoundary): Float64Array {
  const { boundary = {}, ...grid } = resolveOptions("pressureRhs", boundaryOptions(), options);
  const cells = cellsOf(grid);
  const { counts, spacing } = cells;
  const b = new Float64Array(sampleFinite(source, "source", cells));
  const names: readonly string[] = SIDES.slice(0, 2 * counts.length);
  if (
    typeof boundary === "function" ||
    !Object.keys(boundary).every((name) => names.includes(name))
  ) {
    const message = `The option boundary must be an object whose keys are among ${names.join(", ")}.`;
    throw new KrylovError("invalid-option", message, { option: "boundary" });
  }
  for (const [name, values] of Object.entries(boundary)) {
    if (values === undefined) continue;
    const axis = names.indexOf(name) >> 1;
    const isHigh = names.indexOf(name) % 2;
    const [count, stride] = [counts[axis], stridesOf(cells)[axis]];
    const side = { axis, position: isHigh * count * spacing[axis] };
    const faces = { counts: counts.with(axis, 1), spacing, size: cells.size / count, side };
    const flux = sampleFinite(values, `boundary.${name}`, faces);
    for (let k = 0; k < faces.size; k++) {
      const within = k % stride;
      b[within + (k - within) * count + isHigh * (count - 1) * stride] -= flux[k] / spacing[axis];
    }
  }
  return b;
}
