// The test of A = Aᴴ up to the rounding of an assembly. `width` is the doubles per entry.
import { at, getInt, setInt } from "./lanes";
import { rowPeak } from "./rows";

/** The root of the largest double in row i. `roots` holds those known so far, and else zeros. */
function rootSize(i: i32, pointers: usize, values: usize, width: i32, roots: usize): f64 {
  const known = load<f64>(roots + at(i));
  if (known > 0) return known;
  const root = sqrt(rowPeak(i, pointers, values, width));
  store<f64>(roots + at(i), root);
  return root;
}

function sizeOf(entry: usize, width: i32): f64 {
  return width === 1 ? abs(load<f64>(entry)) : abs(load<f64>(entry)) + abs(load<f64>(entry, 8));
}

/** Rows are read ahead this many at a time. */
const BATCH = 64;

/**
 * Loads the mirrors that the rows from `from` to `to` will need. No load here waits for a branch,
 * so where the columns are scattered, their cache misses overlap.
 */
function readAhead(
  from: i32,
  to: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  cursors: usize,
): i32 {
  let sum = 0;
  for (let k = getInt(pointers, from), end = getInt(pointers, to); k < end; k++) {
    const j = max(getInt(columns, k), from);
    const m = getInt(cursors, j);
    sum += getInt(pointers, j) + getInt(columns, m) + load<i32>(values + at(m));
  }
  return sum;
}

/**
 * Moves the cursors past real entries that agree with their mirrors beside their own size, as nearly all
 * do. It returns the first row that has another entry, or else `to`.
 */
function skipMirrored(
  from: i32,
  to: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  tolerance: f64,
  cursors: usize,
): i32 {
  for (let i = from; i < to; i++) {
    for (let k = getInt(cursors, i), end = getInt(pointers, i + 1); k < end; k++) {
      const j = getInt(columns, k);
      const m = getInt(cursors, j);
      const entry = load<f64>(values + at(k));
      if (
        m >= getInt(pointers, j + 1) ||
        getInt(columns, m) !== i ||
        abs(entry - load<f64>(values + at(m))) > tolerance * abs(entry)
      ) {
        setInt(cursors, i, k);
        return i;
      }
      setInt(cursors, j, m + 1);
    }
  }
  return to;
}

/**
 * Lowers `first` to the position of the first entry that differs from the conjugate of its mirror by
 * more than `tolerance` of their rows' sizes, as far as the rows from `from` to `to` show it. Going down
 * the rows meets the mirrors in each later row in order, so one cursor for each row finds them. The
 * sizes are formed only for the rows that need them.
 */
export function findAsymmetric(
  from: i32,
  to: i32,
  first: i32,
  isScattered: bool,
  pointers: usize,
  columns: usize,
  values: usize,
  width: i32,
  tolerance: f64,
  cursors: usize,
  roots: usize,
): i32 {
  for (let i = from, stop = from; i < to && getInt(pointers, i) <= first; i++) {
    if (i === stop) {
      stop = min(i + BATCH, to);
      // The sum goes into the spare word before the cursors, so that the loads are not optimized away.
      if (isScattered)
        store<i32>(cursors - 4, readAhead(i, stop, pointers, columns, values, cursors));
    }
    if (width === 1) i = skipMirrored(i, stop - 1, pointers, columns, values, tolerance, cursors);
    for (let k = getInt(cursors, i), end = getInt(pointers, i + 1); k < end; k++) {
      const j = getInt(columns, k);
      const entry = values + at(k * width);
      const size = sizeOf(entry, width);
      let gap = size;
      if (j >= i) {
        let m = j === i ? k : getInt(cursors, j);
        const last = getInt(pointers, j + 1);
        // Entries of row j that the cursor passes over have no mirror.
        for (; m < last && getInt(columns, m) < i; m++) {
          const lone = sizeOf(values + at(m * width), width);
          const root = rootSize(getInt(columns, m), pointers, values, width, roots);
          if (lone > tolerance * root * rootSize(j, pointers, values, width, roots))
            first = min(first, m);
        }
        if (m < last && getInt(columns, m) === i) {
          const image = values + at(m++ * width);
          gap = abs(load<f64>(entry) - load<f64>(image));
          if (width === 2) gap += abs(load<f64>(entry, 8) + load<f64>(image, 8));
        }
        setInt(cursors, j, m);
      }
      if (gap <= tolerance * size) continue;
      const root = rootSize(i, pointers, values, width, roots);
      if (gap > tolerance * root * rootSize(j, pointers, values, width, roots))
        return min(first, k);
    }
  }
  return first;
}

/** A 64-bit constant from its halves. */
function joined(high: u32, low: u32): u64 {
  return ((high as u64) << 32) | (low as u64);
}

/** Lets every bit of the result depend on every bit of z: the last step of Steele's SplitMix64. */
function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * joined(0xbf58476d, 0x1ce4e5b9);
  z = (z ^ (z >> 27)) * joined(0x94d049bb, 0x133111eb);
  return z ^ (z >> 31);
}

/**
 * Adds a hash of each real entry above the diagonal, and subtracts that of each below. A hash depends on
 * the value and on the pair {i, j}, so equal mirrors cancel. The two sums are the halves of the total.
 */
export function hashMirrors(
  from: i32,
  to: i32,
  sums: usize,
  pointers: usize,
  columns: usize,
  values: usize,
): void {
  let sum: i64 = 0;
  for (let i = from, k = getInt(pointers, from); i < to; i++) {
    for (const end = getInt(pointers, i + 1); k < end; k++) {
      const j = getInt(columns, k);
      const sign = i32(j > i) - i32(j < i);
      const pair = (((i + j) as u64) << 32) | ((sign * (j - i)) as u64);
      const hash = mix(pair * joined(0x9e3779b9, 0x7f4a7c15) + load<u64>(values + at(k)));
      sum += (hash as i64) * sign;
    }
  }
  store<f64>(sums, sum as u32);
  store<f64>(sums, (sum >> 32) as u32, 8);
}
