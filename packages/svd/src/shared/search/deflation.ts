// A product rounds at ε times its largest part. If locked values dwarf the others, their vectors must
// leave each product before the recurrence measures it.
import { gramSchmidt } from "@krylov/core/internal";
import type { Side } from "@krylov/processes/internal";
import { fusedOperator } from "../fused-operator.js";

/** The same sides, whose operators give vectors that are orthogonal to the locked ones. */
export function deflatedSides(sides: readonly Side[]): Side[] {
  return sides.map((side, i) => {
    const { space, locked = [] } = sides[(i + 1) % sides.length];
    const operator = fusedOperator(space, (x, y) => {
      const squares = side.operator.applyAdd(x, y, 1, 0, undefined, y); // y = A·x, and ‖y‖²
      gramSchmidt(space, locked, y, space.norm(y, squares), { leastShare: 1e-3 });
    });
    return { ...side, operator };
  });
}

/** AᴴA, from the two sides of a bidiagonalization. */
export function normalOf([right, left]: readonly Side[]): Side["operator"] {
  const between = left.space.create();
  return {
    applyAdd(x, ...rest) {
      right.operator.applyAdd(x, between, 1, 0);
      return left.operator.applyAdd(between, ...rest);
    },
  };
}
