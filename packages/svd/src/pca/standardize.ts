// Centres and scales the columns of the data, whatever its form.
import { entriesOf, KrylovError } from "@krylov/core";
import type { Arena, LinearOperator, MatrixLike } from "@krylov/core";
import { asDenseOperator, checkEntries, DenseTable, spacesOf } from "@krylov/core/internal";
import {
  centredOperator,
  deviationsOf,
  meansOf,
  meansOfOperator,
  offsetBy,
  standardized,
} from "./sparse-columns.js";

/** A column whose deviation is at most this share of its mean is constant up to rounding. */
const ROUNDING = 8 * Number.EPSILON;

/** (A − 1·meanᵀ)·diag(scale)⁻¹ */
export interface Standardized {
  readonly operator: LinearOperator;
  readonly mean: Float64Array;
  readonly scale: Float64Array;
  /** Those of the columns of A about `mean`, and 0 for a constant one. Absent if A offers only products. */
  readonly deviations?: Float64Array;
}

/** What is done to the columns. */
export interface Treatment {
  readonly center?: boolean;
  readonly scale?: boolean;
}

/** The data as an operator, if pca can work on it. */
export function dataOf(matrix: MatrixLike, argument: string): LinearOperator {
  const A = asDenseOperator(matrix, argument);
  if (A.field !== "complex" && !A.distribution) return A;
  throw new KrylovError("unsupported", "pca needs a real matrix in one process.", { argument });
}

/** The scales to report, and the divisors to use, which turn a constant column into zeros. */
function scalesOf(
  mean: Float64Array,
  measured: Float64Array,
  treatment: Treatment,
): { deviations: Float64Array; scale: Float64Array; divisors: Float64Array } {
  const deviations = measured.map((size, j) => (size > ROUNDING * Math.abs(mean[j]) ? size : 0));
  const scale = deviations.map((size) => (treatment.scale && size) || 1);
  return { deviations, scale, divisors: scale.map((size, j) => (deviations[j] ? size : Infinity)) };
}

/** Nothing if a column is so large or small that its squares are out of range. */
function standardizeTable(
  arena: Arena,
  table: DenseTable,
  treatment: Treatment,
): Standardized | undefined {
  const { rows, cols } = table;
  const { domain, range } = spacesOf(arena, table);
  const rough = domain.create();
  if (treatment.center) table.attach(arena, true).apply(range.create().fill(1 / rows), rough);
  const moments = table.moveColumns(rough, new Float64Array(cols).fill(1));
  if (
    rough.some(
      (_, j) => moments[3 * j + 2] !== 0 && !(Math.abs(Math.log2(moments[3 * j + 2])) < 400),
    )
  )
    return undefined;

  // The first mean is off by its rounding, which the mean of what is left shows.
  const errors = rough.map((_, j) => (treatment.center ? moments[3 * j] / rows : 0));
  const mean = errors.map((error, j) => rough[j] + error);
  const measured = errors.map((error, j) =>
    Math.sqrt(Math.max(moments[3 * j + 1] - rows * error ** 2, 0) / (rows - 1)),
  );
  const { deviations, scale, divisors } = scalesOf(mean, measured, treatment);
  if (errors.some((error, j) => divisors[j] !== 1 || Math.abs(error) > 1e-13 * measured[j]))
    table.moveColumns(errors, divisors);
  return { operator: table, mean, scale, deviations };
}

/** Dense data is copied into the arena and changed there. Other data is centred inside its products. */
export function standardize(arena: Arena, A: LinearOperator, treatment: Treatment): Standardized {
  const table = DenseTable.of(arena, A);
  const dense = table && standardizeTable(arena, table, treatment);
  if (dense) return dense;

  const entries = treatment.scale ? entriesOf(A, "pca with scale") : A.toCsr?.();
  if (entries) checkEntries(entries);
  const zeros = new Float64Array(A.cols);
  const mean = !treatment.center ? zeros : entries ? meansOf(entries) : meansOfOperator(A);
  if (!entries) return { operator: offsetBy(A, mean), mean, scale: zeros.map(() => 1) };
  const { deviations, scale, divisors } = scalesOf(mean, deviationsOf(entries, mean), treatment);
  return {
    operator: centredOperator(arena, standardized(arena, entries, mean, divisors)),
    mean,
    scale,
    deviations,
  };
}
