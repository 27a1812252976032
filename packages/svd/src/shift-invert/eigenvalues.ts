// Shift-invert, after Ericsson and Ruhe (1980) and Grimes, Lewis and Simon (1994): Lanczos's process on
// (K − σM)⁻¹M in the inner product of M. Its eigenvalues are θ = 1/(λ − σ), with the same vectors.
import type { RitzPair, SpectralContext, SpectralIteration, Vector } from "@krylov/core";
import { ABANDONED, orthonormalize } from "@krylov/core/internal";
import type { SearchOutcome, SpectralSession, Supervisor, Work } from "@krylov/core/internal";
import type { Analysis } from "@krylov/direct/internal";
import { fusedOperator } from "../shared/fused-operator.js";
import { search } from "../shared/search/search.js";
import { takeCensus } from "./inertia.js";
import type { Census, Target } from "./inertia.js";
import type { Pencil } from "./pencil.js";
import { countBelow, inverseNearer } from "./shifts.js";
import type { Inverse } from "./shifts.js";
import { invertedTask } from "./transformed.js";

/** What a search by shift-invert works with. */
export interface Setting {
  readonly session: SpectralSession;
  readonly pencil: Pencil;
  readonly analysis: Analysis;
  /** The bytes that the basis may take. */
  readonly basisBudget: number;
  /** A second factorization fits beside the first, to move the shift or to count the values. */
  readonly hasRoom: boolean;
  /** What a factorization costs, in steps. */
  readonly stepsPerFactorization: number;
}

/** One search for the values nearest to a shift. */
export class ShiftInvert {
  inverse: Inverse;
  /** Inertia has shown that no value was missed. */
  isProved = false;
  private readonly setting: Setting;
  private readonly context: SpectralContext;
  private readonly target: Target;
  private readonly image: Vector;
  /** The factors that the search is about to move to. */
  private nearer?: Inverse;

  constructor(setting: Setting, context: SpectralContext, inverse: Inverse) {
    this.setting = setting;
    this.context = context;
    this.inverse = inverse;
    const { shift } = setting.session.standard;
    this.target = {
      sign: inverse.sign,
      centre: shift ?? inverse.shift,
      isInterior: shift !== undefined,
    };
    this.image = context.range.create();
  }

  /** Finds the pairs, and makes sure that none was missed. */
  *run(): Work<SearchOutcome> {
    const { session, hasRoom } = this.setting;
    const { verify } = this.context;
    let outcome = yield* this.march();
    let census: Census | undefined;
    let found = 0;
    let isNew = true;
    while (verify && hasRoom && !outcome.ending && isNew) {
      const holds = (): boolean =>
        census !== undefined && census.least <= found && found <= census.most;
      if (!holds()) {
        const { radius } = (census = yield* this.count(outcome.pairs));
        found = outcome.pairs.filter((pair) => this.distanceOf(pair) < radius).length;
      }
      this.isProved = holds();
      if (this.isProved) return this.withEvidence({ ...outcome, margin: census?.margin });
      // Deflated passes find the missed values. If they find none, rounding has spoilt the count.
      const before = new Set(outcome.pairs.map(({ right }) => right));
      outcome = yield* session.follow(this.iterate(outcome.pairs, true));
      const added = outcome.pairs.filter(({ right }) => !before.has(right));
      found += added.filter((pair) => this.distanceOf(pair) < (census?.radius ?? 0)).length;
      isNew = added.length > 0;
    }
    return this.withEvidence(outcome);
  }

  /**
   * One step of inverse iteration. It removes what rounding has left in the vectors along far larger
   * values, and gives the unknowns without mass their entries.
   */
  polish({ pairs }: SearchOutcome): void {
    const { space, mass } = this.context;
    const nearestFirst = [...pairs].sort((a, b) => this.distanceOf(a) - this.distanceOf(b));
    const vectors = nearestFirst.flatMap(({ right }) => right ?? []);
    for (const x of nearestFirst.flatMap((pair) =>
      this.isPassed(pair) ? [] : (pair.right ?? []),
    )) {
      if (mass) mass.apply(x, this.image);
      else space.copy(this.image, x);
      this.inverse.factors.apply(this.image, x);
    }
    orthonormalize(space, vectors);
  }

  /** The first search, during which the shift may move towards the values. */
  private *march(): Work<SearchOutcome> {
    const { session, hasRoom } = this.setting;
    for (let { known } = this.context; ;) {
      const search = this.iterate(known, this.context.verify && !hasRoom);
      const outcome = yield* session.follow(search, this.shiftMover());
      const { nearer } = this;
      if (outcome.ending !== ABANDONED || !nearer) return outcome;
      // The values that the new shift passes are found first, with the old factors.
      const passed = countBelow(nearer.factors);
      const lower = passed > 0 && (yield* session.follow(this.iterate(known, true, passed)));
      if (lower) {
        this.polish(lower);
        known = lower.pairs;
      }
      const isComplete =
        known.filter(({ value }) => nearer.sign * value < nearer.shift).length === passed;
      (isComplete ? this.inverse : nearer).factors.release();
      if (lower && lower.ending) return lower;
      if (!isComplete) return yield* session.follow(this.iterate(known, false));
      this.inverse = nearer;
    }
  }

  private distanceOf({ value }: RitzPair): number {
    return Math.abs(this.target.sign * value - this.target.centre);
  }

  /** Whether the shift has moved past this pair. */
  private isPassed({ value }: RitzPair): boolean {
    return !this.target.isInterior && this.target.sign * value < this.inverse.shift;
  }

  /** y = (sign·K − σM)⁻¹·M·x. A careful run adds a step of iterative refinement. */
  private apply(x: Vector, y: Vector, { sign, shift, factors }: Inverse): void {
    const { A, range, careful } = this.context;
    const { mass } = this.setting.pencil.problem;
    mass?.apply(x, this.image);
    const b = mass ? this.image : x;
    factors.apply(b, y);
    if (careful) {
      const [r, z] = [range.create(), range.create()];
      mass?.apply(y, z);
      A.applyAdd(y, r, -sign, 1, b); // r = b − sign·K·y
      range.axpy(r, shift, mass ? z : y);
      factors.apply(r, z);
      range.axpy(y, 1, z);
      range.release(r, z);
    }
    mass?.dropMassless(y);
  }

  private *iterate(
    known: readonly RitzPair[],
    verify: boolean,
    count: number = this.context.count,
  ): SpectralIteration<SearchOutcome> {
    const { context, inverse } = this;
    const { space, rtol, seed } = context;
    const { pencil, basisBudget } = this.setting;
    const { sign, shift } = inverse;
    const operator = fusedOperator(space, (x, y) => this.apply(x, y, inverse));
    // A start in the range of the operator has no part along the far larger values.
    const [random, start] = [space.create(), space.create()];
    space.randomize(random, seed);
    if (known.length < count) this.apply(context.start ?? random, start, inverse);
    const allowed = (distance: number): number => {
      const value = shift + distance;
      const own = Math.min(
        10 * rtol * Math.abs(value),
        context.tolerance(pencil.problem.norm, value),
      );
      return Math.max(own, (Number.EPSILON * pencil.scale) / 4);
    };
    const outcome = yield* search({
      ...invertedTask(context, [{ space, operator }], basisBudget, allowed),
      ...(this.target.isInterior && { which: "magnitude", nonnegative: false }),
      ...{ count, verify, start, isDeflated: known.length > 0 },
      known: known.map((pair) => ({
        ...pair,
        // A value that the shift has passed outranks all others.
        value: this.isPassed(pair)
          ? Number.MAX_VALUE
          : 1 / (sign * pair.value - shift || Number.EPSILON * pencil.scale),
        residual: 0,
      })),
      present: ({ value: theta, residual, right }) =>
        known.find((pair) => right && pair.right === right) ?? {
          value: sign * (shift + 1 / (theta || Number.EPSILON / pencil.scale)),
          residual: residual / (theta * theta || 1),
          right,
        },
    });
    space.release(random, start);
    const furthest = Math.max(
      0,
      ...outcome.pairs.map((pair) =>
        this.isPassed(pair) ? 0 : Math.abs(sign * pair.value - shift),
      ),
    );
    return { ...outcome, norm: 0, margin: outcome.margin && outcome.margin * furthest ** 2 };
  }

  /** Moves a shift of our own choice nearer to the values, once the steps have cost what that would. */
  private shiftMover(): Supervisor | undefined {
    const { pencil, analysis, hasRoom, stepsPerFactorization } = this.setting;
    if (this.target.isInterior || !hasRoom) return undefined;
    const { count } = this.context;
    let due = Math.ceil(Math.max(count + 6, stepsPerFactorization));
    let earlier: Float64Array | undefined;
    return (steps, estimate) => {
      if (steps < due) return false;
      due = Math.ceil(1.5 * due);
      const before = earlier;
      const estimates = estimate()
        .values.map((value) => this.target.sign * value)
        .sort();
      earlier = estimates.length === count ? estimates : undefined;
      // Passing values means finding them once more, which pays only in a long search.
      const mayPass = steps > 4 * count + 80;
      return (
        !!earlier &&
        !!before &&
        this.moveTo(inverseNearer(pencil, analysis, this.inverse, earlier, before, mayPass))
      );
    };
  }

  private *moveTo(factoring: Work<Inverse | undefined>): Work<boolean> {
    this.nearer = yield* factoring;
    return this.nearer !== undefined;
  }

  private count(pairs: readonly RitzPair[]): Work<Census> {
    const { pencil, analysis } = this.setting;
    const distances = pairs.map((pair) => this.distanceOf(pair));
    const { value, residual, right } = pairs[distances.indexOf(Math.max(...distances))];
    const magnitude = (right && pencil.problem.magnitude?.(right, right)) ?? 0;
    const rounding = 16 * Number.EPSILON * (magnitude + Math.abs(this.target.centre));
    const resolution = Math.max(
      Math.min(40 * this.context.rtol, 1e-3) * Math.abs(value),
      4 * residual,
      rounding,
    );
    return takeCensus(pencil, analysis, this.target, distances, resolution);
  }

  private withEvidence(outcome: SearchOutcome): SearchOutcome {
    const { sign, shift, factors } = this.inverse;
    return {
      ...outcome,
      inverse: { shift: sign * shift, solve: ([r], [z]) => factors.apply(r, z) },
    };
  }
}
