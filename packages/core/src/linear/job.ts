import type { Monitor } from "../driver/monitor.js";
import type { Work } from "../driver/run.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { ErrorWatch } from "./error-watch.js";
import type { Goal, Point } from "./goal.js";
import type { MethodContext } from "./method.js";
import type { Ending, ErrorNorm, Iteration, Step } from "./step.js";

/** The part of a method's context that changes with each restart. */
export type PassContext = Pick<
  MethodContext,
  "space" | "range" | "A" | "M" | "b" | "bNorm" | "x" | "damp" | "target" | "restarts"
>;

/** Judges whether a method is worth running further. */
export interface Pace {
  /** The method starts afresh, and must lower its residual norm by this factor. */
  restart(distance: number): void;
  /**
   * Whether to give the method up after this step. Finding out may be work of its own.
   *
   * @param distance The factor by which the residual norm has yet to fall.
   */
  isTooSlow(step: Step, distance: number): boolean | Work<boolean>;
}

/** One method's run on one right-hand side, in scaled units. */
export interface Job {
  readonly goal: Goal;
  readonly domain: VectorSpace;
  readonly monitor: Monitor;
  /** The monitor's count of steps at which this method must end. */
  readonly limit: number;
  readonly pace?: Pace;
  /** The residual need not vanish: the steps drive ‖Aᴴr‖ to zero. */
  readonly fits: boolean;
  /** The method must run once even if the start passes. */
  readonly hasOwnGoal?: boolean;
  /** Whether the method can take a true residual for its right-hand side. */
  readonly canRestart: boolean;
  readonly errors?: { readonly watch: ErrorWatch; readonly norm: ErrorNorm };
  /** Improves a point with complete factors alone, if there are any. */
  readonly refine?: (job: Job, start: Point) => Work<Point>;
  /** Starts the method on a problem that is 2^exponent times smaller than the goal's. */
  begin(context: PassContext, exponent: number): Iteration;
  /** Rounds x to what the caller's units can hold. */
  representable(x: Vector): void;
  /** A residual norm in the caller's units. */
  reportNorm(norm: number): number;
  /** A copy of x in the caller's units. */
  reportVector(x: Vector): Float64Array;
}

/** The point to return. Without an `ending` it has converged. */
export interface Outcome {
  readonly point: Point;
  readonly ending?: Ending;
  /** It converged by the estimate of its error. */
  readonly byEstimate?: boolean;
  /** It converged by the method's estimate of the noise, and this is what the method says of that. */
  readonly byNoise?: string;
}

/** Why the job may take no further step, if that is so. */
export function interruptionOf({ monitor, limit }: Job): Ending | undefined {
  const status = monitor.interruption() ?? (monitor.iterations >= limit && "max-iterations");
  return status ? { status } : undefined;
}
