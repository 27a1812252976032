import type { Arena, CsrData, Product } from "@krylov/core";
import { splitRange } from "@krylov/kernels";
import { csrProduct, stageAdjoint, stageCsr } from "@krylov/kernels/sparse";
import { vectorKernels } from "@krylov/kernels/vector";

/**
 * From y = 0, the steps y += step(x − A·y) in turn. The adjoint takes them in reverse, and its steps
 * must be adjoints too.
 */
export function attachSteps(
  arena: Arena,
  A: CsrData,
  steps: readonly Product[],
  adjoint: boolean,
): Product {
  const [first, ...rest] = adjoint ? [...steps].reverse() : steps;
  if (rest.length === 0) return first;
  const product = csrProduct(arena, adjoint ? stageAdjoint(arena, A) : stageCsr(arena, A));
  const { combine } = arena.kernels(vectorKernels);
  const size = A.field === "complex" ? 2 * A.rows : A.rows;
  const [split, residual, correction] = [
    splitRange(size),
    arena.float64(size),
    arena.float64(size),
  ];
  return {
    apply(x, y) {
      first.apply(x, y);
      for (const step of rest) {
        product(y, residual, -1, 1, x);
        step.apply(residual, correction);
        combine(split, 0, y, 1, y, 1, correction);
      }
    },
  };
}
