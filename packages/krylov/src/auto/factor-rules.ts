// The plans with complete factors, which every way through the rules for known entries ends in.
import { KrylovError } from "@krylov/core";
import type { Arena, Work } from "@krylov/core";
import { factor } from "@krylov/direct/internal";
import type { Analysis, FactorKind, Factors } from "@krylov/direct/internal";
import { Costs } from "./costs.js";
import { entryBytes, general, RESTART, vectorBytes, withBasis } from "./parts.js";
import { between } from "./plan.js";
import type { Candidate, Plans, Task } from "./plan.js";
import { profileOf } from "./profile.js";
import { refreshSteps } from "./recipes.js";
import { regularizedInverse } from "./regularized.js";
import { weakestLink } from "./weak-links.js";

/** The patience with complete factors. */
const FEW_STEPS = 20;
const SINGLE_ROUNDING = 2 ** -23;

/** Rounding in single precision must not be taken for a zero pivot. */
function* trusted(work: Work<Factors>): Work<Factors> {
  const factors = yield* work;
  if (factors.info.perturbed === 0) return factors;
  throw new KrylovError("bad-pivot", "A is singular in single precision.");
}

function factorPlan(
  costs: Costs,
  task: Task,
  analysis: Analysis,
  precision: "double" | "single",
  reason: string,
): Candidate {
  const { kind } = analysis;
  const isSingle = precision === "single";
  const settings = { precision, findRank: !isSingle };
  const build = (home: Arena): Work<Factors> => factor(home, costs.A, analysis, settings);
  const plan: Omit<Candidate, "method"> = {
    preconditioner: kind,
    reason: isSingle ? `${reason}, and single precision may do` : reason,
    patience: FEW_STEPS,
    fresh: true,
    traits: { inverse: isSingle ? "close" : "complete" },
    build: isSingle ? (home) => trusted(build(home)) : build,
    refresh: (M) => (M as Factors).refactor(costs.A, settings),
    refreshSteps,
    // Double precision takes one step, and is worth its price once the further steps have cost as much.
    isBeaten: isSingle
      ? (steps, later) =>
          steps > 3 * FEW_STEPS || (later > 1 && costs.paysForDouble(analysis, later))
      : undefined,
  };
  if (kind === "cholesky") return { ...plan, method: "cg" };
  // The flexible form applies the factors once in a step, and not again to form x.
  const { method, options } = withBasis(task, (task.budget - analysis.bytes) / 2);
  return {
    ...general(plan),
    method,
    options: method === "gmres" ? { ...options, flexible: true } : options,
  };
}

/**
 * The factorization that suits A, for an analysis that fits.
 *
 * @param mayBeDefinite A is Hermitian with a positive diagonal, and nothing has shown it indefinite.
 */
export function* factorPlans(
  task: Task,
  analysis: Analysis,
  mayBeDefinite: boolean,
  because: string,
): Plans {
  const costs = new Costs(task);
  const { A } = costs;
  const kinds: [FactorKind, string][] = [
    A.isHermitian ? ["ldl", "A is symmetric"] : ["lu", "symmetry cannot be used"],
  ];
  if (mayBeDefinite) kinds.unshift(["cholesky", "A may be definite"]);
  const plan = ([kind, why]: [FactorKind, string], precision: "double" | "single"): Candidate =>
    factorPlan(costs, task, { ...analysis, kind }, precision, `${because}; ${why}`);
  // A pivot that single precision rounds away ends cholesky, and only after nearly all of its work.
  const isSingleSafe = (): boolean => !mayBeDefinite || weakestLink(A) > SINGLE_ROUNDING;
  if (costs.prefersSingle(analysis) && isSingleSafe()) yield plan(kinds[0], "single");
  for (const kind of kinds) yield plan(kind, "double");

  // Twice the order, and about four times the fill.
  const room = task.budget - (RESTART + 1) * vectorBytes(task);
  if (4 * analysis.entries * entryBytes(A.field) > room)
    return "A complete factorization did not reach the tolerance. Loosen rtol, or if A may be singular use lstsq.";
  yield {
    ...withBasis(task, task.budget),
    ...general({}),
    preconditioner: "lu",
    build: () => regularizedInverse(A, room / entryBytes(A.field)),
    reason: "A is singular or nearly so, and [λI A; Aᴴ −λI] is factored in its place",
    patience: 2 * FEW_STEPS,
  };
  return "Even a complete factorization did not reach the tolerance: A is too ill-conditioned for it. Loosen rtol, or use lstsq.";
}

/** What to tell a caller whose budget has no room for complete factors. */
export function budgetAdvice({ budget }: Task, analysis: Analysis | undefined): string {
  if (!analysis)
    return `A complete factorization needs far more than the memoryBudget of ${budget} bytes.`;
  return `A complete factorization needs a memoryBudget of about ${(1.1 * analysis.bytes).toPrecision(2)} bytes, and it is ${budget}.`;
}

/** The plans of `method: "direct"`. If the factors do not fit, there is none. */
export function* directPlans(task: Task): Plans {
  const costs = new Costs(task);
  const analysis = yield* between(costs.analysis());
  if (!analysis || analysis.bytes > task.budget) return budgetAdvice(task, analysis);
  const { sign, isIndefinite } = profileOf(costs.A);
  const mayBeDefinite = sign > 0 && !isIndefinite && costs.A.isHermitian;
  return yield* factorPlans(task, analysis, mayBeDefinite, "the caller asked for a factorization");
}
