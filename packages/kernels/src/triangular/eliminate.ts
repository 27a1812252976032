// Gaussian elimination on a fixed pattern, for the rows `from`…`to`. These kernels have no use for
// SIMD, so this file is also their WebAssembly source.
import { bit, columnsOf, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Ints, Rows } from "../portable/types.js";
import { invert, magnitude, multiply } from "./entry.js";

/** A pivot that is this small beside the diagonal entry it came from is rounding error. */
const NEGLIGIBLE = 1e-14;
/**
 * An earlier row is searched, and not read whole, if it is this many times as long as the row that
 * needs it. Otherwise one dense row would make the work quadratic.
 */
const LOPSIDED = 16;

/** The first place among the rising columns `from`…`to` that holds at least j. */
function placeOf(columns: Ints, from: int, to: int, j: int): int {
  while (from < to) {
    const middle = from + ((to - from) >> 1);
    if (columns[middle] < j) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Writes the row pointers of the two strict triangles, which may be one array for the lower alone. */
export function countTriangles(
  from: int,
  to: int,
  A: Rows,
  lowerPointers: Ints,
  upperPointers: Ints,
): void {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  for (let i = from, lower = lowerPointers[from], upper = upperPointers[from]; i < to; i++) {
    const end = pointers[i + 1];
    let k = pointers[i];
    for (; k < end && columns[k] < i; k++) lower++;
    upper += end - k - bit(k < end && columns[k] === i);
    upperPointers[i + 1] = upper;
    lowerPointers[i + 1] = lower;
  }
}

/** Copies the entries of A from place `first` on into row i of T. */
function copyRow(A: Rows, first: int, T: Rows, i: int, width: int): void {
  const columns = columnsOf(A);
  const values = valuesOf(A);
  const outColumns = columnsOf(T);
  const outValues = valuesOf(T);
  const start = pointersOf(T)[i];
  const count = pointersOf(T)[i + 1] - start;
  for (let m = 0; m < count; m++) outColumns[start + m] = columns[first + m];
  for (let m = 0; m < width * count; m++) outValues[width * start + m] = values[width * first + m];
}

/** Deals a matrix out to its strict triangles and, times a factor, to a diagonal of zeros. */
export function splitTriangles(
  from: int,
  to: int,
  width: int,
  A: Rows,
  diagonalFactor: number,
  L: Rows,
  diagonal: Doubles,
  U: Rows,
): void {
  const pointers = pointersOf(A);
  for (let i = from; i < to; i++) {
    const middle = pointers[i] + pointersOf(L)[i + 1] - pointersOf(L)[i];
    const upper = pointers[i + 1] - pointersOf(U)[i + 1] + pointersOf(U)[i];
    copyRow(A, pointers[i], L, i, width);
    copyRow(A, upper, U, i, width);
    for (let c = 0; c < width && middle < upper; c++) {
      diagonal[width * i + c] = diagonalFactor * valuesOf(A)[width * middle + c];
    }
  }
}

/**
 * Writes L and D⁻¹, where (I + L)·D·(I + Lᵀ) equals a real symmetric A, with its diagonal times a
 * factor, on the pattern of its lower triangle. `work` is zeros, and holds row i of L·D meanwhile.
 *
 * @returns The number of rows of zeros, which get the pivot before them, or −1 − i if pivot i failed.
 */
export function eliminateSymmetric(
  from: int,
  to: int,
  A: Rows,
  diagonalFactor: number,
  L: Rows,
  inverse: Doubles,
  work: Doubles,
): int {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  const lowerPointers = pointersOf(L);
  const lowerColumns = columnsOf(L);
  const lowerValues = valuesOf(L);
  let replaced = 0;
  for (let i = from; i < to; i++) {
    const start = lowerPointers[i];
    const end = lowerPointers[i + 1];
    let k = pointers[i];
    let taken: number = 0;
    for (let m = start; m < end; m++, k++) {
      const j = columns[k];
      const last = lowerPointers[j + 1];
      let q = m === start ? last : lowerPointers[j];
      let sum = values[k];
      if (last - q > LOPSIDED * (m - start + 1)) {
        for (let p = start; p < m; p++) {
          q = placeOf(lowerColumns, q, last, lowerColumns[p]);
          if (q < last && lowerColumns[q] === lowerColumns[p]) {
            sum -= lowerValues[q] * work[lowerColumns[q]];
          }
        }
      } else for (; q < last; q++) sum -= lowerValues[q] * work[lowerColumns[q]];
      const entry = sum * inverse[j];
      work[j] = sum;
      lowerColumns[m] = j;
      lowerValues[m] = entry;
      taken += sum * entry;
    }
    for (let m = start; m < end; m++) work[lowerColumns[m]] = 0;

    const original = k < pointers[i + 1] && columns[k] === i ? diagonalFactor * values[k] : 0;
    const pivot = original - taken;
    inverse[i] = 1 / pivot;
    if (pivot > NEGLIGIBLE * Math.abs(original) && inverse[i] + pivot < Infinity) continue;
    for (k = pointers[i]; k < pointers[i + 1]; k++) if (values[k] !== 0) return -1 - i;
    inverse[i] = i > 0 ? inverse[i - 1] : 1;
    replaced++;
  }
  return replaced;
}

/** Copies row i of T into `work`, and returns the sum of its magnitudes. */
function spread(T: Rows, i: int, width: int, work: Doubles): number {
  const columns = columnsOf(T);
  const values = valuesOf(T);
  let size: number = 0;
  for (let k = pointersOf(T)[i], end = pointersOf(T)[i + 1]; k < end; k++) {
    size += magnitude(values, k, width);
    work[width * columns[k]] = values[width * k];
    if (width === 2) work[2 * columns[k] + 1] = values[2 * k + 1];
  }
  return size;
}

/** work −= work[j]·(the entries `from`…`to` of U) */
function subtract(U: Rows, from: int, to: int, j: int, width: int, work: Doubles): void {
  const columns = columnsOf(U);
  const values = valuesOf(U);
  const re = work[width * j];
  if (width === 1) {
    for (let m = from; m < to; m++) work[columns[m]] -= re * values[m];
    return;
  }
  const im = work[2 * j + 1];
  for (let m = from; m < to; m++) {
    const place = 2 * columns[m];
    work[place] -= re * values[2 * m] - im * values[2 * m + 1];
    work[place + 1] -= re * values[2 * m + 1] + im * values[2 * m];
  }
}

/** Subtracts row j of U in one column, if it has an entry there. */
function subtractAt(U: Rows, j: int, column: int, width: int, work: Doubles): void {
  const end = pointersOf(U)[j + 1];
  const m = placeOf(columnsOf(U), pointersOf(U)[j], end, column);
  if (m < end && columnsOf(U)[m] === column) subtract(U, m, m + 1, j, width, work);
}

function sumOfRow(T: Rows, i: int): number {
  let sum: number = 0;
  for (let k = pointersOf(T)[i]; k < pointersOf(T)[i + 1]; k++) sum += valuesOf(T)[k];
  return sum;
}

/**
 * Overwrites the parts of A with L, D⁻¹ and U, where (I + L)·D·(I + U) equals A on its pattern. Fill
 * outside the pattern lands in entries of `work` that are never read, which spares a test.
 *
 * @param modified Choose real pivots that keep the row sums of A instead. `sums` then gets those of I + U.
 * @param positive Stop at a pivot that is not positive. Otherwise a vanishing one is replaced by the
 *   size of its row.
 * @returns The number of replaced pivots, or −1 − i if row i failed or overflowed.
 */
export function eliminate(
  from: int,
  to: int,
  width: int,
  L: Rows,
  diagonal: Doubles,
  U: Rows,
  work: Doubles,
  modified: boolean,
  sums: Doubles,
  positive: boolean,
): int {
  const lowerPointers = pointersOf(L);
  const lowerColumns = columnsOf(L);
  const upperPointers = pointersOf(U);
  const upperColumns = columnsOf(U);
  const lowerValues = valuesOf(L);
  const upperValues = valuesOf(U);
  let replaced = 0;
  for (let i = from; i < to; i++) {
    const lowerEnd = lowerPointers[i + 1];
    const upperStart = upperPointers[i];
    const upperEnd = upperPointers[i + 1];
    const original = magnitude(diagonal, i, width);
    for (let c = 0; c < width; c++) work[width * i + c] = diagonal[width * i + c];
    const size = original + spread(L, i, width, work) + spread(U, i, width, work);
    let rowSum = modified ? diagonal[i] + sumOfRow(L, i) + sumOfRow(U, i) : 0;

    let total: number = 0;
    for (let k = lowerPointers[i]; k < lowerEnd; k++) {
      const j = lowerColumns[k];
      if (width === 1) lowerValues[k] = work[j] * diagonal[j];
      else multiply(lowerValues, k, work, j, diagonal, j, 2);
      total += magnitude(lowerValues, k, width);
      if (modified) rowSum -= work[j] * sums[j];
      const start = upperPointers[j];
      const end = upperPointers[j + 1];
      if (end - start <= LOPSIDED * (lowerEnd - k + upperEnd - upperStart)) {
        // The usual case stands here, since a call takes as long as a short row.
        const factor = work[j];
        if (width === 2) subtract(U, start, end, j, 2, work);
        else for (let m = start; m < end; m++) work[upperColumns[m]] -= factor * upperValues[m];
        continue;
      }
      for (let m = k + 1; m < lowerEnd; m++) subtractAt(U, j, lowerColumns[m], width, work);
      subtractAt(U, j, i, width, work);
      for (let m = upperStart; m < upperEnd; m++) subtractAt(U, j, upperColumns[m], width, work);
    }

    let re = modified ? rowSum : work[width * i];
    for (let k = upperStart; modified && k < upperEnd; k++) re -= work[upperColumns[k]];
    let im = width === 2 && !positive ? work[2 * i + 1] : 0.0;
    const usable = positive ? re : Math.abs(re) + Math.abs(im);
    if (!(usable > NEGLIGIBLE * original)) {
      if (positive && size > 0) return -1 - i;
      re = size > 0 ? size : i > 0 ? 1 / magnitude(diagonal, i - 1, width) : 1;
      im = 0;
      replaced++;
    }
    invert(diagonal, i, re, im, width);
    for (let k = upperStart; k < upperEnd; k++) {
      if (width === 1) upperValues[k] = diagonal[i] * work[upperColumns[k]];
      else multiply(upperValues, k, diagonal, i, work, upperColumns[k], 2);
      total += magnitude(upperValues, k, width);
    }
    if (modified) sums[i] = 1 + sumOfRow(U, i);
    if (!(total + magnitude(diagonal, i, width) + Math.abs(usable) < Infinity)) return -1 - i;
  }
  return replaced;
}
