import type { Ending, NonlinearContext, NonlinearPoint, Vector } from "@krylov/core";
import { searchWolfe } from "./wolfe.js";
import type { Sample, SearchOutcome, WolfeConditions } from "./wolfe.js";

const ENDINGS: Record<Exclude<SearchOutcome, "found">, Ending> = {
  unbounded: {
    status: "non-finite",
    message:
      "f fell at every step tried, however long: it seems to be unbounded below. If it is not, test the gradient with checkGradient.",
  },
  blocked: {
    status: "non-finite",
    message:
      "f falls right up to where it is NaN or infinite: it is unbounded below, or least at the edge of its domain.",
  },
  failed: { status: "stagnation" },
};

/** A failed search may be the fault of its direction, so a few in a row are forgiven if they gain. */
const MAX_FAILURES = 4;
/** A value below this, next to one that is not finite, has met overflow and not the edge of a domain. */
const ABYSS = -1e150;

/** Moves a method's point along its directions. */
export class LineWalker {
  /** The present point. */
  point: NonlinearPoint;
  /** The last trial; after a move, the point that was left. */
  other: NonlinearPoint;
  private readonly context: NonlinearContext;
  private readonly firstSize: number;
  private failures = 0;
  /** A search has failed, so f may have far fewer digits than a double: from cancellation, or single precision. */
  private isNoisy = false;

  constructor(context: NonlinearContext) {
    this.context = context;
    this.point = context.start;
    this.firstSize = Math.abs(context.start.value);
    this.other = context.createPoint();
  }

  /** A step along p of unit length, or longer if x is so large that it would be lost. */
  unitStep(p: Vector): number {
    const { space } = this.context;
    return Math.max(1, 1e-6 * space.norm(this.point.x)) / space.norm(p);
  }

  /** Evaluates at x + step·p, into `other`. */
  sample(p: Vector, step: number): Sample {
    const { space, evaluate } = this.context;
    space.combine(this.other.x, 1, this.point.x, step, p); // the trial point x + step·p
    const slope = evaluate(this.other) ? space.dot(this.other.gradient, p) : NaN;
    return { step, value: this.other.value, slope };
  }

  /** Moves to the last trial. */
  accept(): void {
    [this.point, this.other] = [this.other, this.point];
  }

  /**
   * Searches along p and moves. Without `found` the method must start afresh along the gradient, from
   * wherever `step` has led; if that is of no use either, it gets an ending.
   *
   * @param isFresh p is such a start.
   * @param first The first step to try, or the last trial if that is to serve as it.
   */
  search(
    p: Vector,
    slope: number,
    first: number | Sample,
    conditions: WolfeConditions,
    isFresh: boolean,
  ): Ending | { step: number; found: boolean } {
    let last = typeof first === "number" ? undefined : first;
    const phi = (step: number): Sample =>
      last?.step === step ? last : (last = this.sample(p, step));
    const origin = { step: 0, value: this.point.value, slope };
    const firstStep = typeof first === "number" ? first : first.step;
    const attempt = (): ReturnType<typeof searchWolfe> => {
      const noise = this.isNoisy ? 1e-6 * Math.abs(origin.value) + 1e-12 * this.firstSize : 0;
      return searchWolfe(phi, origin, firstStep, conditions, noise);
    };
    let { sample, outcome } = attempt();
    if (outcome === "failed" && !this.isNoisy && this.context.hasValue) {
      this.isNoisy = true;
      ({ sample, outcome } = attempt());
    }
    this.failures = outcome === "found" ? 0 : this.failures + 1;
    const hasGained = outcome === "found" || sample.value < origin.value;
    if (outcome !== "found") {
      const isEndless = outcome === "unbounded" || (outcome === "blocked" && sample.value < ABYSS);
      if (isEndless || this.failures > MAX_FAILURES || (isFresh && !hasGained))
        return ENDINGS[outcome];
    }
    if (!hasGained) return { step: 0, found: false };
    phi(sample.step);
    this.accept();
    return { step: sample.step, found: outcome === "found" };
  }
}
