import { defineEigen } from "@krylov/core";
import type { EigenMethod, SpectralContext, SpectralIteration } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { storedBasisOptions, storedTask } from "./options.js";
import type { StoredBasisOptions } from "./options.js";
import { search } from "./search/search.js";

export function iterateLaneig(
  context: SpectralContext,
  options: Partial<StoredBasisOptions>,
): SpectralIteration {
  return search(storedTask(context, [{ space: context.space, operator: context.A }], options));
}

/**
 * Eigenpairs of a Hermitian matrix by Lanczos's process with partial reorthogonalization. Each step
 * takes one product and stores one vector. With `restart` it runs in fixed memory.
 *
 * @example
 * const { values, vectors } = laneig(A, 6, { which: "both-ends", restart: 40 });
 */
export const laneig: EigenMethod<StoredBasisOptions, DenseMatrix> = /* @__PURE__ */ defineEigen({
  name: "laneig",
  summary: "Lanczos's process with partial reorthogonalization and thick restarts",
  advice: "The method for eigenvalues at the ends of a Hermitian spectrum.",
  reference: "Larsen (1998)",
  supports: { complex: true, distributed: true },
  storage: "1 vector for each step, up to restart or memoryBudget",
  options: storedBasisOptions,
  matrix: DenseMatrix.adopt,
  iterate: iterateLaneig,
});
