import { asOperator, resolveOptions } from "@krylov/core";
import type { MatrixLike, SpectralOptions, Status } from "@krylov/core";
import { svdOptions } from "@krylov/core/internal";
import { automaticSvd } from "./automatic/svds.js";
import { memoryBudgetOption } from "./shared/options.js";

/** The options of {@link conditionNumber}. `maxIterations` holds for each of its two runs. */
export interface ConditionNumberOptions extends Pick<
  SpectralOptions,
  "maxIterations" | "seed" | "signal"
> {
  /** As in `svds`. The default is 1e-8, or 1e-13 for the smallest value of an operator. */
  rtol?: number;
  /** The bytes that factors and stored bases may take. */
  memoryBudget?: number;
}

/** The result of {@link conditionNumber}. */
export interface ConditionNumberResult {
  /** σ₁/σₙ, or `Infinity` if σₙ is zero. Even without convergence it is a lower bound, up to rounding. */
  readonly value: number;
  readonly largest: number;
  readonly smallest: number;
  /** True only if both triplets converged and the smallest value exceeds its error bound. */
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
    rtol: { ...rtol, default: undefined },
    memoryBudget: memoryBudgetOption,
  };
  const settings = resolveOptions<ConditionNumberOptions>("conditionNumber", specs, options);
  const source = asOperator(A);
  // Without entries no test sees the smallest value by itself, so the tolerance must be far below 1/κ.
  const tight = source.toCsr ? {} : { rtol: settings.rtol ?? 1e-13 };
  const runs = [
    automaticSvd(source, 1, { ...settings, which: "largest" }),
    automaticSvd(source, 1, { ...settings, ...tight, which: "smallest" }),
  ];
  const [largest, smallest] = runs.map(({ values }) => values[0]);
  const value = smallest > 0 ? largest / smallest : Infinity;
  const figures = { value, largest, smallest, products: runs[0].products + runs[1].products };
  const failed = runs.find(({ converged }) => !converged);
  if (failed)
    return { ...figures, converged: false, status: failed.status, message: failed.message };
  if (smallest > runs[1].errorBounds[0]) {
    return {
      ...figures,
      converged: true,
      status: "converged",
      message: `The condition number is ${value.toPrecision(6)}.`,
    };
  }
  const message =
    "The smallest singular value is within its error bound of zero, so A may be singular. The value is only a lower bound.";
  return { ...figures, converged: false, status: "stagnation", message };
}
