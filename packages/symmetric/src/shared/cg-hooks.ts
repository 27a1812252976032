import type { Vector } from "@krylov/core";

/** Step k of a CG run goes αₖ along zₖ + βₖ·pₖ₋₁. β is zero at the start, and after each restart. */
export interface CgCoefficients {
  readonly alphas: number[];
  readonly betas: number[];
}

/** What a caller may add to each step of CG. */
export interface CgHooks {
  /** Removes the null space from a vector, and returns the norm of the rest. */
  readonly project?: (r: Vector) => number;
  /** Receives the coefficients. */
  readonly coefficients?: CgCoefficients;
}
