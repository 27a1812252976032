import { adaptiveErrorEstimator } from "./error-estimator.js";
import type { ErrorEstimator } from "./error-estimator.js";
import type { Step, StepError } from "./step.js";

/** A residual that falls by this factor in one step tells that the Krylov space has run out. */
const COLLAPSE = 1e-4;

/** Follows the error that a method reports, in the driver's units, and tells when to stop on it. */
export class ErrorWatch {
  /** The newest figure. It belongs to an earlier iterate, whose error is the larger. */
  latest: StepError | undefined;
  private readonly tolerance: number | undefined;
  private estimator: ErrorEstimator = adaptiveErrorEstimator();
  private unit = 1;
  /** The norm of the last iterate that the driver measured. */
  private measuredNorm = 0;
  private trustsMeasurement = false;
  /** The last decrement, the residual that came with it, and the factor by which that had fallen. */
  private decrement: number | undefined;
  private residual = 1;
  private fall = 1;

  constructor(tolerance: number | undefined) {
    this.tolerance = tolerance;
  }

  /**
   * The method starts afresh, on a problem whose errors are `unit` times smaller than the driver's.
   *
   * @param residual The norm that the steps will drive to zero, in the driver's units.
   */
  restart(unit: number, startNorm: number, residual: number): void {
    this.estimator = adaptiveErrorEstimator();
    this.unit = unit;
    this.measuredNorm = startNorm;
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
    const guess = this.trustsMeasurement && !latest.norm ? 0 : latest.solutionNorm;
    return this.isSmall(latest.norm ? guess : Math.max(guess, this.measuredNorm));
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

  /** Whether the error is small enough beside an iterate of this measured norm. */
  accepts(solutionNorm: number): boolean {
    this.measuredNorm = solutionNorm;
    this.trustsMeasurement = true;
    return this.isSmall(this.latest?.norm ? this.latest.solutionNorm : solutionNorm);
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
