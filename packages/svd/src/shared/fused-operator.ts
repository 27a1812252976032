import type { Vector, VectorSpace } from "@krylov/core";
import type { Side } from "@krylov/processes/internal";

/** A plain product in the form that a process takes, with the inner product of `space`. */
export function fusedOperator(
  space: VectorSpace,
  apply: (x: Vector, y: Vector) => void,
): Side["operator"] {
  let scratch: Vector | undefined;
  return {
    applyAdd(x, y, alpha, beta, z, w) {
      const product = z === y ? (scratch ??= space.create()) : y;
      apply(x, product);
      if (z && beta !== 0)
        space.combine(y, alpha, product, beta, z); // y = α·A·x + β·z
      else if (alpha !== 1 || product !== y) space.scale(y, alpha, product);
      return w ? space.dot(y, w) : 0;
    },
  };
}
