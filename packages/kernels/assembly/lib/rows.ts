// Passes over compressed rows as they are, which need no set-up.
import { finishRows } from "./finish";
import { add, addProduct, at, getInt, total } from "./lanes";

/** The address of the entry of x that the column index k places after `index` names. */
export function entry(x: usize, index: usize, k: usize): usize {
  return x + (load<usize>(index + 4 * k) << 3);
}

function gather(x: usize, index: usize, k: usize): v128 {
  return v128.load64_lane(entry(x, index, k + 1), v128.load64_zero(entry(x, index, k)), 1);
}

function term(x: usize, index: usize, value: usize, k: usize): f64 {
  return load<f64>(value + 8 * k) * load<f64>(entry(x, index, k));
}

/** The product of x with the real row whose column indices lie from `index` to `end`. */
export function rowDot(index: usize, end: usize, value: usize, x: usize): f64 {
  let s0 = f64x2.splat(0),
    s1 = s0;
  for (; index + 16 <= end; index += 16, value += 32) {
    s0 = addProduct(s0, v128.load(value), gather(x, index, 0));
    s1 = addProduct(s1, v128.load(value, 16), gather(x, index, 2));
  }
  const sum = total(add(s0, s1));
  // Tests are cheaper than a second loop, which short rows would feel.
  if (index >= end) return sum;
  let rest = term(x, index, value, 0);
  if (index + 4 >= end) return sum + rest;
  rest += term(x, index, value, 1);
  return sum + (index + 8 < end ? rest + term(x, index, value, 2) : rest);
}

/** Writes the products of x with the rows from `from` to `to`, one after another. */
export function rowDots(
  from: i32,
  to: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  x: usize,
  out: usize,
): void {
  let pointer = pointers + 4 * from;
  for (
    let k = load<usize>(pointer), last = pointers + 4 * to;
    pointer < last;
    pointer += 4, out += 8
  ) {
    const end = load<usize>(pointer, 4);
    store<f64>(out, inline.always(rowDot(columns + 4 * k, columns + 4 * end, values + 8 * k, x)));
    k = end;
  }
}

/** So many row sums are formed before they are finished. One loop for both would run out of registers. */
const BATCH = 128;

/** y = alpha·A·x + beta·z for real A, then y·w. Without z or w, that part is left out. */
export function realProduct(
  from: i32,
  to: i32,
  sums: usize,
  pointers: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): void {
  let sum: f64 = 0;
  for (let i = from; i < to; i += BATCH) {
    const rows = min(BATCH, to - i);
    rowDots(i, i + rows, pointers, columns, values, x, sums);
    sum += finishRows(rows, sums, y + at(i), alpha, beta, z ? z + at(i) : 0, w ? w + at(i) : 0);
  }
  store<f64>(sums, sum);
}

/** The largest magnitude among the doubles of row i. `width` is the doubles per entry. */
export function rowPeak(i: i32, pointers: usize, values: usize, width: i32): f64 {
  let value = values + at(getInt(pointers, i) * width);
  const end = values + at(getInt(pointers, i + 1) * width);
  let most = f64x2.splat(0);
  for (; value + 16 <= end; value += 16) most = f64x2.pmax(most, f64x2.abs(v128.load(value)));
  if (value < end) most = f64x2.pmax(most, f64x2.abs(v128.load64_splat(value)));
  return f64x2.extract_lane(f64x2.pmax(most, v128.shuffle<f64>(most, most, 1, 0)), 0);
}

/**
 * For each double of each row, 1/max(factor·peak + shift, least), where peak is the row's largest
 * magnitude. A row of zeros gets the weight zero.
 */
export function rowWeights(
  from: i32,
  to: i32,
  _sums: usize,
  pointers: usize,
  values: usize,
  width: i32,
  factor: f64,
  shift: f64,
  least: f64,
  weights: usize,
): void {
  for (let i = from; i < to; i++) {
    const size = factor * inline.always(rowPeak(i, pointers, values, width)) + shift;
    const weight = size > 0 ? 1 / (size > least ? size : least) : 0;
    store<f64>(weights + at(width * i), weight);
    store<f64>(weights + at(width * i + width - 1), weight);
  }
}
