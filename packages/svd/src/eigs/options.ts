import { complex, KrylovError } from "@krylov/core";
import type { Complex, OptionSpecs, Scalar, SpectralOptions, SpectralResult } from "@krylov/core";
import { eigenOptions } from "@krylov/core/internal";
import type { DenseMatrix } from "@krylov/dense";
import { memoryBudgetOption } from "../shared/options.js";

/** The options of {@link eigs}. */
export interface EigsOptions extends SpectralOptions {
  /** The largest in size, which is the default, or those with the largest or the smallest real part. */
  which?: "magnitude" | "largest" | "smallest";
  /** Find the k values nearest to this real or complex number. It needs the entries of A. */
  shift?: Scalar;
  /** The bytes that factors and stored bases may take. */
  memoryBudget?: number;
}

/** Some eigenpairs of a square matrix. `residuals` and `errorBounds` have one number for each. */
export interface EigsResult extends SpectralResult {
  /** k complex values as interleaved (re, im), the most wanted first. */
  readonly values: Float64Array;
  /** Complex unit vectors, whose largest entry is real and positive; none with `vectors: false`. */
  readonly vectors: DenseMatrix;
}

/** The descriptions of {@link EigsOptions}. */
export function eigsOptions(): OptionSpecs<EigsOptions> {
  const { resume, ...shared } = eigenOptions;
  return {
    ...shared,
    which: {
      type: "choice",
      choices: ["magnitude", "largest", "smallest"],
      default: "magnitude",
      summary: "Which eigenvalues",
    },
    shift: { type: "number", summary: "Find the values nearest to this" },
    memoryBudget: memoryBudgetOption,
  };
}

/** Takes a complex shift out of the options, since their descriptions know only real numbers. */
export function splitShift(given: EigsOptions | undefined): {
  options?: EigsOptions;
  shift?: Complex;
} {
  const shift = given?.shift;
  if (typeof shift !== "object" || shift === null)
    return { options: given, shift: typeof shift === "number" ? complex.of(shift) : undefined };
  if (Number.isFinite(shift.re) && Number.isFinite(shift.im))
    return { options: { ...given, shift: shift.re }, shift: complex.of(shift.re, shift.im) };
  const message =
    "The option shift of eigs must be a number, or { re, im } with two finite numbers.";
  throw new KrylovError("invalid-option", message, { option: "shift" });
}
