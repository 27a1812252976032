import { complex } from "@krylov/core";
import type { Complex, Vector, VectorSpace } from "@krylov/core";
import type { UnitVector } from "./hessenberg.js";

/** When a Gram-Schmidt pass is repeated: never, when orthogonality is being lost, or always. */
export type Repetition = "none" | "partial" | "full";

/** What is left of a vector, and what was taken from it. */
export interface Remainder {
  /** The coefficient of each unit vector. */
  readonly coefficients: Complex[];
  readonly norm: number;
}

/** The defect, relative to the remainder's squared norm, from which the pass is repeated. */
const DEFECT = 1e-9;

/**
 * Makes w, whose norm is given, orthogonal to a basis, by classical Gram-Schmidt on the blocked
 * kernels.
 *
 * The usual rule repeats the pass whenever w shrinks by √2, which on a discretized PDE is every time.
 * Pythagoras gives a sharper test for nothing: with VᴴV = I + E and h = Vᴴw, the remainder has the
 * squared norm ‖w‖² − ‖h‖² + hᴴEh. The defect shows the loss of orthogonality that w inherits, and
 * through its own rounding it also shows severe cancellation.
 */
export function projectOut(
  space: VectorSpace,
  basis: readonly UnitVector[],
  w: Vector,
  norm: number,
  repetition: Repetition = "partial",
): Remainder {
  if (basis.length === 0) return { coefficients: [], norm };
  const { width } = space;
  const vectors = basis.map(({ vector }) => vector);
  const c = new Array<number>(width * basis.length).fill(0);
  const h = c.slice();
  const sweep = (): number => {
    const products = space.project(vectors, w);
    for (let k = 0; k < c.length; k++) {
      const length = basis[width === 1 ? k : k >> 1].norm;
      h[k] += products[k] / length;
      c[k] = products[k] / length / length;
    }
    return space.accumulate(w, -1, vectors, c);
  };

  let left = sweep();
  const kept = (left / norm) ** 2;
  const defect = Math.abs(h.reduce((rest, entry) => rest - (entry / norm) ** 2, 1) - kept);
  const isLosing = defect + Number.EPSILON > DEFECT * kept;
  if (repetition === "full" || (repetition === "partial" && isLosing)) left = sweep();
  const coefficients = basis.map((_, i) =>
    width === 1 ? complex.of(h[i]) : complex.of(h[2 * i], h[2 * i + 1]),
  );
  return { coefficients, norm: left };
}
