// The passes of a fast Poisson solver: trigonometric transforms and tridiagonal solves along lines.
import { convolve, ELEMENT } from "./lib/fft";
import { add, addProduct, at, getInt, mul } from "./lib/lanes";

function lineStart(grid: usize, line: i32, n: i32, stride: i32): usize {
  return grid + at((line / stride) * stride * n + (line % stride));
}

/**
 * Replaces each line x of a grid by Re(after∘(h ∗ (before∘x))), two lines at a time. `shape` holds
 * the points n of a line, their stride, the length of the convolution and the lines per chunk.
 * `spectrum` is that of h over that length, and `work` has 4·length doubles for each chunk.
 */
export function chirpLines(
  from: i32,
  to: i32,
  sums: usize,
  shape: usize,
  before: usize,
  spectrum: usize,
  after: usize,
  roots: usize,
  work: usize,
  grid: usize,
): void {
  if (from >= to) return;
  const n = getInt(shape, 0);
  const stride = getInt(shape, 1);
  const bytes = (getInt(shape, 2) as usize) * ELEMENT;
  const buffer = work + ((from / getInt(shape, 3)) as usize) * bytes;
  const filled = buffer + (n as usize) * ELEMENT;
  for (let line = from; line < to; line += 2) {
    const first = lineStart(grid, line, n, stride);
    const second = lineStart(grid, min(line + 1, to - 1), n, stride);
    let offset: usize = 0;
    for (let e = buffer, chirp = before; e < filled; e += ELEMENT, chirp += 16) {
      const pair = v128.load64_lane(second + offset, v128.load64_zero(first + offset), 1);
      v128.store(e, mul(pair, v128.load64_splat(chirp)));
      v128.store(e, mul(pair, v128.load64_splat(chirp, 8)), 16);
      offset += at(stride);
    }
    for (let e = filled; e < buffer + bytes; e += 16) v128.store(e, f64x2.splat(0));
    convolve(buffer, bytes, spectrum, roots, 16);
    offset = 0;
    for (let e = buffer, chirp = after; e < filled; e += ELEMENT, chirp += 16) {
      const byRe = mul(v128.load(e), v128.load64_splat(chirp));
      const pair = f64x2.sub(byRe, mul(v128.load(e, 16), v128.load64_splat(chirp, 8)));
      v128.store64_lane(first + offset, pair, 0);
      v128.store64_lane(second + offset, pair, 1);
      offset += at(stride);
    }
  }
}

/** y = inverse∘(y + x) if `inside`, else y += inverse∘x, over `bytes`. */
function eliminate(bytes: usize, y: usize, x: usize, inverse: usize, inside: bool): void {
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) {
    const own = v128.load(y + i);
    const known = v128.load(x + i);
    const factor = v128.load(inverse + i);
    v128.store(y + i, inside ? mul(add(own, known), factor) : addProduct(own, known, factor));
  }
  if (i === bytes) return;
  const own = load<f64>(y + i);
  const known = load<f64>(x + i);
  const factor = load<f64>(inverse + i);
  store<f64>(y + i, inside ? (own + known) * factor : own + known * factor);
}

/**
 * Solves, in place, a tridiagonal system with off-diagonals −1 along each line of the slowest axis.
 * A line has n points, `stride` apart, and `inverse` holds the reciprocals of their pivots.
 */
export function solveLines(
  from: i32,
  to: i32,
  sums: usize,
  n: i32,
  stride: i32,
  inverse: usize,
  grid: usize,
): void {
  const step = at(stride);
  const last = at(from + (n - 1) * stride);
  for (let p = at(from); p < last; p += step) {
    eliminate(at(to - from), grid + p + step, grid + p, inverse + p, false);
  }
  for (let p = last; p < last + at(to - from); p += 8) {
    store<f64>(grid + p, load<f64>(grid + p) * load<f64>(inverse + p));
  }
  for (let p = last; p > at(from); p -= step) {
    eliminate(at(to - from), grid + p - step, grid + p, inverse + p - step, true);
  }
}

/** out = factor·scale∘(x − offset), and the sum of its entries. scale is optional. */
export function shiftScale(
  from: i32,
  to: i32,
  sums: usize,
  out: usize,
  x: usize,
  offset: f64,
  factor: f64,
  scale: usize,
): void {
  let sum: f64 = 0;
  for (let i = at(from); i < at(to); i += 8) {
    const value = (load<f64>(x + i) - offset) * (scale ? factor * load<f64>(scale + i) : factor);
    store<f64>(out + i, value);
    sum += value;
  }
  store<f64>(sums, sum);
}
