import { finishRows, finishSlice } from "./finish";
import { add, addProduct, at, total } from "./lanes";
import {
  BANDED,
  FIRST_COLUMN,
  FLAGS,
  GROUPS,
  INDICES,
  NARROW,
  RECORD,
  ROWS,
  SLICES,
  VALUES,
  WINDOW,
  WORK,
} from "./slice-format";

/** The entries of x at indices number k and k + 1. */
function gather<I>(x: usize, index: usize, k: usize): v128 {
  const shift: usize = sizeof<I>() === 2 ? 3 : 0;
  const first = x + ((load<I>(index + k * sizeof<I>()) as usize) << shift);
  const second = x + ((load<I>(index + (k + 1) * sizeof<I>()) as usize) << shift);
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** Finishes y = alpha·A·x + beta·z for a banded window, and returns its share of y·w. */
function banded<I>(
  record: usize,
  x: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): f64 {
  let index = load<usize>(record, INDICES);
  const values = load<usize>(record, VALUES);
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < at(WINDOW); i += 64) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    let value = values + ((load<u16>(index, 2) as usize) << 6);
    const runsEnd = value + ((load<u8>(index) as usize) << 6);
    const gathersEnd = runsEnd + ((load<u8>(index, 1) as usize) << 6);
    for (index += 4; value < runsEnd; value += 64, index += 4) {
      const run = x + load<usize>(index);
      s0 = addProduct(s0, v128.load(value), v128.load(run));
      s1 = addProduct(s1, v128.load(value, 16), v128.load(run, 16));
      s2 = addProduct(s2, v128.load(value, 32), v128.load(run, 32));
      s3 = addProduct(s3, v128.load(value, 48), v128.load(run, 48));
    }
    for (; value < gathersEnd; value += 64, index += 8 * sizeof<I>()) {
      s0 = addProduct(s0, v128.load(value), gather<I>(x, index, 0));
      s1 = addProduct(s1, v128.load(value, 16), gather<I>(x, index, 2));
      s2 = addProduct(s2, v128.load(value, 32), gather<I>(x, index, 4));
      s3 = addProduct(s3, v128.load(value, 48), gather<I>(x, index, 6));
    }
    sum = add(sum, inline.always(finishSlice(s0, s1, s2, s3, i, y, a, b, z, w)));
  }
  return total(sum);
}

function scatter(out: usize, rows: usize, k: usize, pair: v128): void {
  v128.store64_lane(out + at(load<u8>(rows + k)), pair, 0);
  v128.store64_lane(out + at(load<u8>(rows + k + 1)), pair, 1);
}

/** Writes the row sums of a sorted window to `out`. */
function sorted<I>(record: usize, x: usize, out: usize): void {
  let index = load<usize>(record, INDICES);
  let value = load<usize>(record, VALUES);
  for (let groups = load<i32>(record, GROUPS); groups > 0; groups--) {
    const row = out + at(load<u16>(index));
    const size = load<u16>(index, 2);
    const end = index + 8 + load<usize>(index, 4) * sizeof<I>();
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0;
    index += 8;
    if (size === 1) {
      for (; index < end; index += 4 * sizeof<I>(), value += 32) {
        s0 = addProduct(s0, v128.load(value), gather<I>(x, index, 0));
        s1 = addProduct(s1, v128.load(value, 16), gather<I>(x, index, 2));
      }
      s0 = add(s0, s1);
    } else if (size === 2) {
      for (; index < end; index += 2 * sizeof<I>(), value += 32) {
        const pair = gather<I>(x, index, 0);
        s0 = addProduct(s0, v128.load(value), pair);
        s1 = addProduct(s1, v128.load(value, 16), pair);
      }
      store<f64>(row, total(s1), 8);
    } else {
      for (; index < end; index += 2 * sizeof<I>(), value += 48) {
        const pair = gather<I>(x, index, 0);
        s0 = addProduct(s0, v128.load(value), pair);
        s1 = addProduct(s1, v128.load(value, 16), pair);
        s2 = addProduct(s2, v128.load(value, 32), pair);
      }
      store<f64>(row, total(s1), 8);
      store<f64>(row, total(s2), 16);
    }
    store<f64>(row, total(s0));
  }
  for (let slices = load<i32>(record, SLICES); slices > 0; slices--) {
    const head = index;
    const end = value + (load<usize>(head) << 6);
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (index += 12; value < end; value += 64, index += 8 * sizeof<I>()) {
      s0 = addProduct(s0, v128.load(value), gather<I>(x, index, 0));
      s1 = addProduct(s1, v128.load(value, 16), gather<I>(x, index, 2));
      s2 = addProduct(s2, v128.load(value, 32), gather<I>(x, index, 4));
      s3 = addProduct(s3, v128.load(value, 48), gather<I>(x, index, 6));
    }
    scatter(out, head, 4, s0);
    scatter(out, head, 6, s1);
    scatter(out, head, 8, s2);
    scatter(out, head, 10, s3);
  }
}

/** The first window that has at least `work` before it. */
export function windowAt(table: usize, windows: i32, work: i32): i32 {
  let low = 0;
  for (let high = windows; low < high;) {
    const middle = (low + high) >> 1;
    if (load<i32>(table + (middle as usize) * RECORD, WORK) < work) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** y = alpha·A·x + beta·z, then y·w. Without z or w, that part is left out. The range counts work. */
export function sliceProduct(
  from: i32,
  to: i32,
  sums: usize,
  table: usize,
  windows: i32,
  x: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): void {
  let sum: f64 = 0;
  const last = windowAt(table, windows, to);
  for (let k = windowAt(table, windows, from); k < last; k++) {
    const record = table + (k as usize) * RECORD;
    const flags = load<i32>(record, FLAGS);
    const xk = x + at(load<i32>(record, FIRST_COLUMN));
    const offset = at(k * WINDOW);
    const zk = z ? z + offset : 0;
    const wk = w ? w + offset : 0;
    if (flags === (BANDED | NARROW))
      sum += banded<u16>(record, xk, y + offset, alpha, beta, zk, wk);
    else if (flags === BANDED) sum += banded<u32>(record, xk, y + offset, alpha, beta, zk, wk);
    else {
      if (flags === NARROW) sorted<u16>(record, xk, sums);
      else sorted<u32>(record, xk, sums);
      sum += finishRows(load<i32>(record, ROWS), sums, y + offset, alpha, beta, zk, wk);
    }
  }
  store<f64>(sums, sum);
}
