// The automatic choice of svds, by size, k, `which`, tolerance, memory and predicted cost.
import type {
  CsrData,
  SpectralContext,
  SpectralIteration,
  SpectralOutcome,
  SvdMethod,
} from "@krylov/core";
import { ABANDONED, definePolicy } from "@krylov/core/internal";
import type { SearchOutcome, SpectralSession, Work } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { factor } from "@krylov/direct/internal";
import type { Analysis } from "@krylov/direct/internal";
import { iterateViaNormal } from "../classic/via-normal.js";
import { iterateIrlba } from "../irlba.js";
import { iterateLansvd } from "../lansvd.js";
import { memoryBudgetOption, stepsWithin, thrifty } from "../shared/options.js";
import {
  factorNormal,
  iterateOnInverse,
  iterateOnNormalInverse,
  normalEntries,
  normalWork,
  roughNorm,
  scaledEntries,
} from "../shift-invert/singular-values.js";
import { Factorization, orderingCost, rivalry, stepsCost } from "./costs.js";
import type { Shape } from "./costs.js";
import { deflate, runCarefully } from "./second-runs.js";
import { tryDense } from "./tiny.js";

/** What the automatic choice can be told. */
export interface Budget {
  /** The bytes that factors and stored bases may take. */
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
  return least * Math.min(tolerance(norm, least), least) >= HEADROOM * Number.EPSILON * norm * norm;
}

function* tryNormal(session: SpectralSession, budget: number): Work<void> {
  const { context } = session;
  if (context.which !== "largest" || context.rtol < 100 * HEADROOM * Number.EPSILON) return;
  const plan = {
    method: "svdViaNormal",
    reason: "The largest values are wanted, and rtol allows squaring.",
  };
  const outcome = yield* session.follow(iterateViaNormal(context, thrifty(context, budget)));
  if (outcome.ending || survivesSquaring(context, outcome))
    return void session.record(plan, session.check(outcome));
  session.list(plan, "stagnation");
  for (const { right } of outcome.pairs)
    if (right && !context.known.some((pair) => pair.right === right)) context.space.release(right);
}

/** A bidiagonalization of A: with a growing basis if that fits, and else restarted. */
function bidiagonalization(
  { space, range, count, which }: SpectralContext,
  memoryBudget: number,
): {
  method: string;
  reason: string;
  iterate(context: SpectralContext): SpectralIteration<SearchOutcome>;
} {
  // The smallest values may take as many steps as there are columns.
  const room = stepsWithin(memoryBudget, [{ space }, { space: range }]) - count;
  const needed = Math.min(space.dimension, which === "largest" ? 4 * count + 60 : Infinity);
  if (room >= needed)
    return {
      method: "lansvd",
      reason: "Its basis fits.",
      iterate: (own) => iterateLansvd(own, { memoryBudget }),
    };
  const restart = Math.max(count + 10 + (count >> 1), Math.min(room, 3 * count + 60));
  const options = {
    restart,
    adjust: Math.max(3, (restart - count) >> 2),
    reorthogonalization: "one-sided",
  } as const;
  return {
    method: "irlba",
    reason: "A growing basis would not fit.",
    iterate: (own) => iterateIrlba(own, options),
  };
}

/** The plans for the smallest values that factor A or AᴴA. Each is offered once. */
class InversePlans {
  readonly shape: Shape;
  private readonly session: SpectralSession;
  private readonly budget: number;
  private readonly A: CsrData;
  private normal?: CsrData;
  private readonly rivals: Factorization[];

  constructor(session: SpectralSession, entries: CsrData, budget: number) {
    const { space, range } = session.context;
    const A = (this.A = scaledEntries(session.problem, entries));
    const capacity = stepsWithin(budget, [{ space }, { space: range }]);
    this.session = session;
    this.budget = budget;
    this.shape = {
      length: space.length + range.length,
      product: 2 * A.values.length,
      capacity,
      dimension: space.dimension,
      // The largest values converge long before the smallest, and then spoil orthogonality often.
      share: 0.4,
    };
    const work = normalWork(A);
    const fits = 24 * Math.min(work, A.cols ** 2) <= budget;
    const normal = (): CsrData => (this.normal ??= normalEntries(A));
    this.rivals = [
      ...(A.rows === A.cols ? [new Factorization(() => A, "lu", orderingCost(A), budget)] : []),
      ...(fits ? [new Factorization(normal, "cholesky", 5 * work + orderingCost(A), budget)] : []),
    ];
  }

  /** A plan that is predicted to cost less than this. AᴴA is factored only where L·U will not do. */
  *within(cost: number, reason: string): Work<(() => Work<void>) | undefined> {
    const solves = 3 * this.session.standard.count + 20;
    const analysis = this.rivals[0] && (yield* this.rivals[0].within(cost, solves));
    if (!analysis) return undefined;
    this.rivals.shift();
    return () => this.invert(analysis, reason);
  }

  private *invert(analysis: Analysis, reason: string): Work<void> {
    const { session, budget, normal } = this;
    const { context } = session;
    const isLu = analysis.kind === "lu";
    const plan = { method: "shiftInvert", preconditioner: isLu ? "lu" : "ldl", reason };
    const inverse = isLu
      ? { factors: yield* factor(context.space.arena, this.A, analysis), delta: 0 }
      : normal && (yield* factorNormal(context, normal, analysis));
    if (!inverse || inverse.factors.info.perturbed > 0) session.list(plan, "breakdown");
    else {
      const norm = roughNorm(context);
      const iterate = (own: SpectralContext): SpectralIteration<SearchOutcome> =>
        isLu
          ? iterateOnInverse(own, inverse.factors, norm, budget)
          : iterateOnNormalInverse(own, inverse, norm, budget);
      const { ending } = yield* session.attempt(plan, iterate, { vectors: true });
      if (ending?.curable && isLu) yield* runCarefully(session, plan.method, iterate);
    }
    inverse?.factors.release();
  }
}

function* choose(session: SpectralSession, { memoryBudget }: Budget): Work<void> {
  const { context, problem } = session;
  tryDense(session);
  if (!session.isOver) yield* tryNormal(session, memoryBudget);
  if (session.isOver) return;

  const { source } = problem;
  const entries =
    context.which === "smallest" && !source.distribution ? source.toCsr?.() : undefined;
  const plans = entries && new InversePlans(session, entries, memoryBudget);
  const { iterate, ...plain } = bidiagonalization(context, memoryBudget);
  // The smallest values seldom take fewer steps than this.
  const n = context.space.dimension;
  const forecast = plans
    ? stepsCost(plans.shape, 0, Math.min(n, 10 * Math.sqrt(n) + 10 * context.count))
    : 0;
  let rival: (() => Work<void>) | undefined;
  function* hasRival(
    cost: number,
    reason: string = "The bidiagonalization of A was slow.",
  ): Work<boolean> {
    return (rival = plans && (yield* plans.within(cost, reason))) !== undefined;
  }
  function* runRivals(cost: number, reason: string): Work<void> {
    while (!session.isOver && (yield* hasRival(cost, reason)) && rival) yield* rival();
  }

  yield* runRivals(forecast, "The bidiagonalization of A was predicted to cost more.");
  while (!session.isOver) {
    const outcome = yield* session.follow(
      iterate(context),
      plans && rivalry(plans.shape, hasRival),
    );
    if (outcome.ending === ABANDONED && rival) {
      session.list(plain, "stagnation");
      yield* rival();
      continue;
    }
    yield* deflate(session, plain.method, iterate, session.record(plain, session.check(outcome)));
    yield* runRivals(Infinity, "The bidiagonalization of A did not reach the accuracy.");
    if (session.isOver) return;
    return yield* deflate(
      session,
      plain.method,
      iterate,
      yield* runCarefully(session, plain.method, iterate),
    );
  }
}

/** What `svds` runs unless a method is named. */
export const automaticSvd: SvdMethod<Budget, DenseMatrix> = /* @__PURE__ */ definePolicy("svd", {
  name: "svds",
  summary: "Chooses a method",
  supports: { complex: true, distributed: true },
  options: { memoryBudget: memoryBudgetOption },
  matrix: DenseMatrix.adopt,
  choose,
});
