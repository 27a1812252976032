import type { Vector, VectorSpace } from "@krylov/core";

/** What keeping a basis orthogonal has cost. */
export interface OrthogonalizationWork {
  /** The new vectors that were reorthogonalized against a chosen set, or against all. */
  reorthogonalizations: number;
  /** The inner products of Gram-Schmidt, each with its update. Local ones are not counted. */
  innerProducts: number;
}

/** The doubles of a block of the basis that are still in the cache when it is read again. */
const CACHED = 2 ** 19;

function classicalSweep(space: VectorSpace, basis: readonly Vector[], w: Vector): number {
  const size = Math.max(8, 4 * Math.floor(CACHED / (4 * space.width * space.dimension)));
  let norm = 0;
  for (let first = 0; first < basis.length; first += size) {
    const block = basis.length <= size ? basis : basis.slice(first, first + size);
    norm = space.accumulate(w, -1, block, space.project(block, w));
  }
  return norm;
}

function sweep(space: VectorSpace, basis: readonly Vector[], w: Vector, modified: boolean): number {
  if (!modified) return classicalSweep(space, basis, w);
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
