import type { Vector, VectorSpace } from "@krylov/core";
import { orthogonalizeAgainst } from "@krylov/processes/internal";

/**
 * Makes each vector that it is given orthogonal to the last `size` ones, and returns its new norm.
 *
 * @param basis Orthonormal vectors to begin with. They are taken over.
 */
export function slidingWindow(
  space: VectorSpace,
  size: number,
  basis: Vector[] = [],
): (w: Vector, norm: number) => number {
  return (w, norm) => {
    if (!(norm > 0 && norm < Infinity)) return norm;
    const left = orthogonalizeAgainst(space, basis, w, norm);
    if (!(left > 0)) return left;
    const slot = (basis.length >= size && basis.shift()) || space.create();
    space.scale(slot, 1 / left, w);
    basis.push(slot);
    return left;
  };
}
