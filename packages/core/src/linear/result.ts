import type { Status } from "../driver/run.js";
import type { Ending, ErrorNorm } from "./step.js";

/** How far x is from the solution. */
export interface ErrorEstimate {
  readonly value: number;
  /** `value` over the same norm of x. */
  readonly relative: number;
  readonly norm: ErrorNorm;
  /** A `"bound"` holds up to rounding; an `"estimate"` may be too low. */
  readonly kind: "bound" | "estimate";
  readonly lowerBound?: number;
}

/** Figures that only some methods give. A plugin adds its own by interface merging. */
export interface SolveDetails {
  /** What the method added to the `message`. */
  readonly warning?: string;
  readonly [name: string]: unknown;
}

/** The result of solving a linear system. */
export interface SolveResult {
  /** The solution, or else the last usable iterate. It is always finite. */
  readonly x: Float64Array;
  /** True only if x passed the test, recomputed from A. */
  readonly converged: boolean;
  readonly status: Status;
  /** What happened and, if it did not converge, what to try. */
  readonly message: string;
  readonly iterations: number;
  /** Products with A and with Aᴴ, those for checking included. */
  readonly products: number;
  /** ‖b − A·x‖₂, recomputed from A. With `damp` it is that of the stacked problem. */
  readonly residualNorm: number;
  /** `residualNorm` over ‖b‖₂. */
  readonly relativeResidual: number;
  /**
   * The same with every row of A and b scaled to size 1; for a fit, its test with every column scaled to
   * length 1. It is absent if the entries of A are not known.
   */
  readonly scaledResidual?: number;
  readonly method: string;
  /** The residual norm at the start and after each step, if asked for. */
  readonly history?: number[];
  readonly errorEstimate?: ErrorEstimate;
  /** Figures that only this method has. */
  readonly details?: SolveDetails;
}

/** The result of a least-squares fit. */
export interface LeastSquaresResult extends SolveResult {
  /** ‖Aᴴ(b − A·x) − damp²·x‖₂, recomputed from A. */
  readonly normalResidualNorm: number;
  /** The rank of A with its columns scaled to length 1, where a factorization has shown it. */
  readonly rank?: number;
}

const EXPLANATIONS: Record<Ending["status"], string> = {
  "max-iterations": "The limit of steps was reached. Raise maxIterations, or use a preconditioner.",
  stagnation:
    "The true residual stopped falling. The tolerance may be below what rounding allows for this " +
    "matrix: loosen rtol, or use a preconditioner.",
  breakdown: "The recurrence broke down. Try another method, such as gmres.",
  "indefinite-matrix": "The matrix is not definite. Try minres.",
  "indefinite-preconditioner":
    "The preconditioner is not positive definite. Use one that is, or try gmres.",
  inconsistent: "The matrix is singular and b is not in its range. Use lstsq for the best fit.",
  "non-finite":
    "NaN or Infinity appeared. Check what the operator and the preconditioner return, and that " +
    "the solution is not too large for a double.",
  stopped: "The caller stopped the run.",
};

/** The `message` of a result. `ending` is absent if it converged. */
export function describe(
  method: string,
  iterations: number,
  relativeResidual: number,
  ending: Ending | undefined,
  note: string = "",
): string {
  const steps = `${iterations} ${iterations === 1 ? "step" : "steps"}`;
  const residual = `relative residual ${relativeResidual.toExponential(2)}`;
  if (!ending) return `${method} converged in ${steps} (${residual}).${note}`;
  const reason = ending.message ?? EXPLANATIONS[ending.status];
  return `${method} did not converge in ${steps} (${residual}). ${reason}${note}`;
}
