import type { OperatorFunction } from "../operator/types.js";
import type { Evaluator } from "./evaluator.js";
import type { NonlinearPoint } from "./method.js";
import { Units } from "./units.js";

/** The units are measured after this many steps, and again whenever the count has doubled. */
const FIRST_LOOK = 50;
/** Units that have moved against each other by more than this are worth a fresh start. */
const UNEVEN = 100;

/** The share of each unknown by which a Newton step along it may still move it. */
const SETTLED = 1e-7;
const NEAR = 1e-3;

/** What the automatic call may do with the units of the unknowns. */
export interface RescalingRights {
  /** Demand a small gradient in those units too. */
  readonly tests: boolean;
  /** Precondition the method by them. */
  readonly preconditions: boolean;
}

/** Decides when the automatic call measures the units, and when it starts again in new ones. */
export class Rescaling {
  private readonly units: Units;
  private readonly rights: RescalingRights;
  /** The units in which the method runs. */
  private adopted: Float64Array;
  private lastLook = -1;
  private lastStart = -1;

  constructor(evaluator: Evaluator, start: NonlinearPoint, rights: RescalingRights) {
    this.units = new Units(evaluator, start);
    this.rights = rights;
    this.adopted = this.units.sizes.slice();
  }

  /** The scaled test. Old units can only fail a point: a pass is confirmed with new ones. */
  accepts(point: NonlinearPoint, iteration: number): boolean {
    const { units } = this;
    if (!this.rights.tests || point.gradient.every((entry) => entry === 0)) return true;
    if (units.isKnown && !units.isSettled(point, SETTLED)) return false;
    this.look(point, iteration);
    return !units.isKnown || units.isSettled(point, SETTLED);
  }

  /** A loose form of the scaled test, for an f with few digits. */
  isNear(point: NonlinearPoint): boolean {
    return this.units.isSettled(point, NEAR);
  }

  /** The preconditioner D² to start again with, if the units have changed enough. */
  change(point: NonlinearPoint, iteration: number, isStuck: boolean): OperatorFunction | undefined {
    const { tests, preconditions } = this.rights;
    const isDue = isStuck || iteration >= Math.max(FIRST_LOOK, 2 * this.lastLook);
    if (isDue && (tests || preconditions)) this.look(point, iteration);
    if (!preconditions || this.lastLook !== iteration || this.lastStart === iteration)
      return undefined;
    const sizes = this.units.sizes.slice();
    const moves = sizes.map((size, j) => size / this.adopted[j]).sort();
    if (!(moves[moves.length - 1] > UNEVEN * moves[0])) return undefined;
    this.adopted = sizes;
    this.lastStart = iteration;
    return (g, z) => sizes.forEach((size, j) => (z[j] = size * (size * g[j])));
  }

  private look(point: NonlinearPoint, iteration: number): void {
    if (this.lastLook !== iteration) this.units.measure(point);
    this.lastLook = iteration;
  }
}
