import { adaptiveErrorEstimator, ESTIMATE_ACCURACY } from "./error-estimator.js";
import type { ErrorEstimator } from "./error-estimator.js";
import type { Step, StepError } from "./method.js";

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

  constructor(tolerance: number | undefined) {
    this.tolerance = tolerance;
  }

  /** The method starts afresh, on a problem whose errors are `unit` times smaller than the driver's. */
  restart(unit: number, startNorm: number): void {
    this.estimator = adaptiveErrorEstimator();
    this.unit = unit;
    this.measuredNorm = startNorm;
    this.trustsMeasurement = false;
  }

  /** Takes in a step, and tells whether the error now seems small enough to measure the iterate. */
  update(step: Step): boolean {
    const error = step.decrement === undefined ? step.error : this.estimate(step.decrement);
    if (!error) {
      // A method that reports its own figure withdraws it by leaving it out.
      if (step.decrement === undefined) this.latest = undefined;
      return false;
    }
    const { unit } = this;
    this.latest = {
      value: unit * error.value,
      kind: error.kind,
      lowerBound: error.lowerBound === undefined ? undefined : unit * error.lowerBound,
      solutionNorm: unit * error.solutionNorm,
    };
    const guess = this.trustsMeasurement ? 0 : this.latest.solutionNorm;
    return this.isSmall(Math.max(guess, this.measuredNorm));
  }

  /** Whether the error is small enough beside an iterate of this measured norm. */
  accepts(solutionNorm: number): boolean {
    const accepted = this.isSmall(solutionNorm);
    this.measuredNorm = solutionNorm;
    this.trustsMeasurement = true;
    return accepted;
  }

  private isSmall(solutionNorm: number): boolean {
    const { latest, tolerance } = this;
    return (
      latest !== undefined && tolerance !== undefined && latest.value <= tolerance * solutionNorm
    );
  }

  private estimate(decrement: number): StepError | undefined {
    const accepted = this.estimator.push(decrement).at(-1);
    if (!accepted) return undefined;
    const value = Math.sqrt(accepted.squaredError / (1 - ESTIMATE_ACCURACY));
    return { value, kind: "estimate", solutionNorm: Math.sqrt(this.estimator.total) };
  }
}
