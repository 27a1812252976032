import { monitorOptions } from "../driver/monitor.js";
import type { MonitorOptions } from "../driver/monitor.js";
import type { OptionSpecs } from "../plugin/options.js";
import { DEFAULT_SEED } from "../random.js";
import type { EigenResult, SvdResult } from "./result.js";

/** The part of a spectrum that is wanted. Singular values have only the first two. */
export type Which = "largest" | "smallest" | "magnitude" | "both-ends";

/** The options of singular values and eigenvalues alike. */
export interface SpectralOptions extends MonitorOptions {
  /**
   * Converged means that every residual is at most max(rtol·‖A‖₂, atol). The automatic choice also
   * keeps each value's error within 100·rtol of that value. The default is 1e-8.
   */
  rtol?: number;
  /** See `rtol`. The default is 0. */
  atol?: number;
  /** With `false` no vectors are returned, and `converged` rests on the method's estimates. */
  vectors?: boolean;
  /** Look for missed values, such as copies of repeated ones. The default is true. */
  verify?: boolean;
  /** Seeds the random starts. The default is fixed. */
  seed?: number;
}

/** The options that every method for singular values takes. */
export interface SvdOptions extends SpectralOptions {
  which?: "largest" | "smallest";
  /** An earlier result for the same A and `which`. Its converged triplets are not computed again. */
  resume?: Pick<SvdResult, "values" | "u" | "v">;
}

/** The options that every method for eigenvalues takes. */
export interface EigenOptions extends SpectralOptions {
  /** `"both-ends"` takes half from each end, and an odd one from the top. */
  which?: Which;
  /** An earlier result for the same A and `which`. Its converged pairs are not computed again. */
  resume?: Pick<EigenResult, "values" | "vectors">;
}

const spectralOptions: OptionSpecs<SpectralOptions> = {
  rtol: { type: "number", min: 0, default: 1e-8, summary: "Tolerance relative to ‖A‖₂" },
  atol: { type: "number", min: 0, default: 0, summary: "Absolute tolerance on the residuals" },
  vectors: { type: "boolean", default: true, summary: "Return the vectors, and check them" },
  verify: { type: "boolean", default: true, summary: "Look for missed copies of repeated values" },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the random starts" },
  ...monitorOptions,
};

/** The descriptions of {@link SvdOptions}. */
export const svdOptions: OptionSpecs<SvdOptions> = {
  which: {
    type: "choice",
    choices: ["largest", "smallest"],
    default: "largest",
    summary: "Which singular values",
  },
  resume: { type: "object", summary: "An earlier result to continue from" },
  ...spectralOptions,
};

/** The descriptions of {@link EigenOptions}. */
export const eigenOptions: OptionSpecs<EigenOptions> = {
  which: {
    type: "choice",
    choices: ["largest", "smallest", "magnitude", "both-ends"],
    default: "largest",
    summary: "Which eigenvalues",
  },
  resume: { type: "object", summary: "An earlier result to continue from" },
  ...spectralOptions,
};
