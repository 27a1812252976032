// Short runs of real or interleaved complex entries. Offsets and lengths count doubles.
import type { Complex } from "@krylov/core";

/** xᴴy */
export function inner(
  width: number,
  length: number,
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
): Complex {
  let re = 0;
  let im = 0;
  for (let k = 0; k < length; k++) re += x[xAt + k] * y[yAt + k];
  if (width === 2) {
    for (let k = 0; k < length; k += 2)
      im += x[xAt + k] * y[yAt + k + 1] - x[xAt + k + 1] * y[yAt + k];
  }
  return { re, im };
}

/** y += a·x */
export function axpy(
  width: number,
  length: number,
  { re, im }: Complex,
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
): void {
  if (width === 1) {
    for (let k = 0; k < length; k++) y[yAt + k] += re * x[xAt + k];
    return;
  }
  for (let k = 0; k < length; k += 2) {
    y[yAt + k] += re * x[xAt + k] - im * x[xAt + k + 1];
    y[yAt + k + 1] += re * x[xAt + k + 1] + im * x[xAt + k];
  }
}

/** The entry that starts at `at`. */
export function read(width: number, x: Float64Array, at: number): Complex {
  return { re: x[at], im: width === 2 ? x[at + 1] : 0 };
}

export function write(width: number, x: Float64Array, at: number, { re, im }: Complex): void {
  x[at] = re;
  if (width === 2) x[at + 1] = im;
}

/**
 * Divides the arrays by a power of two that brings their largest entry near 1, and returns it. It is
 * not finite if an entry is not.
 */
export function normalize(...arrays: readonly Float64Array[]): number {
  let largest = 0;
  for (const x of arrays)
    for (let k = 0; k < x.length; k++) largest = Math.max(largest, Math.abs(x[k]));
  if (!Number.isFinite(largest)) return largest;
  const scale = largest === 0 ? 1 : 2 ** Math.min(Math.floor(Math.log2(largest)), 1023);
  for (const x of arrays) for (let k = 0; k < x.length; k++) x[k] /= scale;
  return scale;
}
