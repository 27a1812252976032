// The automatic choice of eigsh: Lanczos's process, until a plan with a set-up is predicted to cost less.
import { KrylovError } from "@krylov/core";
import type { EigenMethod, OperatorLike, SpectralContext, SpectralIteration } from "@krylov/core";
import { ABANDONED, definePolicy } from "@krylov/core/internal";
import type { SearchOutcome, SpectralSession, Work } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import type { Analysis } from "@krylov/direct/internal";
import { iterateLaneig } from "../laneig.js";
import {
  massOption,
  memoryBudgetOption,
  refuseMassless,
  stepsWithin,
  thrifty,
} from "../shared/options.js";
import type { MassOptions } from "../shared/options.js";
import { Pencil } from "../shift-invert/pencil.js";
import type { LowerEnd, Sign } from "../shift-invert/pencil.js";
import {
  factoringCost,
  Factorization,
  FIXED_COST,
  orderingCost,
  rivalry,
  solvingCost,
  stepsCost,
} from "./costs.js";
import type { Shape } from "./costs.js";
import { multigridFor, runLobpcg, runShiftInvert } from "./eigen-plans.js";
import { deflate, runCarefully } from "./second-runs.js";
import { tryDense } from "./tiny.js";

/** What the automatic choice of eigenvalues can be told. */
export interface EigenChoiceOptions extends MassOptions {
  /** Find the k values nearest to this. It needs the entries of A. */
  shift?: number;
  /** Applies an approximate inverse of A. The method is then `lobpcg`. */
  preconditioner?: OperatorLike;
  /** The bytes that factors and stored bases may take. */
  memoryBudget: number;
}

/** A longer basis saves too few steps to be worth its memory. */
const BASIS_BYTES = 2 ** 28;

/** The steps after which LOBPCG has shown that multigrid does not suit the matrix. */
const MULTIGRID_PATIENCE = 400;

/** The plans for one call, each of which is offered once. */
class EigenPlans {
  readonly shape: Shape;
  readonly basisBudget: number;
  /** What is known of the wanted end, if there is just one. */
  readonly end?: LowerEnd & { readonly sign: Sign };
  private readonly session: SpectralSession;
  private readonly budget: number;
  private readonly pencil?: Pencil;
  private factorization?: Factorization;
  private canUseMultigrid = false;

  constructor(session: SpectralSession, budget: number) {
    const { problem, standard } = session;
    const { entries, mass, space, range } = problem;
    const { which, count, shift } = standard;
    const stored = entries?.values.length ?? 0;
    this.session = session;
    this.budget = budget;
    this.basisBudget = Math.min(
      budget,
      Math.max(BASIS_BYTES, 8 * range.width * range.dimension * (3 * count + 40)),
    );
    // A solve with a mass that is not diagonal takes about fifty products.
    const massCost = !mass
      ? 0
      : (mass.isDiagonal ? 8 : 50) * ((mass.entries?.values.length ?? stored) + range.length);
    this.shape = {
      length: range.length,
      product: stored + massCost,
      capacity: stepsWithin(this.basisBudget, [{ space }]),
      dimension: space.dimension,
      share: 0.03,
    };
    if (!entries || (mass && !mass.entries)) return;

    const pencil = (this.pencil = new Pencil(problem, entries));
    if (shift === undefined && (which === "smallest" || which === "largest")) {
      const sign = which === "smallest" ? 1 : -1;
      this.end = { ...pencil.lowerEnd(sign), sign };
      this.canUseMultigrid = this.end.least >= 0 && !mass?.isSingular;
    }
    if (shift !== undefined || which !== "magnitude")
      this.factorization = new Factorization(
        () => pencil.pattern,
        "cholesky",
        orderingCost(entries),
        budget,
      );
  }

  /**
   * What Lanczos's process will cost, if that can be told beforehand. The lowest vectors of a stiffness
   * matrix or a Laplacian are smooth, and a step carries information across one edge of its graph.
   */
  forecast(): number {
    const { mass, space } = this.session.problem;
    const { end, factorization } = this;
    if (mass?.isSingular) return Infinity;
    if (!factorization || !end || end.least < 0) return 0;
    const contrast = Math.sqrt(end.greatest / (end.least || end.greatest || 1));
    const steps = 10 * (factorization.levels.depth + this.session.standard.count) * contrast;
    return stepsCost(this.shape, 0, Math.min(steps, 2 * space.dimension));
  }

  /** A plan that is predicted to cost less than this, and has not been tried. */
  *within(cost: number, reason: string): Work<(() => Work<void>) | undefined> {
    const { pencil, end, shape } = this;
    const { count } = this.session.standard;
    const block = 1.25 * count + 2;
    const multigrid =
      FIXED_COST +
      300 * shape.product +
      25 * block * (6 * shape.product + 10 * block * shape.length);
    // Multigrid may fail, where factors cannot, so it must promise much more.
    const limit = this.canUseMultigrid && cost < Infinity ? Math.min(cost, 3 * multigrid) : cost;
    const analysis =
      this.factorization && (yield* this.factorization.within(limit, 3 * count + 20));
    if (pencil && analysis) {
      this.factorization = undefined;
      return () => this.invert(pencil, analysis, reason);
    }
    if (!pencil || !end || !this.canUseMultigrid || cost < 2 * multigrid) return undefined;
    this.canUseMultigrid = false;
    return () => this.precondition(pencil, end.sign, `${reason} Factors would be too large.`);
  }

  get evidence(): Pick<SearchOutcome, "limit"> {
    const { end } = this;
    return end && end.limit > -Infinity ? { limit: end.sign * end.limit } : {};
  }

  private invert(pencil: Pencil, analysis: Analysis, reason: string): Work<void> {
    const { session, basisBudget, budget, shape } = this;
    const hasRoom = 2 * analysis.bytes <= budget;
    const stepsPerFactorization =
      factoringCost(analysis) / (solvingCost(analysis, shape.length) + 10 * shape.length);
    return runShiftInvert(
      { session, pencil, analysis, basisBudget, hasRoom, stepsPerFactorization },
      reason,
    );
  }

  private *precondition(pencil: Pencil, sign: Sign, reason: string): Work<void> {
    const { session, evidence } = this;
    const M = yield* multigridFor(pencil, sign);
    if (M) yield* runLobpcg(session, M, reason, evidence, (steps) => steps > MULTIGRID_PATIENCE);
    else session.list({ method: "lobpcg", preconditioner: "amg", reason }, "breakdown");
  }
}

function refuseShift({ problem }: SpectralSession): never {
  if (problem.entries && (!problem.mass || problem.mass.entries)) {
    const message = "shift needs a factorization, and the factors do not fit. Raise memoryBudget.";
    throw new KrylovError("limit-exceeded", message, { option: "shift" });
  }
  const message =
    "shift needs the entries of A and of the mass, to factor them. An operator offers only products.";
  throw new KrylovError("missing-entries", message, { option: "shift" });
}

function* choose(session: SpectralSession, options: EigenChoiceOptions): Work<void> {
  const { context, standard } = session;
  const { preconditioner, memoryBudget } = options;
  tryDense(session);
  if (session.isOver) return;
  const plans = new EigenPlans(session, memoryBudget);
  if (preconditioner)
    return yield* runLobpcg(
      session,
      preconditioner,
      "The caller gave a preconditioner.",
      plans.evidence,
    );
  if (standard.shift !== undefined) {
    const plan = yield* plans.within(Infinity, "The values nearest to a shift are wanted.");
    return yield* (plan ?? refuseShift(session))();
  }

  if (context.which !== "smallest") refuseMassless(context, `which: "${context.which}"`);
  function* lanczos(own: SpectralContext): SpectralIteration<SearchOutcome> {
    return { ...(yield* iterateLaneig(own, thrifty(own, plans.basisBudget))), ...plans.evidence };
  }
  let rival = yield* plans.within(
    plans.forecast(),
    "Lanczos's process was predicted to cost more.",
  );
  function* hasRival(cost: number): Work<boolean> {
    return (rival = yield* plans.within(cost, "Lanczos's process was slow.")) !== undefined;
  }
  const plain = { method: "laneig", reason: "It needs no set-up." };
  for (let outcome: SearchOutcome | undefined; !outcome || outcome.ending === ABANDONED;) {
    if (rival) yield* rival();
    if (session.isOver || (rival && context.mass?.isSingular)) return;
    refuseMassless(context, "Without a factorization, eigsh");
    outcome = yield* session.follow(lanczos(context), rivalry(plans.shape, hasRival));
    if (outcome.ending === ABANDONED) session.list(plain, "stagnation");
    else yield* deflate(session, "laneig", lanczos, session.record(plain, session.check(outcome)));
  }

  const reason = "Lanczos's process did not reach the accuracy.";
  while (!session.isOver && (rival = yield* plans.within(Infinity, reason))) yield* rival();
  if (session.isOver) return;
  yield* deflate(session, "laneig", lanczos, yield* runCarefully(session, "laneig", lanczos));
}

/** What `eigsh` runs unless a method is named. */
export const automaticEigen: EigenMethod<EigenChoiceOptions, DenseMatrix> =
  /* @__PURE__ */ definePolicy("eigen", {
    name: "eigsh",
    summary: "Chooses a method",
    supports: { complex: true, distributed: true },
    generalized: true,
    options: {
      mass: massOption,
      shift: { type: "number", summary: "Find the values nearest to this" },
      preconditioner: {
        type: "object",
        summary: "Applies an approximate inverse of A, for lobpcg",
      },
      memoryBudget: memoryBudgetOption,
    },
    matrix: DenseMatrix.adopt,
    choose,
  });
