import { complex } from "@krylov/core";
import type { Scalar, Vector, VectorSpace } from "@krylov/core";
import { addCombination } from "@krylov/processes/kit";
import type { UnitVector } from "@krylov/processes/kit";

/**
 * out = z − Σ cᵢ·directionsᵢ. `out` may be the first of the directions, which is how a full window
 * makes room for its next vector.
 */
export function eliminateDirections(
  space: VectorSpace,
  out: Vector,
  z: UnitVector,
  directions: readonly Vector[],
  c: readonly Scalar[],
): void {
  const [first, second] = directions;
  if (!first) return space.scale(out, 1 / z.norm, z.vector);
  if (directions.length === 2)
    // out = z − c₀·first − c₁·second
    return space.combineThree(
      out,
      complex.neg(c[0]),
      first,
      complex.neg(c[1]),
      second,
      1 / z.norm,
      z.vector,
    );
  space.combine(out, 1 / z.norm, z.vector, complex.neg(c[0]), first); // out = z − c₀·first
  if (second) addCombination(space, out, -1, directions.slice(1), c.slice(1));
}
