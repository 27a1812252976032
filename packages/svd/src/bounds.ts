// A priori bounds. They need the spectrum, and serve to judge a method rather than a result.
import { KrylovError, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { checkVector } from "@krylov/core/internal";

const UNIT_ROUNDOFF = Number.EPSILON / 2;

/** The options of {@link svdRoundingBound}. */
export interface RoundingBoundOptions {
  /** `"normal"` is for values that are taken from AᴴA. The default is `"direct"`. */
  route?: "direct" | "normal";
  /** The rows of A, a factor of the bound for `"normal"`. */
  rows?: number;
  /** The columns of A. With `steps` it gives the factor √cols·steps of a bidiagonalization. */
  cols?: number;
  steps?: number;
}

const roundingOptions: OptionSpecs<RoundingBoundOptions> = {
  route: {
    type: "choice",
    choices: ["direct", "normal"],
    default: "direct",
    summary: "Through A or AᴴA",
  },
  rows: { type: "integer", min: 1, summary: "The rows of A" },
  cols: { type: "integer", min: 1, summary: "The columns of A" },
  steps: { type: "integer", min: 1, summary: "The steps of the bidiagonalization" },
};

function checkDescending(values: ArrayLike<number>, name: string): void {
  checkVector(values, name, values?.length);
  for (let index = 1; index < values.length; index++) {
    if (values[index] <= values[index - 1]) continue;
    throw new KrylovError("invalid-argument", `${name} must descend.`, { argument: name, index });
  }
}

/**
 * The order of the relative error that rounding may leave in each singular value: √cols·steps·u·σ₁/σ
 * directly, and rows·u·(σ₁/σ)² through AᴴA. The theory gives no constants, so it is not rigorous.
 *
 * @param values Descending, from σ₁.
 * @example
 * svdRoundingBound([1, 1e-4], { route: "normal", rows: 1000 });
 */
export function svdRoundingBound(
  values: ArrayLike<number>,
  options?: RoundingBoundOptions,
): Float64Array {
  const {
    route,
    rows = 1,
    cols = 1,
    steps = 1,
  } = resolveOptions("svdRoundingBound", roundingOptions, options);
  checkDescending(values, "values");
  return Float64Array.from(values, (value) => {
    const ratio = value > 0 ? values[0] / value : Infinity;
    return (
      UNIT_ROUNDOFF * (route === "normal" ? rows * ratio ** 2 : Math.sqrt(cols) * steps * ratio)
    );
  });
}

/**
 * Kaniel and Saad's bound on λᵢ − θᵢ for the largest Ritz values of Lanczos's process, one for each
 * tangent. It is `Infinity` where the theorem does not apply.
 *
 * @param eigenvalues Those of A, descending. Only the leading ones and the last are used.
 * @param ritzValues All those of the process, descending. Their number is that of the steps.
 * @param tangents The tangents of the angles between the start and the leading eigenvectors.
 * @example
 * kanielSaadBound([4, 3, 2, 1], [3.6, 1.4], [Math.sqrt(3)]);
 */
export function kanielSaadBound(
  eigenvalues: ArrayLike<number>,
  ritzValues: ArrayLike<number>,
  tangents: ArrayLike<number>,
): Float64Array {
  checkDescending(eigenvalues, "eigenvalues");
  checkDescending(ritzValues, "ritzValues");
  checkVector(tangents, "tangents", tangents?.length);
  const lowest = eigenvalues[eigenvalues.length - 1];
  return Float64Array.from(tangents, (tangent, i) => {
    const [lambda, next] = [eigenvalues[i], eigenvalues[i + 1]];
    if (i >= ritzValues.length || !(next > lowest) || ritzValues[i - 1] <= lambda) return Infinity;
    let factor = tangent;
    for (let j = 0; j < i; j++) factor *= (ritzValues[j] - lowest) / (ritzValues[j] - lambda);
    const gamma = 1 + (2 * (lambda - next)) / (next - lowest);
    const chebyshev = Math.cosh((ritzValues.length - 1 - i) * Math.acosh(gamma));
    return (lambda - lowest) * (factor / chebyshev) ** 2;
  });
}
