import type { Status } from "../driver/run.js";
import type { Field } from "../operator/types.js";
import type { Ending } from "../linear/step.js";
import { ROUNDING_ALLOWANCE } from "./judge.js";
import type { CheckedPair } from "./judge.js";

/** Vectors side by side. Across processes, each holds its own rows. */
export interface Columns {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  /** The entries, column after column; complex ones are interleaved (re, im). */
  readonly values: Float64Array;
  /** Vector number j, from 0. */
  column(j: number): Float64Array;
}

/** One plan of the automatic choice, and how it went. */
export interface SpectralAttempt {
  readonly method: string;
  /** The factorization or the preconditioner that it used, or `"none"`. */
  readonly preconditioner: string;
  /** Why it was tried. */
  readonly reason: string;
  /** A plan that was too slow ends as `"stagnation"`, one that could not be set up as `"breakdown"`. */
  readonly status: Status;
  readonly iterations: number;
  readonly relativeResidual: number;
}

/** What the results for singular values and for eigenvalues share. */
export interface SpectralResult {
  /** Singular values descend, and eigenvalues ascend. */
  readonly values: Float64Array;
  /**
   * For each value √(‖Av − σu‖² + ‖Aᴴu − σv‖²), or ‖Av − λMv‖, recomputed from A. With
   * `vectors: false` they are the method's estimates.
   */
  readonly residuals: Float64Array;
  /** For each value, a bound on its error, rounding included. */
  readonly errorBounds: Float64Array;
  /**
   * True only if every residual passed, the vectors are orthonormal, and `verify` ran to its end. After
   * an automatic call on a matrix with known entries, each value is also right relative to itself.
   */
  readonly converged: boolean;
  readonly status: Status;
  /** What happened and, if it did not converge, what to try. */
  readonly message: string;
  readonly iterations: number;
  /** Products with A and with Aᴴ, those for checking included. */
  readonly products: number;
  /** The lower bound on ‖A‖₂ that `rtol` was applied to. */
  readonly normEstimate: number;
  readonly method: string;
  /** The plans that the automatic choice has tried, in order. */
  readonly attempts?: readonly SpectralAttempt[];
  /** The estimated largest residual after each step, if asked for. */
  readonly history?: number[];
  /** Figures that only this method has. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/** A partial singular value decomposition. In each v, the entry of largest size is positive. */
export interface SvdResult<Matrix extends Columns = Columns> extends SpectralResult {
  /** The left singular vectors; no columns with `vectors: false`. */
  readonly u: Matrix;
  /** The right singular vectors; no columns with `vectors: false`. */
  readonly v: Matrix;
}

/** Some eigenpairs of a Hermitian matrix. In each vector, the entry of largest size is positive. */
export interface EigenResult<Matrix extends Columns = Columns> extends SpectralResult {
  /** The eigenvectors; no columns with `vectors: false`. */
  readonly vectors: Matrix;
}

const EXPLANATIONS: Partial<Record<Status, string>> = {
  "max-iterations": "The limit of steps was reached. Raise maxIterations, or loosen rtol.",
  stagnation:
    "The true residuals stopped falling. The tolerance may be below what rounding allows.",
  "non-finite":
    "NaN or Infinity appeared. Check what the operator returns, and that ‖A‖ fits a double.",
  stopped: "The caller stopped the run.",
};

/** The `message` of a result. `ending` is absent if it converged. */
export function describe(
  method: string,
  iterations: number,
  relativeResidual: number,
  ending: Ending | undefined,
  estimated: boolean,
): string {
  const steps = `${iterations} ${iterations === 1 ? "step" : "steps"}`;
  const figures = `${steps} (largest relative residual ${relativeResidual.toExponential(2)})`;
  if (ending) {
    const reason = ending.message ?? EXPLANATIONS[ending.status] ?? "Try another method.";
    return `${method} did not converge in ${figures}. ${reason}`;
  }
  const note = estimated ? " Without vectors this rests on estimates of the residuals." : "";
  return `${method} converged in ${figures}.${note}`;
}

/** A warning if a converged value has no correct digit, and is not zero to rounding either. */
export function doubtOf(
  pairs: readonly Pick<CheckedPair, "value" | "errorBound" | "rounding">[],
  isAutomatic: boolean,
): string | undefined {
  const count = pairs.filter(
    ({ value, errorBound, rounding }) =>
      errorBound > Math.abs(value) / 2 && errorBound > ROUNDING_ALLOWANCE * rounding,
  ).length;
  if (count === 0) return undefined;
  const advice = isAutomatic ? "Pass the entries of A" : "Lower rtol, or leave the method open";
  return `${count} of the values may have no correct digit, because rtol is relative to ‖A‖: see errorBounds. ${advice}.`;
}
