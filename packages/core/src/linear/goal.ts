import type { Arena } from "@krylov/kernels";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Checkpoint } from "./checkpoint.js";
import type { Settings } from "./options.js";
import type { Planning } from "./planning.js";
import type { ErrorNorm, Step } from "./step.js";
import type { SystemData } from "./system-data.js";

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
  /** The relative residual in units that the caller's choice does not affect, if the entries are known. */
  readonly scaledResidual?: number;
  /** Only rounding keeps it from passing, so it counts as converged if it cannot be improved. */
  readonly isAcceptable?: boolean;
}

/** An earlier iterate of a long run, and the factor by which the running residual norm has fallen since. */
export interface Approach {
  readonly x: Vector;
  readonly fall: number;
}

/** The problem that a method is given in order to improve a point. */
export interface Correction {
  readonly A: SpaceOperator;
  readonly b: Vector;
  readonly damp: number;
  /** In place of the preconditioner. */
  readonly M?: SpaceOperator;
  /** ‖b‖, if that is not the residual norm of the point. */
  readonly bNorm?: number;
  /** The running residual norm at which to measure, in place of {@link Goal.distance}. */
  readonly target?: number;
}

/** What converged means for one problem, in the driver's scaled units. */
export interface Goal {
  readonly bNorm: number;
  /** The residual norm that is small enough. */
  readonly target: number;
  /** Recomputes the residual of x, which is zero if `isZero`. */
  measure(x: Vector, isZero: boolean, approach?: Approach): Point;
  /** Whether `measure` makes use of an {@link Approach}. */
  readonly watchesApproach?: boolean;
  /** As {@link Point.distance}, for a method's estimates. */
  distance(estimates: Norms): number;
  /** Whether the estimates have fallen so far since `start` that only rounding is left in them. */
  isSpent(estimates: Norms, start: Norms): boolean;
  /** For a fit, a new watch over one run of its method. */
  checkpoint?(): Checkpoint;
  /** Above 1 if `next` is the better point: by what factor it is. */
  gain(previous: Point, next: Point): number;
  /** @param arena For vectors that last as long as the method runs on this correction. */
  correction(point: Point, isZero: boolean, arena: Arena): Correction;
  solutionNorm(point: Point, norm: ErrorNorm): number;
  /** Writes the whole correction for the residual r, if the goal has factors that give it. */
  invert?(r: Vector, out: Vector): void;
  /** What the result should say of a point that has converged. */
  remarks?(point: Point): Remarks;
}

/** Additions to a result. */
export interface Remarks {
  /** A sentence for the message. */
  readonly note?: string;
  /** Why x may be wrong, and what to do. It also goes into `details`. */
  readonly warning?: string;
  readonly rank?: number;
}

/** The part of a goal's data that every kind of problem has. */
export interface GoalData {
  readonly A: SpaceOperator;
  /** Spaces whose vectors last as long as the solve. */
  readonly domain: VectorSpace;
  readonly range: VectorSpace;
  readonly b: Vector;
  readonly bNorm: number;
  /** max(rtol·‖b‖, atol) */
  readonly target: number;
  readonly rtol: number;
  readonly atol: number;
  /** The matrix as it was prepared, and the options as the caller gave them. */
  readonly system: SystemData;
  readonly settings: Settings;
  readonly M?: SpaceOperator;
  readonly traits: Traits;
  readonly planning?: Planning;
}

/** What the automatic choice knows of a plan beyond its method and preconditioner. */
export interface Traits {
  /** M is a complete factorization, or multigrid. Either way M⁻¹r is close to the error of x. */
  readonly inverse?: "complete" | "close";
  /** Some region of A hangs on entries of this share of their rows, so its error exceeds its residual that much. */
  readonly weakestLink?: number;
  /** The method may be given a system whose rows are scaled, although that spoils any symmetry. */
  readonly takesRowWeights?: boolean;
  /** For a fit: M comes from a complete factorization. */
  readonly normal?: NormalFactors;
  /** For a fit: the rank of A, and what the result must warn of. */
  readonly rank?: number;
  readonly caveat?: string;
}

/** What a complete factorization tells of a fit, in the driver's units. */
export interface NormalFactors {
  /** Writes (AᴴA)⁺·g, where g = Aᴴr and A has the damping in it. Absent if the factors are those of AAᴴ. */
  solve?(g: Vector, out: Vector, r: Vector): void;
  /** By how much that magnifies the rounding of Aᴴr, as a change of A·x relative to ‖r‖. */
  readonly condition: number;
}

/** size/limit, such that the result is at most 1 exactly if size ≤ limit. */
export function ratio(size: number, limit: number): number {
  if (size <= limit) return size === 0 ? 0 : size / limit;
  return Math.max(size / limit, 1 + Number.EPSILON);
}

/** ‖b − A·x‖ ≤ target */
export function residualGoal(
  data: Pick<GoalData, "A" | "domain" | "range" | "b" | "bNorm" | "target">,
): Goal {
  const { A, domain, range, b, bNorm, target } = data;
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
