import type { Step, Work } from "@krylov/core";
import type { Pace } from "@krylov/core/internal";
import type { Candidate } from "./plan.js";

/**
 * cg often gains little until it has done a quarter of its steps. So a run that shows no end yet is
 * expected to need this many times its steps so far. The other methods may never end, and get twice that.
 */
const PLATEAU = 4;
/** A residual that has grown by this factor is not on a plateau. */
const DIVERGING = 1e6;
/** A plan is compared with the others once in so many steps. */
const INTERVAL = 4;

/** Predicts the steps that a plan has left, and gives it up when another would be cheaper. */
export class PlanPace implements Pace {
  /** The factor by which the first pass had to lower the residual. */
  distance = 1;
  private steps = 0;
  private readonly plan: Pick<Candidate, "patience" | "isBeaten" | "isProbe">;
  private readonly stepLimit?: (distance: number) => number;
  /** For each step of this pass, the least distance so far and the fall in the squared energy error. */
  private least: number[] = [];
  private decrements: number[] = [];

  /** @param stepLimit The most steps to allow for a distance. */
  constructor(plan: PlanPace["plan"], stepLimit?: PlanPace["stepLimit"]) {
    this.plan = plan;
    this.stepLimit = stepLimit;
  }

  restart(distance: number): void {
    if (this.least.length === 0) this.distance = distance;
    this.least = [distance];
    this.decrements = [];
  }

  isTooSlow({ decrement }: Step, distance: number): boolean | Work<boolean> {
    const { least } = this;
    const { patience = Infinity, isBeaten, isProbe } = this.plan;
    const steps = ++this.steps;
    if (this.stepLimit && steps > this.stepLimit(this.distance)) return true;
    if (patience === Infinity) return false;
    least.push(Math.min(distance, least[least.length - 1]));
    if (decrement !== undefined) this.decrements.push(decrement);
    if (steps < patience || least.length <= Math.min(patience, 2 * INTERVAL)) return false;
    if (!isBeaten) return this.stepsLeft(distance) > patience;
    if ((steps - patience) % INTERVAL > 0) return false;
    const hasHope = !isProbe && (decrement !== undefined || distance < DIVERGING * least[0]);
    const left = Math.min(
      this.stepsLeft(distance),
      hasHope ? (decrement === undefined ? 2 : 1) * PLATEAU * steps : 1e9,
    );
    return isBeaten(left, steps + left);
  }

  /** The factor by which the later half of the pass lowered the residual. */
  recentGain(): number {
    const { least } = this;
    return least[least.length >> 1] / least[least.length - 1] || 1;
  }

  /**
   * Extrapolates the later half of the pass. The residual of cg may stay above its start for long while
   * its energy error falls, so there the rate at which the decrements shrink counts too.
   */
  private stepsLeft(given: number): number {
    const { least, decrements } = this;
    // A tolerance of zero asks for all that rounding allows.
    const distance = Math.min(given, 1 / Number.EPSILON);
    const fall = Math.log(this.recentGain()) / (least.length / 2);
    const byResidual =
      fall > 0 ? Math.log(Math.min(least[least.length - 1], distance)) / fall : Infinity;
    const quarter = decrements.length >> 2;
    const sum = (back: number): number => {
      let total = 0;
      for (let k = 0; k < quarter; k++) total += decrements[decrements.length - back + k];
      return total;
    };
    const rate = Math.log(sum(2 * quarter) / sum(quarter)) / (2 * quarter);
    return Math.min(byResidual, rate > 0 ? Math.log(distance) / rate : Infinity);
  }
}
