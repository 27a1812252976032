import type { Ending, MethodContext, Vector } from "@krylov/core";

export const NOT_SEMICONJUGATE: Ending = {
  status: "breakdown",
  message:
    "A basis vector v is orthogonal to A·v, so the semiconjugate basis cannot go on. That needs a " +
    "matrix whose Hermitian part is definite: use gmres.",
  curable: true,
};

/** Writes the residual from which a cycle starts to v, and returns its norm. */
export function cycleResidual(context: MethodContext, isFirst: boolean, v: Vector): number {
  const { space, A, b, x } = context;
  if (!isFirst) return A.applyNorm(x, v, -1, 1, b); // v = b − A·x
  space.copy(v, b);
  return context.bNorm;
}

/** Saad's p: the steps between two tests for a stall. */
export const STALL_PERIOD = 5;

/** Saad's rule: from the tenth step of a cycle on, every fifth must not be worse than the one before. */
export function hasRisen(norms: readonly number[]): boolean {
  const steps = norms.length;
  if (steps < 2 * STALL_PERIOD || steps % STALL_PERIOD !== 0) return false;
  return norms[steps - 1] > norms[steps - 1 - STALL_PERIOD];
}
