import { resolveOptions } from "@krylov/core";
import type { MatrixLike, SpectralOptions, Status } from "@krylov/core";
import { svdOptions } from "@krylov/core/internal";
import { automaticSvd } from "./automatic.js";
import { memoryBudgetOption } from "./options.js";

/** The options of {@link conditionNumber}. `maxIterations` holds for each of its two runs. */
export interface ConditionNumberOptions extends Pick<
  SpectralOptions,
  "maxIterations" | "seed" | "signal"
> {
  /** Relative to ‖A‖₂, so it must be well below 1/κ. The default is 1e-13. */
  rtol?: number;
  /** The bytes that stored bases may take. */
  memoryBudget?: number;
}

/** The result of {@link conditionNumber}. */
export interface ConditionNumberResult {
  /** σ₁/σₙ, or `Infinity` if σₙ is zero. Even without convergence it is a lower bound, up to rounding. */
  readonly value: number;
  readonly largest: number;
  readonly smallest: number;
  /** True only if both triplets converged and the smallest value exceeds its residual. */
  readonly converged: boolean;
  readonly status: Status;
  readonly message: string;
  readonly products: number;
}

/**
 * The condition number in the 2-norm, from the largest and the smallest singular triplet.
 *
 * @example
 * const { value, converged } = conditionNumber(A);
 */
export function conditionNumber(
  A: MatrixLike,
  options?: ConditionNumberOptions,
): ConditionNumberResult {
  const { maxIterations, seed, signal, rtol } = svdOptions;
  const specs = {
    maxIterations,
    seed,
    signal,
    rtol: { ...rtol, default: 1e-13 },
    memoryBudget: memoryBudgetOption,
  };
  const settings = resolveOptions<ConditionNumberOptions>("conditionNumber", specs, options);
  const runs = (["largest", "smallest"] as const).map((which) =>
    automaticSvd(A, 1, { ...settings, which }),
  );
  const [largest, smallest] = runs.map(({ values }) => values[0]);
  const value = smallest > 0 ? largest / smallest : Infinity;
  const figures = { value, largest, smallest, products: runs[0].products + runs[1].products };
  const failed = runs.find(({ converged }) => !converged);
  if (failed)
    return { ...figures, converged: false, status: failed.status, message: failed.message };
  if (smallest > runs[1].residuals[0]) {
    return {
      ...figures,
      converged: true,
      status: "converged",
      message: `The condition number is ${value.toPrecision(6)}.`,
    };
  }
  const message =
    "The smallest singular value is within its residual of zero, so A may be singular. The value is only a lower bound.";
  return { ...figures, converged: false, status: "stagnation", message };
}
