import { defineSvd } from "@krylov/core";
import type { SpectralContext, SpectralIteration, SvdMethod } from "@krylov/core";
import type { SearchOutcome } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { golubKahanSides } from "@krylov/processes/internal";
import { storedBasisOptions, storedTask } from "./shared/options.js";
import type { StoredBasisOptions } from "./shared/options.js";
import { search } from "./shared/search/search.js";
import type { Task } from "./shared/search/task.js";

export function iterateLansvd(
  context: SpectralContext & Pick<Task, "isDeflated">,
  options: Partial<StoredBasisOptions>,
): SpectralIteration<SearchOutcome> {
  // The upper form has a square B, so its Ritz values approach the smallest values too.
  const sides = golubKahanSides(context.A, context.space, context.range, "upper");
  return search({ ...storedTask(context, sides, options), nonnegative: true });
}

/**
 * Singular triplets by Lanczos bidiagonalization with partial reorthogonalization. Each step takes a
 * product with A and one with Aᴴ, and stores a vector of each length.
 *
 * @example
 * const { values, u, v } = lansvd(A, 10, { rtol: 1e-12 });
 */
export const lansvd: SvdMethod<StoredBasisOptions, DenseMatrix> = /* @__PURE__ */ defineSvd({
  name: "lansvd",
  summary: "Lanczos bidiagonalization with partial reorthogonalization",
  advice: "The fewest products at any accuracy, if memory allows a basis that grows.",
  reference: "Larsen (1998)",
  supports: { complex: true, distributed: true },
  storage: "2 vectors for each step, up to restart or memoryBudget",
  options: storedBasisOptions,
  matrix: DenseMatrix.adopt,
  iterate: iterateLansvd,
});
