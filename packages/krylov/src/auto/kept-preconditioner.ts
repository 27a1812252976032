import { Arena } from "@krylov/core";
import type { OperatorLike, Work } from "@krylov/core";
import { awaited } from "@krylov/core/internal";
import type { Recipe } from "./plan.js";

/** A refresh that costs no more than this many steps is always made. */
const CHEAP = 3;

/**
 * A preconditioner with its memory. When the values of A change, it stays in use until the steps that
 * this has added would have paid for a refresh.
 */
export class KeptPreconditioner {
  /** Absent until it is built. */
  M?: OperatorLike;
  /** Counts its set-ups, so that a plan can tell when to attach it again. */
  version = 0;
  /** It was set up for earlier values of A. */
  isOutdated = false;
  private readonly recipe: Recipe;
  private readonly home: Arena;
  /** The steps for each factor e in the residual, when it was last up to date. */
  private rate?: number;
  private addedSteps = 0;

  constructor(recipe: Recipe, backend: Arena["backend"]) {
    this.recipe = recipe;
    this.home = new Arena(backend);
  }

  /** Builds it if it is missing, and refreshes it if that is due or `now` is set. */
  *prepare(now: boolean = false): Work<void> {
    const { M } = this;
    const { build, refresh } = this.recipe;
    if (!build || (M && !(this.isOutdated && (now || this.allowance <= 0)))) return;
    // An abandoned or failed set-up leaves nothing that could be used.
    this.M = undefined;
    this.isOutdated = false;
    this.addedSteps = 0;
    this.version++;
    if (M && refresh) yield* refresh(M);
    else this.home.dispose();
    this.M = M && refresh ? M : yield* awaited(build(this.home));
  }

  /** The most steps that it may take to lower the residual by a factor before a refresh is cheaper. */
  stepLimit(distance: number): number {
    return this.expectedSteps(distance) + this.allowance;
  }

  /** Notes that it lowered the residual by a factor in so many steps. */
  record(distance: number, steps: number): void {
    if (this.isOutdated) this.addedSteps += Math.max(0, steps - this.expectedSteps(distance));
    else if (steps > 0) this.rate = distance > 1 ? steps / Math.log(distance) : 0;
  }

  /** A has new values. With another pattern, all that was built from A is void. */
  outdate(keptPattern: boolean): void {
    if (!this.recipe.refresh) return;
    this.isOutdated = this.M !== undefined;
    if (!keptPattern) this.dispose();
  }

  dispose(): void {
    this.M = this.rate = undefined;
    this.isOutdated = false;
    this.home.dispose();
  }

  private expectedSteps(distance: number): number {
    return Math.max(1, Math.ceil((this.rate ?? 0) * Math.log(Math.min(distance, 1e16))));
  }

  /** The further steps that being outdated may still add. */
  private get allowance(): number {
    const cost = (this.M && this.recipe.refreshSteps?.(this.M)) ?? 0;
    return cost <= CHEAP || this.rate === undefined ? 0 : cost - this.addedSteps;
  }
}
