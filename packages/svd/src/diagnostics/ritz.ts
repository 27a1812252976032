import { KrylovError, resolveOptions } from "@krylov/core";
import { checkVector } from "@krylov/core/internal";
import { bidiagonalSvd, tridiagonalEigen } from "@krylov/dense/internal";
import type { GolubKahanProcess, LanczosProcess } from "@krylov/processes";
import { refine } from "./refine.js";
import type { RefinedBounds } from "./refine.js";

type Process = GolubKahanProcess | LanczosProcess;

/** All Ritz values of a process: singular values descending, eigenvalues ascending. */
export interface RitzValues {
  readonly values: Float64Array;
  /** The residual ξ of each. A has a value within ξ of it. */
  readonly residuals: Float64Array;
}

export function checkProcess(process: Process | undefined): void {
  if (process?.alpha instanceof Float64Array && process.steps > 0) return;
  const message = "process must be a result of golubKahan or lanczos with at least one step.";
  throw new KrylovError("invalid-argument", message, { argument: "process" });
}

/**
 * The Ritz values of a process and their residuals, from the projected matrix alone.
 *
 * @example
 * const { values, residuals } = ritzErrorBounds(golubKahan(A, 40));
 */
export function ritzErrorBounds(process: Process): RitzValues {
  checkProcess(process);
  const { alpha, beta, coupling } = process;
  const residualsOf = (values: Float64Array, lastRow: Float64Array): RitzValues => ({
    values,
    residuals: values.map((_, i) => coupling * Math.abs(lastRow[i])),
  });
  if ("form" in process) {
    const { values, u } = bidiagonalSvd(alpha, beta, {
      lower: process.form === "lower",
      u: "last",
    });
    return residualsOf(values, u.values);
  }
  const { values, vectors } = tridiagonalEigen(alpha, beta, "last");
  return residualsOf(values, vectors.values);
}

/**
 * Sharper error estimates from the gaps between Ritz values. They hold only if no value of A near
 * them has been missed.
 *
 * @example
 * const { bounds, sines } = refineBounds(ritzErrorBounds(process));
 */
export function refineBounds(ritz: RitzValues): RefinedBounds {
  checkVector(ritz?.values, "values", ritz?.values?.length);
  checkVector(ritz.residuals, "residuals", ritz.values.length);
  return refine(ritz.values, ritz.residuals);
}

/** The values of the projected matrix without its first row, and for T its first column. */
function valuesWithoutStart(process: Process): Float64Array {
  const { alpha, beta, steps } = process;
  if (!("form" in process)) {
    return steps > 1
      ? tridiagonalEigen(alpha.subarray(1), beta.subarray(1)).values
      : new Float64Array();
  }
  // The start is a row of the lower form and a column of the upper. Either way β becomes the diagonal.
  return beta.length > 0 ? bidiagonalSvd(beta, alpha.subarray(1)).values : new Float64Array();
}

/**
 * Cullum and Willoughby's filter, for a process without reorthogonalization. It merges the copies of
 * a converged value, and drops a single value that does not depend on the start vector.
 *
 * @param options `rtol` is the distance, relative to the largest value, at which two are the same.
 * @example
 * const values = filterSpuriousValues(golubKahan(A, 200, { reorthogonalization: "none" }));
 */
export function filterSpuriousValues(process: Process, options?: { rtol?: number }): Float64Array {
  const specs = {
    rtol: { type: "number", min: 0, default: 1e-12, summary: "Values this close are the same" },
  } as const;
  const { rtol } = resolveOptions<{ rtol: number }>("filterSpuriousValues", specs, options);
  const { values } = ritzErrorBounds(process);
  const others = valuesWithoutStart(process);
  const near = rtol * Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1]));
  const kept: number[] = [];
  for (let first = 0, next = 1; first < values.length; first = next++) {
    while (Math.abs(values[next] - values[next - 1]) <= near) next++;
    const value = values[(first + next - 1) >> 1];
    if (next - first > 1 || others.every((other) => Math.abs(other - value) > near))
      kept.push(value);
  }
  return Float64Array.from(kept);
}
