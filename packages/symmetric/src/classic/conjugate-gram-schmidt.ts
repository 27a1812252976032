import { asOperator, KrylovError, withArena } from "@krylov/core";
import type { OperatorLike } from "@krylov/core";
import { checkedOperator } from "@krylov/core/kit";
import { ConjugateBasis, vectorList } from "./conjugate-basis.js";

const NEEDS = {
  name: "conjugateGramSchmidt",
  requires: { symmetric: true },
  supports: { complex: true, distributed: true },
};

/**
 * Gram-Schmidt in the inner product of a Hermitian definite A. Result k is vector k less a combination
 * of the earlier ones, and pᵢᴴ·A·pⱼ = 0 for i ≠ j. Dependent vectors are refused.
 *
 * @example
 * const directions = conjugateGramSchmidt([[2, 1], [1, 2]], [[1, 0], [0, 1]]); // (1, 0) and (−½, 1)
 */
export function conjugateGramSchmidt(
  A: OperatorLike,
  vectors: readonly ArrayLike<number>[],
): Float64Array[] {
  return withArena((arena) => {
    const operator = checkedOperator(arena, asOperator(A, "A", vectors?.[0]?.length ?? 0), NEEDS).A;
    const { domain: space, range } = operator;
    if (space.dimension !== range.dimension) {
      throw new KrylovError("size-mismatch", `${NEEDS.name} needs a square matrix.`, {
        argument: "A",
      });
    }
    const basis = new ConjugateBasis(space);
    const [p, Ap] = [space.create(), space.create()];
    return vectorList(space, vectors, "vectors").map((v, index) => {
      const refuse = (problem: string): never => {
        throw new KrylovError("invalid-argument", `vectors[${index}] ${problem}.`, {
          argument: "vectors",
          index,
        });
      };
      const before = space.norm(v);
      const norm = basis.conjugate(v);
      if (!(norm > 1e-13 * before)) refuse("depends on the vectors before it");
      space.scale(p, 1 / norm, v);
      const curvature = operator.applyDot(p, Ap); // Ap = A·p, and pᴴAp
      if (!(Math.abs(curvature) > Number.EPSILON * space.norm(Ap)))
        refuse("gives pᴴAp = 0, so A is not definite");
      basis.add(p, Ap, curvature);
      return space.toArray(v);
    });
  });
}
