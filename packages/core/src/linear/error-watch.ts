import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { adaptiveErrorEstimator } from "./error-estimator.js";
import type { ErrorEstimator } from "./error-estimator.js";
import type { Point } from "./goal.js";
import type { ErrorNorm, Step, StepError } from "./step.js";

/** A residual that falls by this factor in one step tells that the Krylov space has run out. */
const COLLAPSE = 1e-4;

/**
 * A lower bound on √(xᴴMx), from M⁻¹ alone: |zᴴx|/√(zᴴM⁻¹z) for any z. It is exact for z = M·x, for
 * which x itself and AᴴA·x stand in.
 */
export function leastMetricNorm(
  A: SpaceOperator,
  M: SpaceOperator,
  space: VectorSpace,
  x: Vector,
): number {
  const [z, solved, Ax] = [space.create(), space.create(), A.range.create()];
  A.apply(x, Ax);
  A.adjoint.apply(Ax, z);
  const bounds = [x, z].map(
    (v) => Math.abs(space.dot(v, x)) / Math.sqrt(M.applyDot(v, solved)) || 0,
  );
  space.release(z, solved);
  A.range.release(Ax);
  return Math.max(...bounds);
}

/** Follows the error that a method reports, in the driver's units, and tells when to stop on it. */
export class ErrorWatch {
  /** The newest figure. It belongs to an earlier iterate, whose error is the larger. */
  latest: StepError | undefined;
  private readonly tolerance: number | undefined;
  private readonly measure: (point: Point, norm?: ErrorNorm) => number;
  /** The method's x is the whole iterate, and not a correction to a start. */
  private isFromZero = true;
  private estimator: ErrorEstimator = adaptiveErrorEstimator();
  private unit = 1;
  /** The norm of the last iterate that the driver measured. */
  private measuredNorm = 0;
  private trustsMeasurement = false;
  /** The start, until the first figure tells in which norm to measure it. */
  private start: Point | undefined;
  /** The last decrement, the residual that came with it, and the factor by which that had fallen. */
  private decrement: number | undefined;
  private residual = 1;
  private fall = 1;

  /** @param measure The norm of a point: in `norm` if that is given, else in the method's `errorNorm`. */
  constructor(tolerance: number | undefined, measure: ErrorWatch["measure"]) {
    this.measure = measure;
    this.tolerance = tolerance;
  }

  /**
   * The method starts afresh, on a problem whose errors are `unit` times smaller than the driver's.
   *
   * @param start The point that the method corrects, unless that is zero.
   * @param residual The norm that the steps will drive to zero, in the driver's units.
   */
  restart(unit: number, start: Point | undefined, residual: number): void {
    this.estimator = adaptiveErrorEstimator();
    this.unit = unit;
    this.isFromZero = !start;
    this.start = start;
    this.measuredNorm = 0;
    this.trustsMeasurement = false;
    this.decrement = undefined;
    this.residual = residual / unit;
  }

  /** Takes in a step, and tells whether the error now seems small enough to measure the iterate. */
  update(step: Step): boolean {
    const { decrement, error } = step;
    const { unit } = this;
    let latest: StepError;
    if (decrement !== undefined) {
      const residual = step.normalResidualNorm ?? step.residualNorm;
      this.fall = residual / this.residual;
      this.residual = residual;
      this.decrement = decrement;
      const accepted = this.estimator.push(decrement);
      if (accepted.length === 0) return false;
      latest = this.estimate(accepted[accepted.length - 1].upperEstimate);
    } else if (error) {
      const { value, lowerBound, solutionNorm } = error;
      latest = {
        ...error,
        value: unit * value,
        lowerBound: lowerBound && unit * lowerBound,
        solutionNorm: unit * solutionNorm,
      };
    } else {
      // A method that reports its own figure withdraws it by leaving it out.
      this.latest = undefined;
      return false;
    }
    this.latest = latest;
    if (this.start) [this.measuredNorm, this.start] = [this.sizeOf(this.start), undefined];
    const guess = this.trustsMeasurement ? 0 : latest.solutionNorm;
    return this.isSmall(Math.max(guess, this.measuredNorm));
  }

  /**
   * The method has reached the solution. If it got there at a stroke, or in very few steps, no delay
   * can follow, and the last decrement, scaled as the residual fell, stands in for an estimate.
   */
  finish(): void {
    const { decrement, fall } = this;
    if (decrement === undefined || (this.latest && !(fall < COLLAPSE))) return;
    const floor = Number.EPSILON ** 2 * this.estimator.total;
    this.latest = this.estimate(Math.max(decrement * Math.min(fall, 1) ** 2, floor));
  }

  /** The norm of a point, or a lower bound on it, in the norm of the newest figure. */
  sizeOf(point: Point): number {
    const { latest } = this;
    return latest?.norm && this.isFromZero
      ? latest.solutionNorm
      : this.measure(point, latest?.norm);
  }

  /** Whether the error is small enough beside this point. */
  accepts(point: Point): boolean {
    this.measuredNorm = this.sizeOf(point);
    this.trustsMeasurement = true;
    this.start = undefined;
    return this.isSmall(this.measuredNorm);
  }

  private isSmall(solutionNorm: number): boolean {
    const { latest, tolerance } = this;
    return (
      latest !== undefined && tolerance !== undefined && latest.value <= tolerance * solutionNorm
    );
  }

  private estimate(squaredError: number): StepError {
    const { unit, estimator } = this;
    const solutionNorm = unit * Math.sqrt(estimator.total);
    return { value: unit * Math.sqrt(squaredError), kind: "estimate", solutionNorm };
  }
}
