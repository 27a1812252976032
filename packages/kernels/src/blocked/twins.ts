// The twins of the kernels in assembly/blocked.ts.
import { multiplyPanels } from "./tiles.js";

/** Copies rows of factor·source into slivers of four rows, and fills the last with zeros. */
export function pack(
  from: number,
  to: number,
  _sums: Float64Array,
  panel: Float64Array,
  source: Float64Array,
  rowStep: number,
  colStep: number,
  depth: number,
  factor: number,
): void {
  for (let i = from; i < ((to + 3) & -4); i++) {
    for (let k = 0, q = (i & -4) * depth + (i & 3); k < depth; k++, q += 4) {
      panel[q] = i < to ? factor * source[i * rowStep + k * colStep] : 0;
    }
  }
}

/** Some columns of the product of two packed panels. */
export function multiplyColumns(
  from: number,
  to: number,
  _sums: Float64Array,
  rows: number,
  depth: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  stride: number,
  slope: number,
  form: number,
): void {
  multiplyPanels(from, to, rows, depth, a, b, c, 0, stride, slope, form);
}

/** Some rows of the product of two packed panels. */
export function multiplyRows(
  from: number,
  to: number,
  _sums: Float64Array,
  cols: number,
  depth: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  stride: number,
  form: number,
): void {
  multiplyPanels(0, cols, to - from, depth, a.subarray(from * depth), b, c, from, stride, 0, form);
}

/** B ← T⁻¹·B in some columns of B, for a small triangle T. */
export function substitute(
  from: number,
  to: number,
  _sums: Float64Array,
  n: number,
  t: Float64Array,
  tRowStep: number,
  tColStep: number,
  b: Float64Array,
  rowStep: number,
  colStep: number,
  upper: boolean,
  unit: boolean,
): void {
  for (let j = from; j < to; j++) {
    for (let step = 0; step < n; step++) {
      const i = upper ? n - 1 - step : step;
      let sum = b[i * rowStep + j * colStep];
      for (let k = upper ? i + 1 : 0; k < (upper ? n : i); k++) {
        sum -= t[i * tRowStep + k * tColStep] * b[k * rowStep + j * colStep];
      }
      b[i * rowStep + j * colStep] = unit ? sum : sum / t[i * (tRowStep + tColStep)];
    }
  }
}

/** The Cholesky factor of a small block, in place. Returns how many pivots were positive. */
export function choleskyPanel(
  n: number,
  a: Float64Array,
  rowStep: number,
  colStep: number,
): number {
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      let sum = a[i * rowStep + j * colStep];
      for (let k = 0; k < j; k++)
        sum -= a[i * rowStep + k * colStep] * a[j * rowStep + k * colStep];
      if (i === j && !(sum > 0)) return j;
      a[i * rowStep + j * colStep] = i === j ? Math.sqrt(sum) : sum / a[j * (rowStep + colStep)];
    }
  }
  return n;
}
