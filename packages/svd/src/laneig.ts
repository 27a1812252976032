import { defineEigen } from "@krylov/core";
import type { EigenMethod, SpectralContext, SpectralIteration } from "@krylov/core";
import type { SearchOutcome } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import type { Side } from "@krylov/processes/internal";
import { fusedOperator } from "./shared/fused-operator.js";
import { massOption, refuseMassless, storedBasisOptions, storedTask } from "./shared/options.js";
import type { MassOptions, StoredBasisOptions } from "./shared/options.js";
import { search } from "./shared/search/search.js";
import type { Task } from "./shared/search/task.js";

/** The options of {@link laneig}. */
export interface LaneigOptions extends StoredBasisOptions, MassOptions {}

/** A, or with a mass M⁻¹A, which is Hermitian in the inner product of M. */
function operatorOf({ A, space, range, mass }: SpectralContext): Side["operator"] {
  if (!mass) return A;
  const product = range.create();
  return fusedOperator(space, (x, y) => {
    A.apply(x, product);
    mass.solve(product, y);
  });
}

export function iterateLaneig(
  context: SpectralContext & Pick<Task, "isDeflated">,
  options: Partial<StoredBasisOptions>,
): SpectralIteration<SearchOutcome> {
  refuseMassless(context, "laneig");
  return search(
    storedTask(context, [{ space: context.space, operator: operatorOf(context) }], options),
  );
}

/**
 * Eigenpairs of a Hermitian matrix by Lanczos's process with partial reorthogonalization. Each step
 * takes one product and stores one vector. With `restart` it runs in fixed memory.
 *
 * @example
 * const { values, vectors } = laneig(A, 6, { which: "both-ends", restart: 40 });
 */
export const laneig: EigenMethod<LaneigOptions, DenseMatrix> = /* @__PURE__ */ defineEigen<
  LaneigOptions,
  DenseMatrix
>({
  name: "laneig",
  summary: "Lanczos's process with partial reorthogonalization and thick restarts",
  advice: "The method for eigenvalues at the ends of a Hermitian spectrum.",
  reference: "Larsen (1998)",
  supports: { complex: true, distributed: true },
  storage: "1 vector for each step, up to restart or memoryBudget",
  generalized: true,
  options: { ...storedBasisOptions, mass: massOption },
  matrix: DenseMatrix.adopt,
  iterate: iterateLaneig,
});
