// The twins of the kernels in assembly/poisson.ts.
import { fromSpectrum, toSpectrum } from "./fft.js";

type Vector = Float64Array;

export function chirpLines(
  from: number,
  to: number,
  sums: Vector,
  shape: Int32Array,
  before: Vector,
  spectrum: Vector,
  after: Vector,
  roots: Vector,
  work: Vector,
  grid: Vector,
): void {
  const [n, stride, length] = shape;
  const z = work.subarray(0, 2 * length);
  for (let line = from; line < to; line++) {
    const start = (line - (line % stride)) * n + (line % stride);
    for (let k = 0; k < 2 * n; k++) z[k] = before[k] * grid[start + (k >> 1) * stride];
    toSpectrum(z.fill(0, 2 * n), roots);
    for (let k = 0; k < z.length; k += 2) {
      const re = z[k] * spectrum[k] - z[k + 1] * spectrum[k + 1];
      z[k + 1] = z[k] * spectrum[k + 1] + z[k + 1] * spectrum[k];
      z[k] = re;
    }
    fromSpectrum(z, roots);
    for (let j = 0; j < n; j++) {
      grid[start + j * stride] = z[2 * j] * after[2 * j] - z[2 * j + 1] * after[2 * j + 1];
    }
  }
}

export function solveLines(
  from: number,
  to: number,
  sums: Vector,
  n: number,
  stride: number,
  inverse: Vector,
  grid: Vector,
): void {
  const last = (n - 1) * stride;
  for (let row = 0; row < last; row += stride) {
    for (let p = row + from; p < row + to; p++) grid[p + stride] += grid[p] * inverse[p];
  }
  for (let p = last + from; p < last + to; p++) grid[p] *= inverse[p];
  for (let row = last - stride; row >= 0; row -= stride) {
    for (let p = row + from; p < row + to; p++) grid[p] = (grid[p] + grid[p + stride]) * inverse[p];
  }
}

export function shiftScale(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  x: Vector,
  offset: number,
  factor: number,
  scale?: Vector,
): void {
  let sum = 0;
  for (let i = from; i < to; i++) {
    out[i] = (x[i] - offset) * (scale ? factor * scale[i] : factor);
    sum += out[i];
  }
  sums[0] = sum;
}
