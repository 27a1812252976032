import { defineLeastSquares, KrylovError } from "@krylov/core";
import type {
  Iteration,
  LeastSquaresMethod,
  LeastSquaresOptions,
  MethodContext,
} from "@krylov/core";
import type { GcvMinimum } from "./ill-posed/expansion.js";
import { byTrace } from "./ill-posed/trace-rule.js";
import { byTruncation } from "./ill-posed/truncation-rule.js";
import { plainLsqr } from "./lsqr.js";
import { inMetric } from "./shared/metric.js";

/** Options of {@link hybridGcv}. */
export interface HybridGcvOptions {
  /**
   * `"trace"`, the default, estimates the trace in the GCV function from a second run on random signs.
   * `"truncation"` is the paper's truncated SVD. Any of `maxRestarts`, `margin`, `minimum`, `patience`
   * and `noiseNorm` selects it.
   */
  rule?: "trace" | "truncation";
  /** The most zero-shift restarts at each dimension while the minimum is in doubt. 0 unless stated; try 20. */
  maxRestarts?: number;
  /** @deprecated Use `maxRestarts`. `true` means 20. */
  restart?: boolean | number;
  /** δ: the smallest singular values of the projection that GCV leaves out. 3, or 1 with restarts, unless stated. */
  margin?: number;
  /** Which minimum of the GCV curve gives the rank. `"global"` unless stated. */
  minimum?: GcvMinimum;
  /** Stop once the rank has been the same at this many dimensions in a row. 3 unless stated. */
  patience?: number;
  /** The largest dimension of the Krylov space. Unless stated, 500 or what fits in 1 GB; 200 for truncation. */
  maxDimension?: number;
}

const TRUNCATION_OPTIONS = ["maxRestarts", "margin", "minimum", "patience", "noiseNorm"] as const;

function iterate(
  context: MethodContext,
  options: HybridGcvOptions & LeastSquaresOptions,
): Iteration {
  const option = TRUNCATION_OPTIONS.find((name) => options[name] !== undefined);
  if (option && options.rule === "trace")
    throw new KrylovError("invalid-option", `${option} needs the rule "truncation".`, { option });
  if (option || options.rule === "truncation")
    return inMetric(context, (inner) => byTruncation(inner, options));
  // The driver restarts only a run that has found nothing to regularize.
  if (context.restarts > 0) return plainLsqr(context);
  return inMetric(context, (inner) => byTrace(inner, options.maxDimension));
}

/**
 * Regularizes an ill-posed problem without knowing the noise. It grows a Krylov space, and filters the
 * singular values of the projected problem below the cut-off that generalized cross-validation suggests.
 * The run has converged once that cut-off has settled and the residual is within `details.noiseNorm`,
 * the estimated norm of the noise. `details` also has the effective `rank`, the `dimension`, and the
 * `ranks` at each dimension.
 *
 * With the rule `"truncation"` there is no estimate of the noise, and success has the status `"stopped"`.
 *
 * @example
 * const { x, details } = hybridGcv(A, b);
 */
export const hybridGcv: LeastSquaresMethod<HybridGcvOptions> =
  /* @__PURE__ */ defineLeastSquares<HybridGcvOptions>({
    name: "hybridGcv",
    summary: "Bidiagonalization with a filter whose cut-off GCV chooses",
    advice: "For an ill-posed problem, such as deblurring or tomography, with unknown noise.",
    reference: "Björck, Grimme and Van Dooren (1994); Girard (1989)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "two vectors of each length for each dimension; one for truncation",
    options: {
      rule: {
        type: "choice",
        choices: ["trace", "truncation"],
        summary:
          "GCV with an estimated trace, or the paper's truncated SVD, which its options imply",
      },
      maxRestarts: {
        type: "integer",
        min: 0,
        max: Infinity,
        summary: "The most zero-shift restarts at each dimension; 0 unless stated",
      },
      restart: {
        type: "integer",
        min: 0,
        max: Infinity,
        choices: [true, false],
        aliasOf: "maxRestarts",
        synonyms: [
          [true, 20],
          [false, 0],
        ],
        summary: "Deprecated: use maxRestarts; true means 20",
      },
      margin: {
        type: "integer",
        min: 0,
        summary: "The smallest values that GCV leaves out; 3, or 1 with restarts, unless stated",
      },
      minimum: {
        type: "choice",
        choices: ["global", "first"],
        summary: "The lowest minimum of the GCV curve, as unless stated, or the first clear one",
      },
      patience: {
        type: "integer",
        min: 1,
        max: Infinity,
        summary: "Stop when the rank has been the same this often; 3 unless stated",
      },
      maxDimension: {
        type: "integer",
        min: 1,
        max: Infinity,
        summary:
          "The largest dimension of the Krylov space; up to 500, or 200 for truncation, unless stated",
      },
    },
    damping: "none",
    iterate,
  });
