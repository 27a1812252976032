import type { Vector, VectorSpace } from "@krylov/core";

/** What keeping a basis orthogonal has cost. */
export interface OrthogonalizationWork {
  /** The new vectors that were reorthogonalized against a chosen set, or against all. */
  reorthogonalizations: number;
  /** The inner products of Gram-Schmidt, each with its update. Local ones are not counted. */
  innerProducts: number;
}

function sweep(space: VectorSpace, basis: readonly Vector[], w: Vector, modified: boolean): number {
  if (!modified) return space.accumulate(w, -1, basis, space.project(basis, w));
  for (const v of basis) {
    const { re, im } = space.inner(v, w);
    space.axpy(w, { re: -re, im: -im }, v);
  }
  return space.norm(w);
}

/**
 * Iterated Gram-Schmidt. If w shrinks to half, the sweep is repeated; if it does so again, w lay in
 * the span of the basis. Returns the new ‖w‖, or 0 in that case.
 */
export function orthogonalizeAgainst(
  space: VectorSpace,
  basis: readonly Vector[],
  w: Vector,
  norm: number,
  modified: boolean = false,
  work?: OrthogonalizationWork,
): number {
  if (basis.length === 0) return norm;
  for (let round = 0; round < 2; round++) {
    const before = norm;
    norm = sweep(space, basis, w, modified);
    if (work) work.innerProducts += basis.length;
    if (!(norm < before / 2)) return norm;
  }
  return 0;
}
