// The rules for a square matrix whose entries are known. docs/automatic.md lists them.
import type { Work } from "@krylov/core";
import { awaited } from "@krylov/core/internal";
import { Costs } from "./costs.js";
import type { Price } from "./costs.js";
import { budgetAdvice, factorPlans } from "./factor-rules.js";
import { entryBytes, general, gridSteps, RESTART, vectorBytes, withBasis } from "./parts.js";
import { pauseIfLarge } from "./pauses.js";
import { between } from "./plan.js";
import type { Candidate, Plans, Task } from "./plan.js";
import { patientMethods, quickMethods } from "./product-rules.js";
import { hasFullEnvelope, levelsOf, NEAR_M_MATRIX, profileOf, SCALAR_FIELD } from "./profile.js";
import type { Profile } from "./profile.js";
import { named, NONE } from "./recipes.js";
import type { Preconditioning } from "./recipes.js";
import { TINY, tinyPlan } from "./tiny.js";

/** Up to this order, or this cost, nobody waits for a factorization, and it gives the most digits. */
const SMALL_ORDER = 200;
const SMALL_COST = 1e7;
/** From this order on, a stored basis is dear. */
const LARGE = 10_000;
/** Up to this ratio of a row's other entries to its diagonal, jacobi needs a few dozen steps. */
const DOMINANT = 0.9;
/** From this surplus on, jacobi may do. */
const WELL_CONDITIONED = 0.02;
/** Up to this many entries in a row, on average, the graph of A is nearly a forest, which has no fill. */
const TREE_LIKE = 3.2;
/** Up to this many, a band is factored sooner entry by entry than it is analysed. */
const NARROW_BAND = 32;
/** The steps to expect of multigrid on diffusion, on other scalar fields and on elasticity. */
const MULTIGRID_STEPS = { ideal: 14, scalar: 30, vector: 40 };
/** The same for a method on an indefinite matrix. */
const INDEFINITE_STEPS = 2000;
/** Incomplete factors cost little to give up, so they lead unless multigrid is predicted to win by this. */
const CHEAP_TO_LEAVE = 1.3;
/** Off scalar fields, the steps may be this many times those expected. */
const DOUBT = 2;
/** With long rows, setting up ilu may alone cost more than complete factors. It must do so by this factor. */
const CLEARLY = 4;
/** The steps after which a plan is first compared with the next. */
const FIRST_LOOK = 8;
/** Incomplete factors without fill take about this share of the steps of jacobi. */
const INCOMPLETE_GAIN = 0.35;
/** The cost of an entry of incomplete factors with fill. */
const FILL_COST = 150;

type Comparison = NonNullable<Candidate["isBeaten"]>;

/** One way through the rules. */
class EntryRules {
  private readonly task: Task;
  private readonly costs: Costs;
  private readonly profile: Profile;
  /** Nothing has shown yet that A is not definite. */
  private mayBeDefinite: boolean;
  /** The entries that incomplete factors may have beside a short basis. */
  private readonly room: number;

  constructor(task: Task) {
    const { budget } = task;
    this.task = task;
    this.costs = new Costs(task);
    const { A } = this.costs;
    this.profile = profileOf(A);
    this.mayBeDefinite = this.profile.sign !== 0 && !this.profile.isIndefinite && A.isHermitian;
    this.room =
      Math.max(budget / 2, budget - (RESTART + 1) * vectorBytes(task)) / entryBytes(A.field);
  }

  *plans(): Plans {
    const { task, costs } = this;
    const { A } = costs;
    const isCheap =
      A.rows <= SMALL_ORDER || (this.profile.dominance > DOMINANT && costs.forecast <= SMALL_COST);
    const isSmall = isCheap && (yield* this.isFactoringCheaper(4 * SMALL_COST));
    if (!isSmall) {
      yield { phase: "inspecting", share: 1 };
      if (this.profile.dominance > DOMINANT) yield* this.withoutFill();
      yield* this.withDiagonal();
      if (this.mayBeDefinite) yield* this.definite();
      if (!this.mayBeDefinite) yield* this.indefinite();
      yield* this.withFill();
    }

    const analysis = yield* between(costs.analysis());
    if (analysis && analysis.bytes <= task.budget) {
      const because = isSmall
        ? "A is small"
        : "a complete factorization is predicted to cost least";
      return yield* factorPlans(
        task,
        analysis,
        this.mayBeDefinite && this.profile.sign > 0,
        because,
      );
    }
    const hermitian = A.isHermitian;
    const M = A.rows <= this.room ? named(task, "jacobi", { absolute: hermitian }) : NONE;
    const setting = {
      task,
      M,
      hermitian,
      because: "a complete factorization does not fit into memoryBudget",
    };
    yield* patientMethods(setting, yield* quickMethods(setting));
    return budgetAdvice(task, analysis);
  }

  private get entries(): number {
    return this.costs.A.columnIndices.length;
  }

  private isFactoringCheaper(cost: number, doubt?: number): Plans<boolean> {
    return between(awaited(this.costs.isFactoringCheaper(cost, doubt)));
  }

  /** Whether to give up a plan of this price: for complete factors, for a rival, or for taking endless steps. */
  private against(price: Price, rival?: (later: number) => number): Comparison {
    const { costs, task } = this;
    return (steps, later): boolean | Work<boolean> => {
      const cost = costs.ofSteps(price, steps, later);
      // With no cheap plan left, a residual that first rises gets the time to cross the graph.
      const hasRunLong =
        later - steps >= Math.min(gridSteps(task), 2 * levelsOf(costs.A).depth + 30);
      const isEndless = hasRunLong && steps > Math.max(5000, 20 * gridSteps(task));
      return isEndless || cost > (rival?.(later) ?? Infinity) || costs.isFactoringCheaper(cost);
    };
  }

  /** A definite plan. Its preconditioner is built for A or for −A, whichever is positive. */
  private *cg(
    name: string,
    reason: string,
    plan: Partial<Candidate>,
    options?: object,
  ): Plans<void> {
    if (!this.mayBeDefinite) return;
    const M = named(this.task, name, options, this.profile.sign);
    const setback = yield { method: "cg", ...M, reason, patience: FIRST_LOOK, ...plan };
    if (setback?.status === "indefinite-matrix") this.mayBeDefinite = false;
  }

  /** A plan without symmetry, whose preconditioner has about this many entries. */
  private general(
    M: Preconditioning,
    entries: number,
    reason: string,
    plan: Partial<Candidate>,
  ): Candidate {
    const { task, room } = this;
    const left = task.budget - Math.min(entries, room) * entryBytes(task.A.field);
    const isShort = task.A.rows >= LARGE && entries <= this.entries;
    return {
      ...(isShort ? { method: "bicgstab" } : withBasis(task, left)),
      ...general(M),
      reason,
      patience: FIRST_LOOK,
      ...plan,
    };
  }

  /** Whether the diagonal outweighs the rest of each column, as in I − αPᵀ for a Markov chain P. */
  private get hasDominantColumns(): boolean {
    const { scales, shift } = this.task.system;
    if (!scales || shift !== 0 || this.costs.A.isHermitian || this.profile.hasZeroDiagonal)
      return false;
    return scales.largestRatio(scales.columnSums, scales.diagonal) <= 1 + DOMINANT;
  }

  /** Bands and trees, whose complete factors cost far less than the levels of their graphs suggest. */
  private *withoutFill(): Plans<void> {
    const { costs, entries, room } = this;
    const { A } = costs;
    if (!this.mayBeDefinite || entries > Math.min(room, NARROW_BAND * A.rows)) return;
    const isBand = hasFullEnvelope(A);
    if (isBand) {
      const reason = "A may be definite, and its complete factors have no fill";
      yield* this.cg("incompleteCholesky", reason, { traits: { inverse: "close" } });
    }
    // The plans that follow are then compared with the exact cost of factoring.
    if (isBand || (entries <= TREE_LIKE * A.rows && this.profile.surplus < WELL_CONDITIONED))
      yield* between(costs.analysis());
  }

  /** jacobi, where its few steps may cost less than setting up anything better. */
  private *withDiagonal(): Plans<void> {
    const { task, costs, profile } = this;
    const { A } = costs;
    if (A.rows > this.room || profile.hasZeroDiagonal) return;
    const isDominant = profile.dominance <= DOMINANT || this.hasDominantColumns;
    const { isShallow } = levelsOf(A);
    const isSuitable = this.mayBeDefinite || (!A.isHermitian && !profile.isIndefinite);
    const isPromising = isShallow || (profile.surplus >= WELL_CONDITIONED && !profile.hasWeakLinks);
    if (!isDominant && !(isSuitable && isPromising)) return;

    const reason = isDominant
      ? "A is strongly diagonally dominant"
      : isShallow
        ? "the graph of A has short paths between all rows"
        : "the diagonal of A carries enough weight that a few steps may do";
    const price = costs.price("jacobi");
    const next = costs.price(this.mayBeDefinite ? "incompleteCholesky" : "ilu");
    const step = (this.mayBeDefinite ? 1 : 2) * price.step;
    // The next plan starts again, so it must be clearly better.
    const isBeaten = this.against(
      { ...price, step },
      (later) => 1.5 * costs.total(next, INCOMPLETE_GAIN * Math.min(later, 200)),
    );
    const plan = {
      isBeaten,
      isProbe: !isDominant && !isShallow,
      patience: isDominant ? 4 * FIRST_LOOK : FIRST_LOOK,
    };
    if (this.mayBeDefinite) yield* this.cg("jacobi", reason, plan);
    else yield this.general(named(task, "jacobi"), A.rows, reason, plan);
  }

  /** Incomplete Cholesky and multigrid, in the order of their predicted cost. */
  private *definite(): Plans<void> {
    const { costs, profile, entries, room } = this;
    if (entries > room) return;
    const [incomplete, multigrid] = [costs.price("incompleteCholesky"), costs.price("amg")];
    const { likeSigned, isDiffusive, hasWeakLinks } = profile;
    const isScalar = likeSigned <= SCALAR_FIELD;
    const isIdeal = isDiffusive && likeSigned <= NEAR_M_MATRIX;
    const hasMultigrid = 3 * entries <= room && !levelsOf(costs.A).isShallow;
    const cycles = MULTIGRID_STEPS[isIdeal ? "ideal" : isScalar ? "scalar" : "vector"];
    const multigridCost = (): number => (hasMultigrid ? costs.total(multigrid, cycles) : Infinity);
    const incompleteCost = costs.total(incomplete, costs.incompleteSteps);
    const doubt = isScalar ? 1 : DOUBT;

    // Only multigrid and complete factors show the error in regions that weak links join.
    const needsMultigrid = hasMultigrid && isIdeal && hasWeakLinks;
    // On a scalar field that is no M-matrix, incomplete factors are often far better than expected.
    const isWorthTrying = isScalar && !isIdeal;
    if (
      !needsMultigrid &&
      (isWorthTrying ||
        (incompleteCost < CHEAP_TO_LEAVE * multigridCost() &&
          !(yield* this.isFactoringCheaper(incompleteCost, doubt))))
    ) {
      const reason = "A is symmetric with a diagonal of one sign, so it may be definite";
      yield* this.cg("incompleteCholesky", reason, {
        isBeaten: this.against(incomplete, () => 1.5 * multigridCost()),
      });
    }
    if (
      !hasMultigrid ||
      !this.mayBeDefinite ||
      (yield* this.isFactoringCheaper(multigridCost(), doubt))
    )
      return;
    const reason = "A is symmetric, may be definite, and is large enough for multigrid to pay";
    yield* this.cg("amg", reason, {
      isBeaten: this.against(multigrid),
      traits: { inverse: "close" },
    });
  }

  /** The cheap plans for a matrix that is nonsymmetric or indefinite. */
  private *indefinite(): Plans<void> {
    const { task, costs, profile, entries, room } = this;
    const { A } = costs;
    const isHard = A.isHermitian || profile.hasZeroDiagonal || profile.isIndefinite;
    const diagonal = costs.price("jacobi");
    const isFactored = isHard
      ? this.isFactoringCheaper(costs.total(diagonal, INDEFINITE_STEPS))
      : this.isFactoringCheaper(costs.price("ilu").setUp, 1 / CLEARLY);
    if (yield* isFactored) return;
    if (A.isHermitian && A.rows <= room) {
      const reason = "A is symmetric and indefinite, and a complete factorization would be costly";
      const M = named(task, "jacobi", { absolute: true });
      yield {
        method: "minres",
        ...M,
        reason,
        patience: FIRST_LOOK,
        isBeaten: this.against(diagonal),
      };
    } else if (!profile.hasZeroDiagonal && entries <= room) {
      const reason = "A is nonsymmetric, but has no zero on its diagonal";
      yield this.general(named(task, "ilu"), entries, reason, {
        isBeaten: this.against(costs.price("ilu")),
      });
    }
  }

  /** Incomplete factors with fill, where complete ones cost several times as much or do not fit. */
  private *withFill(): Plans<void> {
    const { task, costs, entries, room } = this;
    for (const [dropTolerance, fill] of [
      [1e-3, 5],
      [1e-5, 20],
    ]) {
      const maxFill = Math.min(fill, room / entries);
      const price = {
        setUp: FILL_COST * maxFill * entries,
        step: maxFill * costs.price("incompleteCholesky").step,
      };
      yield* between(costs.analysis());
      if (maxFill < 1 || costs.forecast < 4 * costs.total(price, 50)) return;
      const reason = `a complete factorization would be costly, so fill below ${dropTolerance.toExponential()} is dropped`;
      const options = { dropTolerance, maxFill, ordering: "rcm" };
      const plan = { isBeaten: this.against(price), patience: 4 * FIRST_LOOK };
      yield* this.cg("incompleteCholesky", reason, plan, { ...options, equilibrate: true });
      if (!this.mayBeDefinite)
        yield this.general(named(task, "ilu", options), maxFill * entries, reason, plan);
      if (maxFill < fill) return;
    }
  }
}

/** The plans for a square matrix whose entries are known. */
export function* entryPlans(task: Task): Plans {
  if (task.A.rows <= TINY && 16 * task.A.rows ** 2 <= task.budget) yield tinyPlan(task);
  // The inspection remembers what each of these passes finds.
  const { A } = new Costs(task);
  const passes = [
    () => A.isHermitian,
    () => profileOf(A),
    () => A.rows > SMALL_ORDER && levelsOf(A),
  ];
  for (const [k, pass] of passes.entries()) {
    yield* pauseIfLarge(task.system, "inspecting", k / passes.length);
    pass();
  }
  return yield* new EntryRules(task).plans();
}
