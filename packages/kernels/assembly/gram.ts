// Products with A, Aᵀ and AᵀA from one set of real compressed rows. Part p has the rows from
// bounds[p] to bounds[p + 1], and adds into a vector of its own, so that threads never collide.
import { at, getInt } from "./lib/lanes";
import { entry, rowDot, rowDots } from "./lib/rows";

function addEntry(y: usize, index: usize, value: usize, k: usize, t: f64): void {
  const to = entry(y, index, k);
  store<f64>(to, load<f64>(to) + t * load<f64>(value + 8 * k));
}

function addRow(index: usize, end: usize, value: usize, t: f64, y: usize): void {
  for (; index + 16 <= end; index += 16, value += 32) {
    inline.always(addEntry(y, index, value, 0, t));
    inline.always(addEntry(y, index, value, 1, t));
    inline.always(addEntry(y, index, value, 2, t));
    inline.always(addEntry(y, index, value, 3, t));
  }
  if (index >= end) return;
  inline.always(addEntry(y, index, value, 0, t));
  if (index + 4 >= end) return;
  inline.always(addEntry(y, index, value, 1, t));
  if (index + 8 < end) inline.always(addEntry(y, index, value, 2, t));
}

/** Zeroes the vector of a part, and returns it. `shares` lists them, and then where they end. */
function clearShare(shares: usize, part: i32): usize {
  const share = load<usize>(shares + 4 * part);
  const end = load<usize>(shares + 4 * part, 4);
  for (let p = share; p < end; p += 8) store<f64>(p, 0);
  return share;
}

/** y = A·x */
export function rowProducts(
  from: i32,
  to: i32,
  sums: usize,
  bounds: usize,
  pointers: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
): void {
  const first = getInt(bounds, from);
  rowDots(first, getInt(bounds, to), pointers, columns, values, x, y + at(first));
}

/** Each part's share of Aᵀx, or with `twice` of AᵀA·x, for which a row is used again while it is in the cache. */
export function rowSums(
  from: i32,
  to: i32,
  sums: usize,
  bounds: usize,
  pointers: usize,
  columns: usize,
  values: usize,
  x: usize,
  shares: usize,
  twice: bool,
): void {
  for (let part = from; part < to; part++) {
    const y = clearShare(shares, part);
    const last = getInt(bounds, part + 1);
    for (let i = getInt(bounds, part); i < last; i++) {
      const first = getInt(pointers, i);
      const index = columns + 4 * first;
      const end = columns + 4 * getInt(pointers, i + 1);
      const value = values + at(first);
      const t = twice ? inline.always(rowDot(index, end, value, x)) : load<f64>(x + at(i));
      inline.always(addRow(index, end, value, t, y));
    }
  }
}

/** y = alpha·A·x + beta·y, y·y, and each part's share of Aᵀy, in one pass over the rows. */
export function rowSweep(
  from: i32,
  to: i32,
  sums: usize,
  bounds: usize,
  pointers: usize,
  columns: usize,
  values: usize,
  x: usize,
  shares: usize,
  y: usize,
  alpha: f64,
  beta: f64,
): void {
  let squares: f64 = 0;
  for (let part = from; part < to; part++) {
    const share = clearShare(shares, part);
    const last = getInt(bounds, part + 1);
    for (let i = getInt(bounds, part); i < last; i++) {
      const first = getInt(pointers, i);
      const index = columns + 4 * first;
      const end = columns + 4 * getInt(pointers, i + 1);
      const value = values + at(first);
      const t = alpha * inline.always(rowDot(index, end, value, x)) + beta * load<f64>(y + at(i));
      store<f64>(y + at(i), t);
      squares += t * t;
      inline.always(addRow(index, end, value, t, share));
    }
  }
  store<f64>(sums, squares);
}
