// Arithmetic on entries of `width` doubles: real, or interleaved complex.
import type { Doubles, int } from "../portable/types.js";

/** |re| + |im| of entry k. */
export function magnitude(values: Doubles, k: int, width: int): number {
  return width === 1 ? Math.abs(values[k]) : Math.abs(values[2 * k]) + Math.abs(values[2 * k + 1]);
}

/** out[k] = a[i]·b[j] */
export function multiply(
  out: Doubles,
  k: int,
  a: Doubles,
  i: int,
  b: Doubles,
  j: int,
  width: int,
): void {
  if (width === 1) out[k] = a[i] * b[j];
  else {
    const re = a[2 * i] * b[2 * j] - a[2 * i + 1] * b[2 * j + 1];
    out[2 * k + 1] = a[2 * i] * b[2 * j + 1] + a[2 * i + 1] * b[2 * j];
    out[2 * k] = re;
  }
}

/** out[k] = 1/(re + i·im), without a square that could overflow. */
export function invert(out: Doubles, k: int, re: number, im: number, width: int): void {
  if (width === 1) out[k] = 1 / re;
  else {
    const size = Math.abs(re) + Math.abs(im);
    const a = re / size;
    const b = im / size;
    const factor = 1 / (size * (a * a + b * b));
    out[2 * k] = a * factor;
    out[2 * k + 1] = -b * factor;
  }
}
