// The diagonal format, for a symmetric stencil. Each diagonal is an array with a value for every row.
// One below the main diagonal is its mirror's array, shifted, which is then still in the cache.
//
// `table` has a record (offset: i32, address of row 0's value) for each diagonal, by rising offset.
import { finishRow, finishSlice } from "./finish";
import { add, addProduct, at, getInt, total } from "./lanes";

/** Fills the upper diagonals. False if an entry lies on no diagonal or differs from its mirror. */
export function diagonalPack(
  rows: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  count: i32,
  table: usize,
): bool {
  const last = table + at(count);
  for (let i = 0, k = 0; i < rows; i++) {
    const end = getInt(pointers, i + 1);
    for (let record = table; record < last; record += 8) {
      const column = i + load<i32>(record);
      const slot = load<usize>(record, 4) + at(i);
      let value: f64 = 0;
      if (k < end && getInt(columns, k) === column) value = load<f64>(values + at(k++));
      if (column >= i) store<f64>(slot, value);
      else if (column >= 0 && load<f64>(slot) !== value) return false;
    }
    if (k < end) return false;
  }
  return true;
}

/** Rows `from` to `to`, a multiple of 8 apart, with the diagonals whose records lie from `low` to `high`. */
function wholeSlices(
  from: i32,
  to: i32,
  low: usize,
  high: usize,
  x: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): f64 {
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  let sum = f64x2.splat(0);
  for (let i = at(from), end = at(to); i < end; i += 64) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let record = low; record < high; record += 8) {
      const run = x + i + at(load<i32>(record));
      const value = load<usize>(record, 4) + i;
      s0 = addProduct(s0, v128.load(value), v128.load(run));
      s1 = addProduct(s1, v128.load(value, 16), v128.load(run, 16));
      s2 = addProduct(s2, v128.load(value, 32), v128.load(run, 32));
      s3 = addProduct(s3, v128.load(value, 48), v128.load(run, 48));
    }
    sum = add(sum, inline.always(finishSlice(s0, s1, s2, s3, i, y, a, b, z, w)));
  }
  return total(sum);
}

/** y = alpha·A·x + beta·z, then y·w. Without z or w, that part is left out. */
export function diagonalProduct(
  from: i32,
  to: i32,
  sums: usize,
  rows: i32,
  count: i32,
  table: usize,
  x: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): void {
  let sum: f64 = 0;
  for (let i = from; i < to;) {
    // The diagonals that row i has, and the row at which that changes.
    let low = table;
    let high = table + at(count);
    let end = to;
    for (; i + load<i32>(low) < 0; low += 8) end = min(end, -load<i32>(low));
    while (i + load<i32>(high - 8) >= rows) high -= 8;
    end = min(end, rows - load<i32>(high - 8));

    const whole = i + ((end - i) & ~7);
    sum += wholeSlices(i, whole, low, high, x, y, alpha, beta, z, w);
    for (i = whole; i < end; i++) {
      let row: f64 = 0;
      for (let record = low; record < high; record += 8) {
        row += load<f64>(load<usize>(record, 4) + at(i)) * load<f64>(x + at(i + load<i32>(record)));
      }
      sum += inline.always(finishRow(row, at(i), y, alpha, beta, z, w));
    }
  }
  store<f64>(sums, sum);
}
