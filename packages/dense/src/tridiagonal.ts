import type { DenseMatrix } from "./dense-matrix.js";
import { givens } from "./givens.js";
import { reorder, rotateColumns, startRows } from "./rotated.js";
import type { RowChoice } from "./rotated.js";
import { normalize } from "./runs.js";

/** A = Z·Λ·Zᴴ, with the values in ascending order. They are NaN if an entry of A is not finite. */
export interface Eigen {
  readonly values: Float64Array;
  readonly vectors: DenseMatrix;
}

/** One implicit QR step with Wilkinson's shift, chased from `first` to `last` in either direction. */
function sweep(
  d: Float64Array,
  e: Float64Array,
  first: number,
  last: number,
  Z: DenseMatrix,
): void {
  const step = Math.sign(last - first);
  const link = Math.min(step, 0);
  const corner = e[last - step + link];
  const half = (d[last - step] - d[last]) / 2;
  const root = givens(half, corner).r;
  const shift = d[last] - corner * (corner / (half < 0 ? half - root : half + root));
  let f = d[first] - shift;
  let bulge = e[first + link];
  for (let i = first; i !== last; i += step) {
    const next = i + step;
    const { c, s, r } = givens(f, bulge);
    if (i !== first) e[i - step + link] = r;
    const t = s * (d[next] - d[i]) + 2 * c * e[i + link];
    d[i] += s * t;
    d[next] -= s * t;
    f = e[i + link] = c * t - e[i + link];
    if (next !== last) {
      bulge = s * e[next + link];
      e[next + link] *= c;
    }
    rotateColumns(Z, i, next, c, s);
  }
}

/** The eigenvalues of a real symmetric tridiagonal matrix, and the chosen rows of its eigenvectors. */
export function tridiagonalEigen(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  rows?: RowChoice,
): Eigen {
  const d = new Float64Array(diagonal);
  const e = new Float64Array(offDiagonal).subarray(0, d.length - 1);
  const Z = startRows(rows, d.length);
  const scale = normalize(d, e);
  const failure = (): Eigen => ({ values: d.fill(NaN), vectors: Z });
  if (!Number.isFinite(scale)) return failure();

  const matters = (i: number): boolean =>
    e[i] * e[i] > (Number.EPSILON / 2) ** 2 * Math.abs(d[i] * d[i + 1]) + 1e-300;
  let downwards = true;
  let previousLow = d.length;
  for (let high = d.length - 1, passes = 0; high > 0; passes++) {
    if (passes > 100 * d.length) return failure();
    let low = high;
    while (low > 0 && matters(low - 1)) low--;
    if (low > 0) e[low - 1] = 0;
    if (low === high) {
      high--;
      continue;
    }
    // Starting at the larger end keeps the shift from vanishing in a graded matrix.
    if (high < previousLow) downwards = Math.abs(d[low]) >= Math.abs(d[high]);
    previousLow = low;
    if (downwards) sweep(d, e, low, high, Z);
    else sweep(d, e, high, low, Z);
  }
  const order = Array.from(d.keys()).sort((i, j) => d[i] - d[j]);
  return { values: Float64Array.from(order, (j) => scale * d[j]), vectors: reorder(Z, order) };
}
