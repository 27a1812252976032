// The Schur form of a small matrix by the QR algorithm: Francis's double shifts for a real matrix, and
// Wilkinson's single ones for a complex matrix. See Golub and Van Loan, "Matrix Computations", §7.5.
import { complex } from "@krylov/core";
import type { Complex, Scalar } from "@krylov/core";
import { DenseMatrix } from "./dense-matrix.js";
import { complexGivens, givens } from "./givens.js";
import { normalize } from "./runs.js";

/** (x, y) ← (c·x + s·y, c·y − s̄·x) for two runs of entries. Offsets and the stride count entries. */
function rotateRuns(
  A: DenseMatrix,
  x: number,
  y: number,
  stride: number,
  count: number,
  c: number,
  re: number,
  im: number,
): void {
  const v = A.values;
  if (A.field === "real") {
    for (const end = x + stride * count; x < end; x += stride, y += stride) {
      const first = v[x];
      v[x] = c * first + re * v[y];
      v[y] = c * v[y] - re * first;
    }
    return;
  }
  for (let p = 2 * x, q = 2 * y; count > 0; count--, p += 2 * stride, q += 2 * stride) {
    const xr = v[p],
      xi = v[p + 1],
      yr = v[q],
      yi = v[q + 1];
    v[p] = c * xr + re * yr - im * yi;
    v[p + 1] = c * xi + re * yi + im * yr;
    v[q] = c * yr - re * xr - im * xi;
    v[q + 1] = c * yi - re * xi + im * xr;
  }
}

function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
  const smaller = larger && Math.abs(im) / (2 * larger);
  return re >= 0
    ? complex.of(larger, im < 0 ? -smaller : smaller)
    : complex.of(smaller, im < 0 ? -larger : larger);
}

/**
 * A = Z·T·Zᴴ with a unitary Z. T is upper triangular, except that a real one has a 2×2 block on its
 * diagonal for each pair of complex eigenvalues. Leading rows that are in that form already stay in place.
 */
export class Schur {
  readonly t: DenseMatrix;
  readonly z: DenseMatrix;
  readonly order: number;

  /** If the iteration fails, or an entry is not finite, T is NaN. */
  constructor(A: DenseMatrix) {
    const n = (this.order = A.rows);
    const t = (this.t = A.clone());
    this.z = DenseMatrix.identity(n, n, A.field);
    const scale = normalize(t.values);
    for (let j = 0; j < n - 2; j++)
      for (let i = n - 1; i > j + 1; i--) this.annihilate(i - 1, j, n);
    if (!Number.isFinite(scale) || !this.iterate()) t.values.fill(NaN);
    for (let k = 0; k < t.values.length; k++) t.values[k] *= scale;
  }

  /** Entry (i, j) of T. */
  entry(i: number, j: number): Scalar {
    const { values, field } = this.t;
    const at = i + j * this.order;
    return field === "real" ? values[at] : complex.of(values[2 * at], values[2 * at + 1]);
  }

  /** The order, 1 or 2, of the diagonal block that begins in row i. */
  blockAt(i: number): number {
    return i + 1 < this.order && this.size(i + 1, i) > 0 ? 2 : 1;
  }

  /** The eigenvalues, in the order of the diagonal. */
  values(): Complex[] {
    const values: Complex[] = [];
    for (let i = 0; i < this.order; i = values.length)
      values.push(
        ...(this.blockAt(i) === 2 ? this.valuesOfBlock(i) : [complex.add(this.entry(i, i), 0)]),
      );
    return values;
  }

  /**
   * The similarity by the rotation of rows i and i + 1 that turns (a, b) into (r, 0).
   *
   * @param from The first column in which those rows are not zero.
   * @param rows The rows in which those columns are not zero.
   */
  rotate(i: number, a: Scalar, b: Scalar, from: number, rows: number): void {
    const { t, z, order: n } = this;
    const { c, s } = t.field === "real" ? givens(a as number, b as number) : complexGivens(a, b);
    const [re, im] = [complex.re(s), complex.im(s)];
    rotateRuns(t, i + from * n, i + 1 + from * n, n, n - from, c, re, im);
    rotateRuns(t, i * n, (i + 1) * n, 1, Math.min(rows, n), c, re, -im);
    rotateRuns(z, i * n, (i + 1) * n, 1, n, c, re, -im);
  }

  /** Sets entry (i, j) of T to zero. */
  clear(i: number, j: number): void {
    const width = this.t.field === "real" ? 1 : 2;
    const at = width * (i + j * this.order);
    this.t.values[at] = this.t.values[at + width - 1] = 0;
  }

  private size(i: number, j: number): number {
    return complex.abs(this.entry(i, j));
  }

  /** Rotates entry (i + 1, j) into entry (i, j). */
  private annihilate(i: number, j: number, rows: number): void {
    if (this.size(i + 1, j) === 0) return;
    this.rotate(i, this.entry(i, j), this.entry(i + 1, j), j, rows);
    this.clear(i + 1, j);
  }

  /** The eigenvalues of the 2×2 block at row i. The second is the nearer to its last entry. */
  private valuesOfBlock(i: number): [Complex, Complex] {
    const { add, sub, mul, div } = complex;
    const last = this.entry(i + 1, i + 1);
    const unit =
      this.size(i, i + 1) + this.size(i + 1, i) + complex.abs(sub(this.entry(i, i), last)) || 1;
    const half = div(sub(this.entry(i, i), last), 2 * unit);
    const product = mul(div(this.entry(i, i + 1), unit), div(this.entry(i + 1, i), unit));
    const root = squareRoot(add(mul(half, half), product));
    const far = mul(half, complex.conj(root)).re < 0 ? sub(half, root) : add(half, root);
    const first = add(last, mul(unit, far));
    if (this.t.field === "real" && first.im !== 0) return [first, complex.conj(first)];
    return [first, complex.abs(far) === 0 ? first : sub(last, mul(unit, div(product, far)))];
  }

  /** The QR iteration on a Hessenberg matrix whose largest entry is near 1. */
  private iterate(): boolean {
    const isReal = this.t.field === "real";
    for (let high = this.order - 1, sweeps = 0; high > 0; sweeps++) {
      if (sweeps > 300) return false;
      let low = high;
      // A block that resists may be deflated by the size of the whole matrix.
      const floor = sweeps > 40 ? 1 : 1e-280;
      const matters = (i: number): boolean =>
        this.size(i, i - 1) >
        Number.EPSILON * Math.max(this.size(i, i) + this.size(i - 1, i - 1), floor);
      while (low > 0 && matters(low)) low--;
      if (low > 0) this.clear(low, low - 1);
      if (low < high - 1) {
        this.sweep(low, high, sweeps % 10 === 9);
        continue;
      }
      const [value] = low < high ? this.valuesOfBlock(low) : [];
      if (value && !(isReal && value.im !== 0)) {
        // The first vector of the rotation is the eigenvector (λ − d, c) of [a b; c d].
        const top = complex.sub(value, this.entry(high, high));
        this.rotate(low, isReal ? top.re : top, this.entry(high, low), low, high + 1);
        this.clear(high, low);
      }
      [high, sweeps] = [low - 1, -1];
    }
    return true;
  }

  /** One implicit QR step. An exceptional shift breaks the cycles that the usual one can fall into. */
  private sweep(low: number, high: number, isExceptional: boolean): void {
    const size = this.size(high, high - 1) + this.size(high - 1, high - 2);
    const odd = complex.add(this.entry(high, high), complex.of(0.75 * size, 0.66 * size));
    const shift = isExceptional ? odd : this.valuesOfBlock(high - 1)[1];
    const isReal = this.t.field === "real";
    if (isReal) {
      // The first column of (T − s·I)(T − s̄·I) has three entries.
      const h = (i: number, j: number): number => this.entry(low + i, low + j) as number;
      const unit = Math.abs(h(0, 0) - shift.re) + Math.abs(shift.im) + Math.abs(h(1, 0));
      const [first, below] = [h(0, 0) - shift.re, h(1, 0) / unit];
      const x = first * (first / unit) + shift.im * (shift.im / unit) + h(0, 1) * below;
      const [y, z] = [below * (first + h(1, 1) - shift.re), below * h(2, 1)];
      this.rotate(low + 1, y, z, low, low + 4);
      this.rotate(low, x, givens(y, z).r, low, low + 4);
    } else {
      this.rotate(
        low,
        complex.sub(this.entry(low, low), shift),
        this.entry(low + 1, low),
        low,
        low + 3,
      );
    }
    for (let j = low; j < high - 1; j++) {
      if (isReal && j + 3 <= high) this.annihilate(j + 2, j, j + 5);
      this.annihilate(j + 1, j, j + 5);
    }
  }
}
