import { Arena, KrylovError, resolveOptions } from "@krylov/core";
import type {
  MatrixLike,
  OptionSpecs,
  SpectralOptions,
  SpectralResult,
  SvdResult,
} from "@krylov/core";
import { runAsync, runSpectral, runToEnd, svdOptions, withJson } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import type { DenseMatrix } from "@krylov/dense";
import { automaticSvd } from "../automatic/svds.js";
import { memoryBudgetOption } from "../shared/options.js";
import { dataOf, standardize } from "./standardize.js";
import { transform } from "./transform.js";

/** The options of {@link pca}. */
export interface PcaOptions extends Omit<SpectralOptions, "vectors"> {
  /** Subtract each column's mean. The default is true. */
  center?: boolean;
  /** Divide each column by its standard deviation. The default is false. It needs A's entries. */
  scale?: boolean;
  /** The bytes that stored bases may take. */
  memoryBudget?: number;
}

/** Principal components. `values` and `residuals` are those of the centred and scaled matrix. */
export interface PcaResult extends SpectralResult {
  /** One unit direction in each of k columns, with a row for each column of A. */
  readonly components: DenseMatrix;
  /** The coordinates of each row of A along the components: rows × k. */
  readonly scores: DenseMatrix;
  /** The variance of each column of `scores`, σ²/(rows − 1). */
  readonly explainedVariance: Float64Array;
  /** Its share of the total variance. Absent if A offers only products. */
  readonly explainedVarianceRatio?: Float64Array;
  /** What was subtracted from each column; zeros without `center`. */
  readonly mean: Float64Array;
  /** What each column was divided by; ones without `scale`, and for a constant column. */
  readonly scale: Float64Array;
  /** The scores of new rows, centred and scaled as A was. It is not enumerable, so `structuredClone` leaves it out. */
  transform(rows: MatrixLike): DenseMatrix;
}

function specs(): OptionSpecs<PcaOptions> {
  const { which, resume, vectors, ...shared } = svdOptions;
  return {
    ...shared,
    center: { type: "boolean", default: true, summary: "Subtract each column's mean" },
    scale: { type: "boolean", default: false, summary: "Divide each column by its deviation" },
    memoryBudget: memoryBudgetOption,
  };
}

function* run(matrix: MatrixLike, k: number, options?: PcaOptions): Work<PcaResult> {
  const { center, scale: isScaled, ...settings } = resolveOptions("pca", specs(), options);
  const A = dataOf(matrix, "A");
  if (A.rows < 2)
    throw new KrylovError("size-mismatch", "pca needs at least two rows.", { argument: "A" });
  const arena = new Arena();
  try {
    const { operator, mean, scale, deviations } = standardize(arena, A, {
      center,
      scale: isScaled,
    });
    const svd = (yield* runSpectral(automaticSvd, operator, k, settings)) as SvdResult<DenseMatrix>;
    const { u: scores, v: components, ...result } = svd;
    const { values } = result;
    const root = Math.sqrt(A.rows - 1);
    const total = deviations?.reduce((sum, size, j) => Math.hypot(sum, size / scale[j]), 0);
    for (let j = 0, at = 0; j < k; j++)
      for (let i = 0; i < A.rows; i++) scores.values[at++] *= values[j];
    const fit = { components, mean, scale };
    const data = {
      ...result,
      ...fit,
      scores,
      explainedVariance: values.map((value) => (value / root) ** 2),
      ...(total !== undefined && {
        explainedVarianceRatio: values.map((value) => total && (value / root / total) ** 2),
      }),
    };
    const method = { value: transform.bind(undefined, fit), writable: true, configurable: true };
    return withJson(Object.defineProperty(data, "transform", method) as PcaResult);
  } finally {
    arena.dispose();
  }
}

/**
 * The k leading principal components of the rows of A. A sparse A stays sparse, and a dense one dense.
 *
 * @example
 * const { components, scores, explainedVariance, transform } = pca(A, 2, { scale: true });
 */
export function pca(matrix: MatrixLike, k: number, options?: PcaOptions): PcaResult {
  return runToEnd(run(matrix, k, options));
}

/** {@link pca} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function pcaAsync(matrix: MatrixLike, k: number, options?: PcaOptions): Promise<PcaResult> {
  return runAsync(run(matrix, k, options), options?.signal);
}
