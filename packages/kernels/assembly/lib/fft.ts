// Fourier transforms of two sequences at once, for lengths that are powers of two.
//
// An element is 32 bytes: the real parts of both sequences, then their imaginary parts. `roots`
// holds exp(−2πi·j/length) as (re, im) for j < length. The spectrum is in bit-reversed order, which
// a convolution does not mind.
import { add, mul } from "./lanes";

export const ELEMENT: usize = 32;

function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** Stores (re + i·im) times the complex number at `factor`. */
function storeTimes(to: usize, re: v128, im: v128, factor: usize): void {
  const c = v128.load64_splat(factor);
  const s = v128.load64_splat(factor, 8);
  v128.store(to, sub(mul(re, c), mul(im, s)));
  v128.store(to, add(mul(re, s), mul(im, c)), 16);
}

/** The real part of an element times the conjugate of the complex number at `factor`. */
function turnedRe(from: usize, factor: usize): v128 {
  const byRe = mul(v128.load(from), v128.load64_splat(factor));
  return add(byRe, mul(v128.load(from, 16), v128.load64_splat(factor, 8)));
}

/** The imaginary part of the same. */
function turnedIm(from: usize, factor: usize): v128 {
  const byIm = mul(v128.load(from, 16), v128.load64_splat(factor));
  return sub(byIm, mul(v128.load(from), v128.load64_splat(factor, 8)));
}

/** Two stages of decimation in frequency on one block of four quarters. */
function split(block: usize, quarter: usize, roots: usize, step: usize): void {
  for (let a = block, turn: usize = 0; a < block + quarter; a += ELEMENT, turn += step) {
    const b = a + quarter;
    const c = b + quarter;
    const d = c + quarter;
    const evenRe = add(v128.load(a), v128.load(c));
    const evenIm = add(v128.load(a, 16), v128.load(c, 16));
    const lowRe = sub(v128.load(a), v128.load(c));
    const lowIm = sub(v128.load(a, 16), v128.load(c, 16));
    const oddRe = add(v128.load(b), v128.load(d));
    const oddIm = add(v128.load(b, 16), v128.load(d, 16));
    const highRe = sub(v128.load(b), v128.load(d));
    const highIm = sub(v128.load(b, 16), v128.load(d, 16));
    v128.store(a, add(evenRe, oddRe));
    v128.store(a, add(evenIm, oddIm), 16);
    storeTimes(b, sub(evenRe, oddRe), sub(evenIm, oddIm), roots + 2 * turn);
    storeTimes(c, add(lowRe, highIm), sub(lowIm, highRe), roots + turn);
    storeTimes(d, sub(lowRe, highIm), add(lowIm, highRe), roots + 3 * turn);
  }
}

/** Four times the inverse of `split`. */
function merge(block: usize, quarter: usize, roots: usize, step: usize): void {
  for (let a = block, turn: usize = 0; a < block + quarter; a += ELEMENT, turn += step) {
    const b = a + quarter;
    const c = b + quarter;
    const d = c + quarter;
    const cRe = turnedRe(c, roots + turn);
    const cIm = turnedIm(c, roots + turn);
    const dRe = turnedRe(d, roots + 3 * turn);
    const dIm = turnedIm(d, roots + 3 * turn);
    const lowRe = add(cRe, dRe);
    const lowIm = add(cIm, dIm);
    const highRe = sub(dIm, cIm);
    const highIm = sub(cRe, dRe);
    const bRe = turnedRe(b, roots + 2 * turn);
    const bIm = turnedIm(b, roots + 2 * turn);
    const evenRe = add(v128.load(a), bRe);
    const oddRe = sub(v128.load(a), bRe);
    const evenIm = add(v128.load(a, 16), bIm);
    const oddIm = sub(v128.load(a, 16), bIm);
    v128.store(a, add(evenRe, lowRe));
    v128.store(a, add(evenIm, lowIm), 16);
    v128.store(c, sub(evenRe, lowRe));
    v128.store(c, sub(evenIm, lowIm), 16);
    v128.store(b, add(oddRe, highRe));
    v128.store(b, add(oddIm, highIm), 16);
    v128.store(d, sub(oddRe, highRe));
    v128.store(d, sub(oddIm, highIm), 16);
  }
}

/** The transform of length 2, which is its own inverse but for a factor 2. */
function butterfly(a: usize): void {
  for (let part = a; part < a + ELEMENT; part += 16) {
    const first = v128.load(part);
    const second = v128.load(part + ELEMENT);
    v128.store(part, add(first, second));
    v128.store(part + ELEMENT, sub(first, second));
  }
}

function multiply(block: usize, bytes: usize, spectrum: usize): void {
  for (let a = block; a < block + bytes; a += ELEMENT, spectrum += 16) {
    storeTimes(a, v128.load(a), v128.load(a, 16), spectrum);
  }
}

/**
 * Transforms a block, multiplies it by `spectrum` and transforms it back, without the factor
 * 1/length. The recursion finishes each quarter while it is in the cache. `step` is 16 at the top.
 */
export function convolve(
  block: usize,
  bytes: usize,
  spectrum: usize,
  roots: usize,
  step: usize,
): void {
  if (bytes < 4 * ELEMENT) {
    for (let pass = 0; pass < 2; pass++) {
      if (bytes > ELEMENT) butterfly(block);
      if (pass === 0) multiply(block, bytes, spectrum);
    }
    return;
  }
  const quarter = bytes >> 2;
  split(block, quarter, roots, step);
  if (quarter > 2 * ELEMENT) {
    for (let offset: usize = 0; offset < bytes; offset += quarter) {
      convolve(block + offset, quarter, spectrum + (offset >> 1), roots, 4 * step);
    }
  } else if (quarter === ELEMENT) {
    multiply(block, bytes, spectrum);
  } else {
    for (let offset: usize = 0; offset < bytes; offset += quarter) {
      butterfly(block + offset);
      multiply(block + offset, quarter, spectrum + (offset >> 1));
      butterfly(block + offset);
    }
  }
  merge(block, quarter, roots, step);
}
