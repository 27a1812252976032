// The coarse matrix of A = L + I + Lᵀ: with W = Pᵀ·(L + I/2) and B = W·P, it is B + Bᵀ. That takes half
// the work of PᵀAP, and is exactly symmetric.
import { bit, columnsOf, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Ints, Rows } from "../portable/types.js";

/**
 * Writes rows of X·(Y + own·I), unsorted, by Gustavson's method. If `own` is not zero, row i begins
 * with the columns of row i of X. Whether a column is new cannot be predicted, so nothing branches on it.
 *
 * `sums` is zeros before and after, and `marks` holds the last row that had each column. The kernel
 * starts no row beyond `capacity` entries, and returns the first row that it has not done.
 */
export function multiplyRows(
  from: int,
  to: int,
  capacity: int,
  marks: Ints,
  sums: Doubles,
  out: Rows,
  X: Rows,
  own: number,
  Y: Rows,
): int {
  const xPointers = pointersOf(X);
  const xColumns = columnsOf(X);
  const xValues = valuesOf(X);
  const yPointers = pointersOf(Y);
  const yColumns = columnsOf(Y);
  const yValues = valuesOf(Y);
  const outPointers = pointersOf(out);
  const outColumns = columnsOf(out);
  const outValues = valuesOf(out);
  for (let i = from, count = outPointers[from]; i < to; i++) {
    if (count > capacity) return i;
    const start = count;
    if (own !== 0) {
      for (let p = xPointers[i], last = xPointers[i + 1]; p < last; p++) {
        const j = xColumns[p];
        outColumns[count++] = j;
        marks[j] = i;
        sums[j] = own * xValues[p];
      }
    }
    for (let p = xPointers[i], last = xPointers[i + 1]; p < last; p++) {
      const k = xColumns[p];
      const x = xValues[p];
      if (x === 0) continue;
      for (let q = yPointers[k], end = yPointers[k + 1]; q < end; q++) {
        const j = yColumns[q];
        outColumns[count] = j;
        count += bit(marks[j] !== i);
        marks[j] = i;
        sums[j] += x * yValues[q];
      }
    }
    for (let k = start; k < count; k++) {
      const j = outColumns[k];
      outValues[k] = sums[j];
      sums[j] = 0;
    }
    outPointers[i + 1] = count;
  }
  return to;
}

/** Writes rows of X + Y, with the columns of X first. It follows the rules of `multiplyRows`. */
export function addRows(
  from: int,
  to: int,
  capacity: int,
  marks: Ints,
  sums: Doubles,
  out: Rows,
  X: Rows,
  Y: Rows,
): int {
  const outPointers = pointersOf(out);
  const outColumns = columnsOf(out);
  const outValues = valuesOf(out);
  for (let i = from, count = outPointers[from]; i < to; i++) {
    if (count > capacity) return i;
    const start = count;
    for (let part = 0; part < 2; part++) {
      const source = part === 0 ? X : Y;
      const columns = columnsOf(source);
      const values = valuesOf(source);
      for (let k = pointersOf(source)[i], end = pointersOf(source)[i + 1]; k < end; k++) {
        const j = columns[k];
        outColumns[count] = j;
        count += bit(marks[j] !== i);
        marks[j] = i;
        sums[j] += values[k];
      }
    }
    for (let k = start; k < count; k++) {
      const j = outColumns[k];
      outValues[k] = sums[j];
      sums[j] = 0;
    }
    outPointers[i + 1] = count;
  }
  return to;
}

/** The rounding error on the diagonal of R·A·Rᵀ, from that on the diagonal of A. */
export function propagateNoise(from: int, to: int, R: Rows, noise: Doubles, coarse: Doubles): void {
  const pointers = pointersOf(R);
  const columns = columnsOf(R);
  const values = valuesOf(R);
  for (let i = from; i < to; i++) {
    let sum: number = 0;
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      sum += values[k] * values[k] * noise[columns[k]];
    }
    coarse[i] = sum;
  }
}

/**
 * Turns the entries of W into those of −scale∘R·L, for R = Pᵀ, in place and without zeros, and writes
 * the row pointers of that matrix.
 */
export function finishTransfer(
  from: int,
  to: int,
  W: Rows,
  R: Rows,
  scale: Doubles,
  outPointers: Ints,
): void {
  const pointers = pointersOf(W);
  const columns = columnsOf(W);
  const values = valuesOf(W);
  const ownPointers = pointersOf(R);
  const ownValues = valuesOf(R);
  for (let i = from, count = outPointers[from]; i < to; i++) {
    for (let q = ownPointers[i], k = pointers[i], end = ownPointers[i + 1]; q < end; q++, k++) {
      values[k] -= 0.5 * ownValues[q];
    }
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      const value = -values[k] * scale[i];
      columns[count] = j;
      values[count] = value;
      count += bit(value !== 0);
    }
    outPointers[i + 1] = count;
  }
}
