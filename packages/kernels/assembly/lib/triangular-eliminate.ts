// Gaussian elimination on a fixed pattern. The twins in src/triangular/eliminate.ts say more.
import { getEntry, magnitude, reciprocal, setEntry, times } from "./complex-entry";
import { at, getInt, setInt } from "./lanes";

const NEGLIGIBLE: f64 = 1e-14;

export function countTriangles(
  n: i32,
  pointers: usize,
  columns: usize,
  lowerPointers: usize,
  upperPointers: usize,
): void {
  let lower = 0;
  let upper = 0;
  for (let i = 0, k = 0; i < n; i++) {
    for (const end = getInt(pointers, i + 1); k < end; k++) {
      lower += i32(getInt(columns, k) < i);
      upper += i32(getInt(columns, k) > i);
    }
    setInt(lowerPointers, i + 1, lower);
    setInt(upperPointers, i + 1, upper);
  }
}

export function splitTriangles(
  n: i32,
  width: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  diagonalFactor: f64,
  lowerColumns: usize,
  lowerValues: usize,
  diagonal: usize,
  upperColumns: usize,
  upperValues: usize,
): void {
  for (let i = 0, k = 0, lower = 0, upper = 0; i < n; i++) {
    for (const end = getInt(pointers, i + 1); k < end; k++) {
      const j = getInt(columns, k);
      const value = getEntry(values, k, width);
      if (j < i) {
        setInt(lowerColumns, lower, j);
        setEntry(lowerValues, lower++, width, value);
      } else if (j > i) {
        setInt(upperColumns, upper, j);
        setEntry(upperValues, upper++, width, value);
      } else setEntry(diagonal, i, width, f64x2.mul(value, f64x2.splat(diagonalFactor)));
    }
  }
}

/** The sum of the real entries of `work` in the given columns. */
function sumAt(work: usize, columns: usize, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  for (let k = from; k < to; k++) sum += load<f64>(work + at(getInt(columns, k)));
  return sum;
}

function sumOf(values: usize, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  for (let k = from; k < to; k++) sum += load<f64>(values + at(k));
  return sum;
}

export function eliminate(
  n: i32,
  width: i32,
  lowerPointers: usize,
  lowerColumns: usize,
  lowerValues: usize,
  diagonal: usize,
  upperPointers: usize,
  upperColumns: usize,
  upperValues: usize,
  work: usize,
  modified: bool,
  positive: bool,
): i32 {
  let replaced = 0;
  let lastSize: f64 = 1;
  for (let i = 0; i < n; i++) {
    const lowerStart = getInt(lowerPointers, i);
    const lowerEnd = getInt(lowerPointers, i + 1);
    const upperStart = getInt(upperPointers, i);
    const upperEnd = getInt(upperPointers, i + 1);
    const original = getEntry(diagonal, i, width);
    let size = magnitude(original);
    setEntry(work, i, width, original);
    for (let k = lowerStart; k < lowerEnd; k++) {
      const value = getEntry(lowerValues, k, width);
      size += magnitude(value);
      setEntry(work, getInt(lowerColumns, k), width, value);
    }
    for (let k = upperStart; k < upperEnd; k++) {
      const value = getEntry(upperValues, k, width);
      size += magnitude(value);
      setEntry(work, getInt(upperColumns, k), width, value);
    }
    let rowSum = f64x2.extract_lane(original, 0);
    if (modified) {
      rowSum += sumOf(lowerValues, lowerStart, lowerEnd) + sumOf(upperValues, upperStart, upperEnd);
    }

    let total: f64 = 0;
    for (let k = lowerStart; k < lowerEnd; k++) {
      const j = getInt(lowerColumns, k);
      const entry = getEntry(work, j, width);
      const multiplier = times(entry, getEntry(diagonal, j, width));
      total += magnitude(multiplier);
      setEntry(lowerValues, k, width, multiplier);
      const start = getInt(upperPointers, j);
      const end = getInt(upperPointers, j + 1);
      const real = f64x2.extract_lane(entry, 0);
      if (modified) rowSum -= real * (1 + sumOf(upperValues, start, end));
      if (width === 1) {
        for (let m = start; m < end; m++) {
          const to = work + at(getInt(upperColumns, m));
          store<f64>(to, load<f64>(to) - real * load<f64>(upperValues + at(m)));
        }
      } else {
        for (let m = start; m < end; m++) {
          const to = work + at(2 * getInt(upperColumns, m));
          const update = times(entry, v128.load(upperValues + at(2 * m)));
          v128.store(to, f64x2.sub(v128.load(to), update));
        }
      }
    }

    let pivot = getEntry(work, i, width);
    if (modified) {
      pivot = f64x2.replace_lane(
        pivot,
        0,
        rowSum - sumAt(work, upperColumns, upperStart, upperEnd),
      );
    }
    if (positive) pivot = f64x2.replace_lane(pivot, 1, 0);
    if (size > 0) lastSize = size;
    const usable = positive ? f64x2.extract_lane(pivot, 0) : magnitude(pivot);
    if (!(usable > NEGLIGIBLE * magnitude(original))) {
      if (positive && size > 0) return -1 - i;
      pivot = f64x2.replace_lane(f64x2.splat(0), 0, lastSize);
      replaced++;
    }
    const inverse =
      width === 1
        ? f64x2.replace_lane(pivot, 0, 1 / f64x2.extract_lane(pivot, 0))
        : reciprocal(pivot);
    setEntry(diagonal, i, width, inverse);
    for (let k = upperStart; k < upperEnd; k++) {
      const value = times(inverse, getEntry(work, getInt(upperColumns, k), width));
      total += magnitude(value);
      setEntry(upperValues, k, width, value);
    }
    if (!isFinite(total + magnitude(inverse) + usable)) return -1 - i;
  }
  return replaced;
}
