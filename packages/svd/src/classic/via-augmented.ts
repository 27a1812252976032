import { defineSvd, VectorSpace } from "@krylov/core";
import type { RitzPair, SpectralContext, SpectralIteration, SvdMethod, Vector } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import type { Side } from "@krylov/processes/internal";
import { storedBasisOptions, storedTask } from "../shared/options.js";
import type { StoredBasisOptions } from "../shared/options.js";
import { search } from "../shared/search/search.js";

function* iterate(context: SpectralContext, options: StoredBasisOptions): SpectralIteration {
  const { A, space, range, seed } = context;
  const stacked = new VectorSpace(space.arena, range.dimension + space.dimension, space.field);
  const top = (x: Vector): Vector => x.subarray(0, range.length);
  const bottom = (x: Vector): Vector => x.subarray(range.length);
  const operator: Side["operator"] = {
    // y = α·[A·x₂; Aᴴx₁] + β·z
    applyAdd: (x, y, alpha, beta, z, w) =>
      A.applyAdd(bottom(x), top(y), alpha, beta, z && top(z), w && top(w)) +
      A.adjoint.applyAdd(top(x), bottom(y), alpha, beta, z && bottom(z), w && bottom(w)),
  };
  const start = stacked.create();
  range.randomize(top(start), seed);

  const known = context.known.flatMap(({ left, right, ...pair }): RitzPair[] => {
    if (!left || !right) return [];
    const x = stacked.create();
    range.scale(top(x), Math.SQRT1_2, left);
    space.scale(bottom(x), Math.SQRT1_2, right);
    return [{ ...pair, right: x }];
  });
  const outcome = yield* search({
    ...storedTask(context, [{ space: stacked, operator }], options),
    known,
    start: known.length === 0 ? start : undefined,
    tolerance: (norm) => context.tolerance(norm) * Math.SQRT1_2,
    present: (pair) => ({
      ...pair,
      value: Math.max(pair.value, 0),
      residual: Math.SQRT2 * pair.residual,
    }),
  });
  // An eigenvector for 0 mixes the null spaces of A and Aᴴ, so the driver must find its u.
  const pairs = outcome.pairs.map(({ right: x, ...pair }): RitzPair => {
    const isNull =
      pair.value <=
      Math.max(context.tolerance(outcome.norm), 64 * Number.EPSILON * outcome.norm) / 4;
    return { ...pair, right: x && bottom(x), left: x && !isNull ? top(x) : undefined };
  });
  return { ...outcome, pairs };
}

/**
 * The largest singular triplets from the eigenpairs of [0 A; Aᴴ 0], whose eigenvalues are ±σ.
 *
 * @example
 * const { values } = svdViaAugmented(A, 10);
 */
export const svdViaAugmented: SvdMethod<StoredBasisOptions, DenseMatrix> =
  /* @__PURE__ */ defineSvd({
    name: "svdViaAugmented",
    summary: "Lanczos's process on [0 A; Aᴴ 0]",
    advice:
      "As accurate as lansvd, but with twice the steps and memory and more reorthogonalization. Use lansvd.",
    reference: "Larsen (1998), §3.3",
    tier: "classic",
    selections: ["largest"],
    supports: { complex: true },
    storage: "1 vector of length rows + cols for each step, up to restart or memoryBudget",
    options: storedBasisOptions,
    matrix: DenseMatrix.adopt,
    iterate,
  });
