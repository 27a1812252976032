// The QR iteration of Demmel and Kahan, "Accurate singular values of bidiagonal matrices" (1990).
import type { DenseMatrix } from "./dense-matrix.js";
import { givens } from "./givens.js";
import { reorder, rotateColumns, startRows } from "./rotated.js";
import type { RowChoice } from "./rotated.js";
import { normalize } from "./runs.js";

/** A = U·Σ·Vᴴ, with the values in descending order. They are NaN if an entry of A is not finite. */
export interface Svd {
  readonly values: Float64Array;
  readonly u: DenseMatrix;
  readonly v: DenseMatrix;
}

export interface BidiagonalOptions {
  /** The second diagonal lies below the first, and not above it. */
  readonly lower?: boolean;
  /** The rows of U to form. None, unless stated. */
  readonly u?: RowChoice;
  /** The rows of V to form. None, unless stated. */
  readonly v?: RowChoice;
}

const TOLERANCE = 4 * Number.EPSILON;
const UNDERFLOW = 1e-300;

/**
 * An unreduced block, read from its larger end. Read backwards it is the transpose of an upper
 * bidiagonal matrix, so its two sides change places.
 */
interface Block {
  readonly d: Float64Array;
  readonly e: Float64Array;
  readonly first: number;
  readonly last: number;
  readonly step: number;
  /** e[i + link] joins d[i] and d[i + step]. */
  readonly link: number;
  readonly left: DenseMatrix;
  readonly right: DenseMatrix;
}

/** The smaller singular value of [f g; 0 h]. */
function smallerValue(f: number, g: number, h: number): number {
  const [a, b] = [Math.abs(f), Math.abs(h)];
  return (a / ((givens(a + b, g).r + givens(a - b, g).r) / 2)) * b;
}

/** The shift for the next sweep, or undefined if a negligible entry has split the block instead. */
function chooseShift({ d, e, first, last, step, link }: Block): number | undefined {
  const end = last - step + link;
  if (Math.abs(e[end]) <= TOLERANCE * Math.abs(d[last])) return void (e[end] = 0);
  let mu = Math.abs(d[first]);
  let smallest = mu;
  let largest = mu;
  for (let i = first; i !== last; i += step) {
    const off = Math.abs(e[i + link]);
    if (off <= TOLERANCE * mu) return void (e[i + link] = 0);
    mu = Math.abs(d[i + step]) * (mu / (mu + off));
    smallest = Math.min(smallest, mu);
    largest = Math.max(largest, off, Math.abs(d[i + step]));
  }
  // A shift makes errors of the size of ε·largest, which would ruin a far smaller value.
  if (100 * d.length * smallest <= largest) return 0;
  return smallerValue(d[last - step], e[end], d[last]);
}

/** A sweep without a subtraction, which keeps every entry's relative accuracy. */
function zeroShiftSweep({ d, e, first, last, step, link, left, right }: Block): void {
  let [cRight, cLeft, sLeft] = [1, 1, 0];
  for (let i = first; i !== last; i += step) {
    const column = givens(d[i] * cRight, e[i + link]);
    if (i !== first) e[i - step + link] = sLeft * column.r;
    const row = givens(cLeft * column.r, d[i + step] * column.s);
    d[i] = row.r;
    cRight = column.c;
    cLeft = row.c;
    sLeft = row.s;
    rotateColumns(right, i, i + step, column.c, column.s);
    rotateColumns(left, i, i + step, row.c, row.s);
  }
  const h = d[last] * cRight;
  d[last] = h * cLeft;
  e[last - step + link] = h * sLeft;
}

function shiftedSweep({ d, e, first, last, step, link, left, right }: Block, shift: number): void {
  let f = (Math.abs(d[first]) - shift) * (Math.sign(d[first]) + shift / d[first]);
  let bulge = e[first + link];
  for (let i = first; i !== last; i += step) {
    const next = i + step;
    const column = givens(f, bulge);
    if (i !== first) e[i - step + link] = column.r;
    const off = column.c * e[i + link] - column.s * d[i];
    const below = column.c * d[next];
    const row = givens(column.c * d[i] + column.s * e[i + link], column.s * d[next]);
    d[i] = row.r;
    f = row.c * off + row.s * below;
    d[next] = row.c * below - row.s * off;
    if (next !== last) {
      bulge = row.s * e[next + link];
      e[next + link] *= row.c;
    }
    rotateColumns(right, i, next, column.c, column.s);
    rotateColumns(left, i, next, row.c, row.s);
  }
  e[last - step + link] = f;
}

function diagonalize(d: Float64Array, e: Float64Array, u: DenseMatrix, v: DenseMatrix): void {
  let downwards = true;
  let previousLow = d.length;
  for (let high = d.length - 1, passes = 0; high > 0; passes++) {
    if (passes > 1000 * d.length) return void d.fill(NaN);
    let low = high;
    while (low > 0 && Math.abs(e[low - 1]) > UNDERFLOW) low--;
    if (low === high) {
      high--;
      continue;
    }
    if (high < previousLow) downwards = Math.abs(d[low]) >= Math.abs(d[high]);
    previousLow = low;
    const block: Block = downwards
      ? { d, e, first: low, last: high, step: 1, link: 0, left: u, right: v }
      : { d, e, first: high, last: low, step: -1, link: -1, left: v, right: u };
    const shift = chooseShift(block);
    if (shift === 0) zeroShiftSweep(block);
    else if (shift !== undefined) shiftedSweep(block, shift);
  }
}

/** Rotates the last column of an n×(n+1) upper bidiagonal matrix to zero. */
function dropLastColumn(d: Float64Array, e: Float64Array, v: DenseMatrix): void {
  const n = d.length;
  for (let i = n - 1, spike = e[i]; i >= 0; i--) {
    const { c, s, r } = givens(d[i], spike);
    d[i] = r;
    rotateColumns(v, i, n, c, s);
    if (i === 0) break;
    spike = -s * e[i - 1];
    e[i - 1] *= c;
  }
}

/**
 * The SVD of a real bidiagonal matrix, with even its smallest values to high relative accuracy.
 *
 * With n − 1 entries in `offDiagonal` the matrix is square. With n it is n×(n+1), or (n+1)×n if
 * `lower`, and the vectors of the longer side have one more column, the null vector.
 */
export function bidiagonalSvd(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  options: BidiagonalOptions = {},
): Svd {
  if (options.lower) {
    const { values, u, v } = bidiagonalSvd(diagonal, offDiagonal, { u: options.v, v: options.u });
    return { values, u: v, v: u };
  }
  const [d, e] = [new Float64Array(diagonal), new Float64Array(offDiagonal)];
  const isWide = e.length === d.length && d.length > 0;
  const u = startRows(options.u, d.length);
  const v = startRows(options.v, d.length + Number(isWide));
  const scale = normalize(d, e);
  if (!Number.isFinite(scale)) return { values: d.fill(NaN), u, v };
  if (isWide) dropLastColumn(d, e, v);
  diagonalize(d, e, u, v);
  const order = Array.from(d.keys()).sort((i, j) => Math.abs(d[j]) - Math.abs(d[i]));
  return {
    values: Float64Array.from(order, (j) => scale * Math.abs(d[j])),
    u: reorder(u, order),
    v: reorder(v, order, (j) => (d[j] < 0 ? -1 : 1)),
  };
}
