// The twins of assembly/lib/triangular-eliminate.ts.

/** A pivot that is this small beside the diagonal entry it came from is rounding error. */
const NEGLIGIBLE = 1e-14;

/** Writes the row pointers of the two strict triangles, but for their leading zeros. */
export function countTriangles(
  n: number,
  pointers: Int32Array,
  columns: Int32Array,
  lowerPointers: Int32Array,
  upperPointers: Int32Array,
): void {
  for (let i = 0, k = 0, lower = 0, upper = 0; i < n; i++) {
    for (; k < pointers[i + 1]; k++) {
      if (columns[k] < i) lower++;
      if (columns[k] > i) upper++;
    }
    lowerPointers[i + 1] = lower;
    upperPointers[i + 1] = upper;
  }
}

/** Deals a matrix out to its strict triangles and, times a factor, to a diagonal of zeros. */
export function splitTriangles(
  n: number,
  width: number,
  pointers: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  diagonalFactor: number,
  lowerColumns: Int32Array,
  lowerValues: Float64Array,
  diagonal: Float64Array,
  upperColumns: Int32Array,
  upperValues: Float64Array,
): void {
  for (let i = 0, k = 0, lower = 0, upper = 0; i < n; i++) {
    for (; k < pointers[i + 1]; k++) {
      const j = columns[k];
      for (let c = 0; c < width; c++) {
        const value = values[width * k + c];
        if (j < i) lowerValues[width * lower + c] = value;
        else if (j > i) upperValues[width * upper + c] = value;
        else diagonal[width * i + c] = diagonalFactor * value;
      }
      if (j < i) lowerColumns[lower++] = j;
      if (j > i) upperColumns[upper++] = j;
    }
  }
}

/** |re| + |im| of entry k. */
export function magnitude(values: Float64Array, k: number, width: number): number {
  return width === 1 ? Math.abs(values[k]) : Math.abs(values[2 * k]) + Math.abs(values[2 * k + 1]);
}

/** out[k] = a[i]·b[j] */
export function multiply(
  out: Float64Array,
  k: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  width: number,
): void {
  if (width === 1) out[k] = a[i] * b[j];
  else {
    const re = a[2 * i] * b[2 * j] - a[2 * i + 1] * b[2 * j + 1];
    out[2 * k + 1] = a[2 * i] * b[2 * j + 1] + a[2 * i + 1] * b[2 * j];
    out[2 * k] = re;
  }
}

/** out[k] = 1/(re + i·im), without a square that could overflow. */
export function invert(out: Float64Array, k: number, re: number, im: number, width: number): void {
  if (width === 1) out[k] = 1 / re;
  else {
    const size = Math.abs(re) + Math.abs(im);
    const factor = 1 / (size * ((re / size) ** 2 + (im / size) ** 2));
    out[2 * k] = (re / size) * factor;
    out[2 * k + 1] = (-im / size) * factor;
  }
}

/** work −= (re + i·im)·row, where the row is entries `from`…`to` of `columns` and `values`. */
export function subtractRow(
  from: number,
  to: number,
  width: number,
  columns: Int32Array,
  values: Float64Array,
  re: number,
  im: number,
  work: Float64Array,
): void {
  if (width === 1) for (let m = from; m < to; m++) work[columns[m]] -= re * values[m];
  else {
    for (let m = from; m < to; m++) {
      work[2 * columns[m]] -= re * values[2 * m] - im * values[2 * m + 1];
      work[2 * columns[m] + 1] -= re * values[2 * m + 1] + im * values[2 * m];
    }
  }
}

function sumOf(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += values[k];
  return sum;
}

/**
 * Overwrites the parts of A with L, D⁻¹ and U, where (I + L)·D·(I + U) equals A on its pattern. Fill
 * outside the pattern lands in entries of `work` that are never read, which spares a test.
 *
 * @param modified Choose real pivots that keep the row sums of A instead.
 * @param positive Stop at a pivot that is not positive. Otherwise a vanishing one is replaced by the
 *   size of its row.
 * @returns The number of replaced pivots, or −1 − i if row i failed or overflowed.
 */
export function eliminate(
  n: number,
  width: number,
  lowerPointers: Int32Array,
  lowerColumns: Int32Array,
  lowerValues: Float64Array,
  diagonal: Float64Array,
  upperPointers: Int32Array,
  upperColumns: Int32Array,
  upperValues: Float64Array,
  work: Float64Array,
  modified: boolean,
  positive: boolean,
): number {
  const spread = (from: number, to: number, columns: Int32Array, values: Float64Array): number => {
    let size = 0;
    for (let k = from; k < to; k++) {
      size += magnitude(values, k, width);
      for (let c = 0; c < width; c++) work[width * columns[k] + c] = values[width * k + c];
    }
    return size;
  };
  let replaced = 0;
  let lastSize = 1;
  for (let i = 0; i < n; i++) {
    const lowerStart = lowerPointers[i];
    const lowerEnd = lowerPointers[i + 1];
    const upperStart = upperPointers[i];
    const upperEnd = upperPointers[i + 1];
    const original = magnitude(diagonal, i, width);
    for (let c = 0; c < width; c++) work[width * i + c] = diagonal[width * i + c];
    let size = original + spread(lowerStart, lowerEnd, lowerColumns, lowerValues);
    size += spread(upperStart, upperEnd, upperColumns, upperValues);
    let rowSum = diagonal[i];
    if (modified) {
      rowSum += sumOf(lowerValues, lowerStart, lowerEnd) + sumOf(upperValues, upperStart, upperEnd);
    }

    let total = 0;
    for (let k = lowerStart; k < lowerEnd; k++) {
      const j = lowerColumns[k];
      multiply(lowerValues, k, work, j, diagonal, j, width);
      total += magnitude(lowerValues, k, width);
      const start = upperPointers[j];
      const end = upperPointers[j + 1];
      if (modified) rowSum -= work[j] * (1 + sumOf(upperValues, start, end));
      const im = width === 2 ? work[2 * j + 1] : 0;
      subtractRow(start, end, width, upperColumns, upperValues, work[width * j], im, work);
    }

    let re = modified ? rowSum : work[width * i];
    if (modified) for (let k = upperStart; k < upperEnd; k++) re -= work[upperColumns[k]];
    let im = width === 2 && !positive ? work[2 * i + 1] : 0;
    if (size > 0) lastSize = size;
    const usable = positive ? re : Math.abs(re) + Math.abs(im);
    if (!(usable > NEGLIGIBLE * original)) {
      if (positive && size > 0) return -1 - i;
      [re, im] = [lastSize, 0];
      replaced++;
    }
    invert(diagonal, i, re, im, width);
    for (let k = upperStart; k < upperEnd; k++) {
      multiply(upperValues, k, diagonal, i, work, upperColumns[k], width);
      total += magnitude(upperValues, k, width);
    }
    if (!Number.isFinite(total + magnitude(diagonal, i, width) + usable)) return -1 - i;
  }
  return replaced;
}
