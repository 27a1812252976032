import { asOperator, entriesOf, KrylovError, resolveOptions } from "@krylov/core";
import type {
  CsrData,
  LinearOperator,
  MatrixLike,
  OptionSpecs,
  SpectralOptions,
  SpectralResult,
} from "@krylov/core";
import { checkEntries, svdOptions } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { automaticSvd } from "../automatic.js";
import { times } from "../dense-product.js";
import { memoryBudgetOption } from "../options.js";
import { deviationsOf, meansOf, meansOfOperator, offsetBy, standardized } from "./columns.js";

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
  /** The scores of new rows, centred and scaled as A was. */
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

function dataOf(matrix: MatrixLike, argument: string): { A: LinearOperator; entries?: CsrData } {
  const A = asOperator(matrix, argument);
  if (A.field === "complex" || A.distribution) {
    throw new KrylovError("unsupported", "pca needs a real matrix in one process.", { argument });
  }
  const entries = A.toCsr?.();
  if (entries) checkEntries(entries, argument);
  return { A, entries };
}

function transform(
  matrix: MatrixLike,
  { components, mean, scale }: Pick<PcaResult, "components" | "mean" | "scale">,
): DenseMatrix {
  const { A, entries } = dataOf(matrix, "rows");
  if (A.cols !== mean.length) {
    const message = `The new rows have ${A.cols} columns, but the components have ${mean.length}.`;
    throw new KrylovError("size-mismatch", message, { argument: "rows" });
  }
  if (entries) return times(standardized(entries, mean, scale), components);
  const values = components.values.map((value, i) => value / scale[i % A.cols]);
  return times(offsetBy(A, mean), DenseMatrix.adopt({ ...components, values }));
}

/**
 * The k leading principal components of the rows of A. Centring is implicit, so a sparse A stays sparse.
 *
 * @example
 * const { components, scores, explainedVariance, transform } = pca(A, 2, { scale: true });
 */
export function pca(matrix: MatrixLike, k: number, options?: PcaOptions): PcaResult {
  const { center, scale: isScaled, ...settings } = resolveOptions("pca", specs(), options);
  const { A, entries } = dataOf(matrix, "A");
  if (A.rows < 2)
    throw new KrylovError("size-mismatch", "pca needs at least two rows.", { argument: "A" });
  if (isScaled && !entries) entriesOf(A, "pca with scale");

  const mean = !center ? new Float64Array(A.cols) : entries ? meansOf(entries) : meansOfOperator(A);
  const deviations = entries && deviationsOf(entries, mean);
  const scale = mean.map((_, j) => (isScaled && deviations?.[j]) || 1);
  const {
    u,
    v: components,
    ...result
  } = automaticSvd(entries ? standardized(entries, mean, scale) : offsetBy(A, mean), k, settings);

  const { values } = result;
  const root = Math.sqrt(A.rows - 1);
  const total = deviations?.reduce((sum, deviation, j) => Math.hypot(sum, deviation / scale[j]), 0);
  const scores = u.values;
  for (let j = 0, at = 0; j < k; j++) for (let i = 0; i < A.rows; i++) scores[at++] *= values[j];
  const fit = { components, mean, scale };
  return {
    ...result,
    ...fit,
    scores: u,
    explainedVariance: values.map((value) => (value / root) ** 2),
    ...(total !== undefined && {
      explainedVarianceRatio: values.map((value) => total && (value / root / total) ** 2),
    }),
    transform: (rows) => transform(rows, fit),
  };
}
