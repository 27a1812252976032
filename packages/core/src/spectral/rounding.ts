// How far rounding A's own entries can move a value: about ε·|u|ᵀ|A||v|.
import { widthOf } from "../operator/types.js";
import type { CsrData, Field, LinearOperator } from "../operator/types.js";
import type { Columns } from "./result.js";

/** |u|ᵀ|A||v|, or a modest upper bound of it. */
export type Magnitude = (u: Float64Array, v: Float64Array) => number;

/** The sizes of the entries. Those of a real vector keep their signs. */
function sizesOf(x: Float64Array, field: Field): Float64Array {
  if (field === "real") return x;
  return Float64Array.from({ length: x.length / 2 }, (_, i) => Math.hypot(x[2 * i], x[2 * i + 1]));
}

/**
 * The least that |u|ᵀ|A||v| is taken to be. It is zero for vectors that meet only zeros of A, and no
 * computed value can match that. So it counts as the smallest entry, or as the smallest row or column
 * if one of those is empty. Vectors that lie in the empty ones belong to an exact zero, and are
 * measured by a typical row.
 */
function leastMagnitude(
  { rows, cols, rowPointers, columnIndices }: CsrData,
  [u, values, v]: readonly Float64Array[],
): number {
  const lines = new Float64Array(rows + cols);
  let entry = Infinity;
  for (let i = 0; i < rows; i++) {
    for (let k = rowPointers[i], end = rowPointers[i + 1]; k < end; k++) {
      const size = Math.abs(values[k]);
      lines[i] += size;
      lines[rows + columnIndices[k]] += size;
      if (size > 0 && size < entry) entry = size;
    }
  }
  if (entry === Infinity) return 0;
  if (!lines.includes(0)) return entry;
  let [empty, all] = [0, 0];
  lines.forEach((size, i) => {
    const square = (i < rows ? u[i] : v[i - rows]) ** 2;
    all += square;
    if (size === 0) empty += square;
  });
  const sizes = lines.filter((size) => size > 0).sort();
  return sizes[empty > all / 100 ? sizes.length >> 1 : 0];
}

/** |u|ᵀ|A||v| for compressed rows. */
export function entryMagnitude(A: CsrData, u: Float64Array, v: Float64Array): number {
  const { rows, rowPointers, columnIndices, field } = A;
  const [left, values, right] = [u, A.values, v].map((x) => sizesOf(x, field));
  let [total, leastRow, hasEmptyRow] = [0, Infinity, false];
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    let size = 0;
    for (let k = rowPointers[i], end = rowPointers[i + 1]; k < end; k++) {
      sum += Math.abs(values[k] * right[columnIndices[k]]);
      size += Math.abs(values[k]);
    }
    total += Math.abs(left[i]) * sum;
    if (size === 0) hasEmptyRow = true;
    else if (size < leastRow) leastRow = size;
  }
  if (total > leastRow / 4 && !hasEmptyRow) return total;
  return Math.max(total, leastMagnitude(A, [left, values, right]));
}

/** |u|ᵀ|A||v| for a matrix that is stored by columns. */
function columnMagnitude(A: Columns, u: Float64Array, v: Float64Array): number {
  const [left, values, right] = [u, A.values, v].map((x) => sizesOf(x, A.field));
  let total = 0;
  for (let j = 0, at = 0; j < A.cols; j++) {
    let sum = 0;
    for (let i = 0; i < A.rows; i++) sum += Math.abs(left[i] * values[at++]);
    total += sum * Math.abs(right[j]);
  }
  return total;
}

/** The {@link Magnitude} of a matrix whose entries are known, or of an operator that states its own. */
export function magnitudeOf(
  A: LinearOperator & { magnitude?: Magnitude; values?: Float64Array },
): Magnitude | undefined {
  const { toCsr, magnitude, values } = A;
  if (A.distribution) return undefined;
  if (!toCsr) return magnitude?.bind(A);
  const isDense = values?.length === widthOf(A.field) * A.rows * A.cols;
  const byColumns: Magnitude = (u, v) => columnMagnitude(A as LinearOperator & Columns, u, v);
  const own = magnitude?.bind(A) ?? ("column" in A ? byColumns : undefined);
  let entries: CsrData | undefined;
  // A dense matrix without zeros needs no least magnitude, and so no compressed rows.
  let isFull: boolean | undefined;
  return (u, v) =>
    own && (isFull ??= isDense && !values.includes(0))
      ? own(u, v)
      : entryMagnitude((entries ??= toCsr.call(A)), u, v);
}
