import { defineSvd } from "@krylov/core";
import type { RitzPair, SpectralContext, SpectralIteration, SvdMethod } from "@krylov/core";
import type { SearchOutcome } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { storedBasisOptions, storedTask } from "../shared/options.js";
import type { StoredBasisOptions } from "../shared/options.js";
import { search } from "../shared/search/search.js";

const root = (square: number): number => Math.sqrt(Math.max(square, 0));

/** With u = A·v/σ, the triplet's residual is that of σ² divided by σ. The driver forms u. */
function triplet({ value, residual, right }: RitzPair, norm: number): RitzPair {
  const error = residual + Number.EPSILON * norm;
  return { value: root(value), residual: error && error / root(Math.max(value, error)), right };
}

export function* iterateViaNormal(
  context: SpectralContext,
  options: Partial<StoredBasisOptions>,
): SpectralIteration<SearchOutcome> {
  const sides = [{ space: context.space, operator: context.normal }];
  const outcome = yield* search({
    ...storedTask(context, sides, options),
    known: context.known.map(({ value, residual, right }) => ({
      value: value ** 2,
      residual: value * residual,
      right,
    })),
    nonnegative: true,
    tolerance: (norm, value) => context.tolerance(root(norm), root(value)) * root(value),
    present: triplet,
  });
  const least = outcome.pairs.reduce((low, { value }) => Math.min(low, value), Infinity);
  const margin = outcome.margin && Math.min(outcome.margin / least, root(outcome.margin));
  return { ...outcome, norm: root(outcome.norm), margin };
}

/**
 * Singular triplets from the eigenpairs of AᴴA, which is never formed. It stores only vectors of the
 * shorter length. Rounding leaves a residual of about eps·σ₁²/σ, so values far below σ₁ are lost.
 *
 * @example
 * const { values } = svdViaNormal(A, 10);
 */
export const svdViaNormal: SvdMethod<StoredBasisOptions, DenseMatrix> = /* @__PURE__ */ defineSvd({
  name: "svdViaNormal",
  summary: "Lanczos's process on AᴴA",
  advice:
    "The fastest for values near σ₁, but squaring loses those below about 1e-7·σ₁. lansvd has no such limit, and svds uses this only where it is safe.",
  reference: "Larsen (1998), §3.1",
  tier: "classic",
  supports: { complex: true, distributed: true },
  storage: "1 vector of the shorter length for each step, up to restart or memoryBudget",
  options: storedBasisOptions,
  matrix: DenseMatrix.adopt,
  iterate: iterateViaNormal,
});
