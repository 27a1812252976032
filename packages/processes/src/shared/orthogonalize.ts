// The two ways in which the processes call Gram-Schmidt.
import type { Scalar, Vector, VectorSpace } from "@krylov/core";
import { gramSchmidt } from "@krylov/core/kit";
import type { Repetition } from "@krylov/core/kit";
import { scalarsOf } from "./hessenberg.js";
import type { UnitVector } from "./hessenberg.js";

/** What is left of a vector, and what was taken from it. */
export interface Remainder {
  /** The coefficient of each unit vector. */
  readonly coefficients: Scalar[];
  readonly norm: number;
}

/** Makes w, whose norm is given, orthogonal to a basis, and gives the column of a Hessenberg matrix. */
export function projectOut(
  space: VectorSpace,
  basis: readonly UnitVector[],
  w: Vector,
  norm: number,
  repetition: Repetition = "partial",
): Remainder {
  const vectors = basis.map(({ vector }) => vector);
  const norms = basis.map((v) => v.norm);
  const left = gramSchmidt(space, vectors, w, norm, { norms, repetition });
  return { coefficients: scalarsOf(space, left.h), norm: left.norm };
}

/** What keeping a basis orthogonal has cost. */
export interface OrthogonalizationWork {
  /** The new vectors that were reorthogonalized against a chosen set, or against all. */
  reorthogonalizations: number;
  /** The inner products of Gram-Schmidt, each with its update. Local ones are not counted. */
  innerProducts: number;
}

/** The doubles of a block of the basis that are still in the cache when it is read again. */
const CACHED = 2 ** 19;

/**
 * Makes w orthogonal to an orthonormal basis to the last digit. Returns the new ‖w‖, or 0 if w lay in
 * the span of the basis.
 */
export function orthogonalizeAgainst(
  space: VectorSpace,
  basis: readonly Vector[],
  w: Vector,
  norm: number,
  modified: boolean = false,
  work?: OrthogonalizationWork,
): number {
  const cached = Math.max(8, 4 * Math.floor(CACHED / (4 * space.width * space.dimension)));
  const left = gramSchmidt(space, basis, w, norm, {
    leastShare: 0.5,
    blockSize: modified ? 1 : cached,
  });
  if (work) work.innerProducts += left.passes * basis.length;
  return left.isDependent ? 0 : left.norm;
}
