// The choice of a method, by size, k, `which`, tolerance and memory.
import { defineEigen, defineSvd } from "@krylov/core";
import type {
  EigenMethod,
  SpectralContext,
  SpectralIteration,
  SpectralOutcome,
  SvdMethod,
} from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { factorize, isTiny } from "./factorize.js";
import { iterateIrlba } from "./irlba.js";
import { iterateLaneig } from "./laneig.js";
import { iterateLansvd } from "./lansvd.js";
import { memoryBudgetOption, stepsWithin } from "./options.js";
import type { StoredBasisOptions } from "./options.js";
import { iterateViaNormal } from "./via-normal.js";

/** What the automatic choice can be told. */
export interface Budget {
  /** The bytes that stored bases may take. */
  memoryBudget: number;
}

/** AᴴA leaves a relative residual of eps·σ₁/σ. It is used while that is this far below the tolerance. */
const HEADROOM = 1000;

/** Whether every value is large enough for AᴴA to have shown it, and any that was missed. */
function survivesSquaring(
  { tolerance }: SpectralContext,
  { pairs, norm }: SpectralOutcome,
): boolean {
  const least = pairs.reduce((low, { value }) => Math.min(low, value), Infinity);
  return least * Math.min(tolerance(norm), least) >= HEADROOM * Number.EPSILON * norm * norm;
}

/**
 * Larsen's optimistic ε₁, and δ as large as the tolerance permits. That saves a quarter of the
 * reorthogonalization. If it ever costs accuracy, the driver's test fails and a careful run follows.
 */
function thrifty({ rtol }: SpectralContext, budget: Budget): Partial<StoredBasisOptions> {
  const delta = Math.min(rtol, 1e-8);
  return delta < 1e-10
    ? budget
    : { ...budget, roundoffLevel: Number.EPSILON, delta, eta: 2e-4 * delta };
}

function* chooseSvd(context: SpectralContext, budget: Budget): SpectralIteration {
  if (isTiny(context)) return factorize("svd", context);
  const { space, range, count, which, rtol, careful } = context;
  if (which === "largest" && !careful && rtol >= 100 * HEADROOM * Number.EPSILON) {
    const outcome = yield* iterateViaNormal(context, thrifty(context, budget));
    if (outcome.ending || survivesSquaring(context, outcome))
      return { ...outcome, method: "svdViaNormal" };
    for (const { right } of outcome.pairs)
      if (right && !context.known.some((pair) => pair.right === right)) space.release(right);
  }
  // The smallest values may take as many steps as there are columns.
  const room = stepsWithin(budget.memoryBudget, [{ space }, { space: range }]) - count;
  const needed = Math.min(space.dimension, which === "largest" ? 4 * count + 60 : Infinity);
  if (room >= needed) return { ...(yield* iterateLansvd(context, budget)), method: "lansvd" };
  const restart = Math.max(count + 10 + (count >> 1), Math.min(room, 3 * count + 60));
  const adjust = Math.max(3, (restart - count) >> 2);
  const outcome = yield* iterateIrlba(context, {
    restart,
    adjust,
    reorthogonalization: "one-sided",
  });
  return { ...outcome, method: "irlba" };
}

function* chooseEigen(context: SpectralContext, budget: Budget): SpectralIteration {
  if (isTiny(context)) return factorize("eigen", context);
  return { ...(yield* iterateLaneig(context, thrifty(context, budget))), method: "laneig" };
}

const shared = {
  summary: "Chooses a method",
  supports: { complex: true, distributed: true },
  options: { memoryBudget: memoryBudgetOption },
  matrix: DenseMatrix.adopt,
};

/** What `svds` runs unless a method is named. */
export const automaticSvd: SvdMethod<Budget, DenseMatrix> = /* @__PURE__ */ defineSvd({
  ...shared,
  name: "svds",
  iterate: chooseSvd,
});

/** What `eigsh` runs unless a method is named. */
export const automaticEigen: EigenMethod<Budget, DenseMatrix> = /* @__PURE__ */ defineEigen({
  ...shared,
  name: "eigsh",
  iterate: chooseEigen,
});
