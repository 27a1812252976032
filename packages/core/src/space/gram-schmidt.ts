import type { Vector, VectorSpace } from "./vector-space.js";

/** When a Gram-Schmidt pass is repeated: never, when orthogonality is being lost, or always. */
export type Repetition = "none" | "partial" | "full";

/** The variants of {@link gramSchmidt}. By default it is classical, on an orthonormal basis. */
export interface GramSchmidtSettings {
  /** `"partial"` unless stated. */
  readonly repetition?: Repetition;
  /** `"partial"` also repeats a pass that leaves less than this share of ‖w‖. 0 unless stated. */
  readonly leastShare?: number;
  /** The norms of the basis vectors, if they are not 1. */
  readonly norms?: readonly number[];
  /** For an oblique projection with `"none"` or `"full"`: the coefficient of vᵢ is dualsᵢᴴw. */
  readonly duals?: readonly Vector[];
  /** How many basis vectors are removed at a time. 1 is modified Gram-Schmidt. All, unless stated. */
  readonly blockSize?: number;
}

/** What {@link gramSchmidt} has done to a vector. */
export interface GramSchmidtResult {
  /** The coefficients of the normalized basis vectors, interleaved in a complex space. */
  readonly h: number[];
  /** The norm of what is left. */
  readonly norm: number;
  readonly passes: number;
  /** The second pass also left less than `leastShare`, so the vector lay in the span of the basis. */
  readonly isDependent: boolean;
}

/** The defect, relative to the remainder's squared norm, from which a pass is repeated. */
const DEFECT = 1e-9;

/**
 * Whether a pass that took the coefficients h from a vector must be repeated.
 *
 * With VᴴV = I + E and h = Vᴴw, the remainder has the squared norm ‖w‖² − ‖h‖² + hᴴEh. The defect in
 * Pythagoras's theorem therefore shows the loss of orthogonality that w inherits, and through its own
 * rounding it also shows severe cancellation. That is enough for a solver. Orthogonality to the last
 * digit needs a `leastShare` near ½, which in Arnoldi's process on a PDE would repeat every pass.
 */
export function mustRepeat(
  before: number,
  h: readonly number[],
  after: number,
  leastShare: number = 0,
): boolean {
  if (after < leastShare * before) return true;
  const kept = (after / before) ** 2;
  let defect = 1 - kept;
  for (let k = 0; k < h.length; k++) defect -= (h[k] / before) ** 2;
  return Math.abs(defect) + Number.EPSILON > DEFECT * kept;
}

/** One pass over a basis that is not empty. It adds its coefficients to h, and returns the new ‖w‖. */
export function gramSchmidtPass(
  space: VectorSpace,
  basis: readonly Vector[],
  w: Vector,
  h: number[],
  { norms, duals = basis, blockSize = basis.length }: GramSchmidtSettings,
): number {
  let left = 0;
  for (let first = 0; first < basis.length; first += blockSize) {
    const c = space.project(duals.slice(first, first + blockSize), w); // c = Vᴴw
    for (let k = 0, at = space.width * first; k < c.length; k++, at++) {
      const norm = norms ? norms[at >> (space.width - 1)] : 1;
      h[at] = (at < h.length ? h[at] : 0) + c[k] / norm;
      c[k] = c[k] / norm / norm;
    }
    left = space.accumulate(w, -1, basis.slice(first, first + blockSize), c); // w ← w − V·c
  }
  return left;
}

/**
 * Makes w orthogonal to a basis of orthogonal vectors, in one pass or two.
 *
 * @param norm ‖w‖. It is read only by the rule `"partial"`, and returned if the basis is empty.
 */
export function gramSchmidt(
  space: VectorSpace,
  basis: readonly Vector[],
  w: Vector,
  norm: number,
  settings: GramSchmidtSettings = {},
): GramSchmidtResult {
  const { repetition = "partial", leastShare = 0 } = settings;
  const h: number[] = [];
  if (basis.length === 0) return { h, norm, passes: 0, isDependent: false };
  const once = gramSchmidtPass(space, basis, w, h, settings);
  if (repetition === "none" || (repetition === "partial" && !mustRepeat(norm, h, once, leastShare)))
    return { h, norm: once, passes: 1, isDependent: false };
  const twice = gramSchmidtPass(space, basis, w, h, settings);
  return { h, norm: twice, passes: 2, isDependent: twice < leastShare * once };
}
