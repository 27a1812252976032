// What a method tells the driver.
import type { Status } from "../driver/run.js";
import type { Vector } from "../space/vector-space.js";

/** The norm in which an error x − x* is measured: ‖e‖₂, √(eᴴAe), ‖A·e‖₂, or √(eᴴMe) for the preconditioner M. */
export type ErrorNorm = "euclidean" | "energy" | "range" | "preconditioner";

/** A method's knowledge of its error, in its `errorNorm`. */
export interface StepError {
  /** The figure to stop on: an upper bound, or an estimate that leans high. */
  readonly value: number;
  readonly kind: "bound" | "estimate";
  readonly lowerBound?: number;
  /** The norm of the method's x, roughly. */
  readonly solutionNorm: number;
  /** In place of the method's `errorNorm`. The driver then trusts `solutionNorm`, in a run from zero. */
  readonly norm?: "preconditioner";
}

/** What a method yields after each step. */
export interface Step {
  /** ‖b − A·x‖₂ by recurrence, or something that falls in proportion to it. */
  readonly residualNorm: number;
  /** ‖Aᴴ(b − A·x)‖₂ likewise, from a least-squares method. */
  readonly normalResidualNorm?: number;
  /** Writes the present iterate to `out`, for a method that does not keep `x` up to date. */
  readonly solution?: (out: Vector) => void;
  /** By how much this step lowered the squared error. The driver estimates the error from these. */
  readonly decrement?: number;
  /** The method's own figure, in place of `decrement`. */
  readonly error?: StepError;
}

/** Why a method cannot go on. Whatever it says, the driver first tests the iterate. */
export interface Ending {
  readonly status: Exclude<Status, "converged">;
  /** What happened, and what to try. */
  readonly message?: string;
  /** A restart from the true residual may cure it. */
  readonly curable?: boolean;
  /** The method's estimate of the noise in b. As with the caller's `noiseNorm`, a residual within it has converged. */
  readonly noiseNorm?: number;
}

/** A recurrence. Returning nothing means that its space is exhausted: test x, and restart if need be. */
export type Iteration = Generator<Step, Ending | undefined, undefined>;
