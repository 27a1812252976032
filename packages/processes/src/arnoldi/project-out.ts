import type { Scalar, Vector, VectorSpace } from "@krylov/core";
import { scalarsOf } from "./hessenberg.js";
import type { UnitVector } from "./hessenberg.js";

/** When a Gram-Schmidt pass is repeated: never, when orthogonality is being lost, or always. */
export type Repetition = "none" | "partial" | "full";

/** What is left of a vector, and what was taken from it. */
export interface Remainder {
  /** The coefficient of each unit vector. */
  readonly coefficients: Scalar[];
  readonly norm: number;
}

/** The defect, relative to the remainder's squared norm, from which the pass is repeated. */
const DEFECT = 1e-9;

/**
 * Whether a pass that took the coefficients h from a vector must be repeated.
 *
 * The usual rule repeats it whenever the vector shrinks by √2, which on a discretized PDE is every
 * time. Pythagoras gives a sharper test for nothing: with VᴴV = I + E and h = Vᴴw, the remainder has
 * the squared norm ‖w‖² − ‖h‖² + hᴴEh. The defect shows the loss of orthogonality that w inherits, and
 * through its own rounding it also shows severe cancellation.
 */
export function isLosing(before: number, h: readonly number[], after: number): boolean {
  const kept = (after / before) ** 2;
  let defect = 1 - kept;
  for (let k = 0; k < h.length; k++) defect -= (h[k] / before) ** 2;
  return Math.abs(defect) + Number.EPSILON > DEFECT * kept;
}

/** One pass of classical Gram-Schmidt. It adds its coefficients to h, and returns the new ‖w‖. */
export function sweep(
  space: VectorSpace,
  basis: readonly UnitVector[],
  w: Vector,
  h: number[],
): number {
  const vectors = basis.map(({ vector }) => vector);
  const c = space.project(vectors, w);
  for (let k = 0; k < c.length; k++) {
    const { norm } = basis[k >> (space.width - 1)];
    h[k] = (k < h.length ? h[k] : 0) + c[k] / norm;
    c[k] = c[k] / norm / norm;
  }
  return space.accumulate(w, -1, vectors, c);
}

/** Makes w, whose norm is given, orthogonal to a basis, on the blocked kernels. */
export function projectOut(
  space: VectorSpace,
  basis: readonly UnitVector[],
  w: Vector,
  norm: number,
  repetition: Repetition = "partial",
): Remainder {
  if (basis.length === 0) return { coefficients: [], norm };
  const h: number[] = [];
  let left = sweep(space, basis, w, h);
  if (repetition === "full" || (repetition === "partial" && isLosing(norm, h, left)))
    left = sweep(space, basis, w, h);
  return { coefficients: scalarsOf(space, h), norm: left };
}
