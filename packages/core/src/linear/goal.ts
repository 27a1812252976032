import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { ErrorNorm, Step } from "./method.js";

/** The norms by which an iterate is judged: recomputed by the driver, or a method's estimates. */
export type Norms = Pick<Step, "residualNorm" | "normalResidualNorm">;

/** An iterate with its true residual. */
export interface Point extends Norms {
  readonly x: Vector;
  readonly r: Vector;
  /** How many times too large its norms are. At most 1 means converged. */
  readonly distance: number;
  /** x has blown up, whatever its norms say. */
  readonly isWild?: boolean;
}

/** The problem that a method is given in order to improve a point. */
export interface Correction {
  readonly A: SpaceOperator;
  readonly b: Vector;
  readonly damp: number;
}

/** What converged means for one problem, in the driver's scaled units. */
export interface Goal {
  readonly bNorm: number;
  /** The residual norm that is small enough. */
  readonly target: number;
  /** Recomputes the residual of x, which is zero if `isZero`. */
  measure(x: Vector, isZero: boolean): Point;
  /** As {@link Point.distance}, for a method's estimates. */
  distance(estimates: Norms): number;
  /** Whether the estimates have fallen so far since `start` that only rounding is left in them. */
  isSpent(estimates: Norms, start: Norms): boolean;
  /** For a fit, the estimate of ‖Aᴴr‖ over its rounding level. */
  level?(estimates: Norms): number;
  /** Above 1 if `next` is the better point: by what factor it is. */
  gain(previous: Point, next: Point): number;
  correction(point: Point, isZero: boolean): Correction;
  solutionNorm(point: Point, norm: ErrorNorm): number;
}

/** The part of a goal's data that every kind of problem has. */
export interface GoalData {
  readonly A: SpaceOperator;
  /** Spaces whose vectors last as long as the solve. */
  readonly domain: VectorSpace;
  readonly range: VectorSpace;
  readonly b: Vector;
  readonly bNorm: number;
  readonly target: number;
}

/** size/limit, such that the result is at most 1 exactly if size ≤ limit. */
export function ratio(size: number, limit: number): number {
  if (size <= limit) return size === 0 ? 0 : size / limit;
  return Math.max(size / limit, 1 + Number.EPSILON);
}

/** ‖b − A·x‖ ≤ target */
export function residualGoal({ A, domain, range, b, bNorm, target }: GoalData): Goal {
  return {
    bNorm,
    target,
    measure(x, isZero) {
      const r = range.from(b);
      const residualNorm = isZero ? bNorm : A.applyNorm(x, r, -1, 1, b);
      return { x, r, residualNorm, distance: ratio(residualNorm, target) };
    },
    distance: (estimates) => ratio(estimates.residualNorm, target),
    isSpent: (estimates, start) =>
      estimates.residualNorm <= (Number.EPSILON / 8) * start.residualNorm,
    gain: (previous, next) => previous.residualNorm / next.residualNorm,
    correction: ({ r }) => ({ A, b: r, damp: 0 }),
    solutionNorm({ x, r }, norm) {
      if (norm === "euclidean") return domain.norm(x);
      const Ax = range.create();
      const squares = range.combineDot(Ax, 1, b, -1, r, norm === "energy" ? x : Ax);
      range.release(Ax);
      return Math.sqrt(Math.abs(squares));
    },
  };
}
