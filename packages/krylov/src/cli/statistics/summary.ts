import { unscaledVariances } from "@krylov/dense/internal";
import { norm } from "../linear-run.js";
import type { Design } from "./design.js";

/** How well a regression fits, and how sure its coefficients are. */
export interface Summary {
  /** The share of y's variation that is explained: about its mean, or about zero without an intercept. */
  readonly rSquared: number;
  /** These are known only for an ordinary least-squares fit. */
  readonly rank?: number;
  readonly degreesOfFreedom?: number;
  readonly adjustedRSquared?: number;
  readonly residualStandardError?: number;
  /** NaN for a coefficient that dependent columns leave open. */
  readonly standardErrors?: Float64Array;
  /** The coefficients that dependent columns leave open. */
  readonly undetermined: readonly string[];
}

export function summarize(
  { X, y, names, hasIntercept }: Design,
  beta: Float64Array,
  isOrdinary: boolean,
): Summary {
  const fitted = new Float64Array(y.length);
  X.apply(beta, fitted);
  const residual = norm(y.map((value, i) => value - fitted[i]));
  const meanAbout = (guess: number): number =>
    guess + y.reduce((sum, value) => sum + (value - guess) / y.length, 0);
  const mean = hasIntercept ? meanAbout(meanAbout(0)) : 0;
  const total = norm(y.map((value) => value - mean));
  const rSquared = total > 0 ? 1 - (residual / total) ** 2 : NaN;
  if (!isOrdinary) return { rSquared, undetermined: [] };

  const { rank, variances } = unscaledVariances(X);
  const degreesOfFreedom = y.length - rank;
  const known = {
    rSquared,
    rank,
    degreesOfFreedom,
    undetermined: names.filter((_, j) => Number.isNaN(variances[j])),
  };
  if (degreesOfFreedom === 0) return known;
  // s² = ‖r‖²/(n − rank), and the variance of βⱼ is s²·[(XᵀX)⁻¹]ⱼⱼ.
  const s = residual / Math.sqrt(degreesOfFreedom);
  return {
    ...known,
    adjustedRSquared: 1 - ((1 - rSquared) * (y.length - Number(hasIntercept))) / degreesOfFreedom,
    residualStandardError: s,
    standardErrors: variances.map((variance) => s * Math.sqrt(variance)),
  };
}
