// What the built-in methods use beyond the main entry, for the authors of plugins.
import type { Arena } from "@krylov/kernels";
import { prepareOperator, preparePreconditioner } from "./driver/prepare.js";
import type { LinearOperator } from "./operator/types.js";
import type { Entry } from "./plugin/entry.js";
import type { SpaceOperator } from "./space/space-operator.js";
import type { VectorSpace } from "./space/vector-space.js";

export { checkVector } from "./operator/input.js";
export { widthOf } from "./operator/types.js";
export { DEFAULT_SEED } from "./random.js";
export { gramSchmidt } from "./space/gram-schmidt.js";
export type { GramSchmidtResult, GramSchmidtSettings, Repetition } from "./space/gram-schmidt.js";

/**
 * Checks a matrix against the needs of a function that runs without the driver, and puts it on the
 * kernels. The caller's matrix is `unit` times the `A` that is returned, which keeps clear of overflow.
 */
export function checkedOperator(
  arena: Arena,
  matrix: LinearOperator,
  needs: Pick<Entry, "name" | "requires" | "supports">,
): { A: SpaceOperator; unit: number } {
  const { A, exponent } = prepareOperator(arena, matrix, needs);
  return { A, unit: 2 ** exponent };
}

/** Puts a further preconditioner on a method's space. If it is of extreme size, it is rescaled. */
export function preconditionerOn(space: VectorSpace, M: LinearOperator): SpaceOperator {
  return preparePreconditioner(M, space, 0);
}
