// Entries of one or two doubles, held as (re, im). The optimizer inlines these.
import { addProduct, at, imaginary, mul, swap } from "./lanes";

export function getEntry(array: usize, i: i32, width: i32): v128 {
  return width === 1 ? v128.load64_zero(array + at(i)) : v128.load(array + at(2 * i));
}

export function setEntry(array: usize, i: i32, width: i32, value: v128): void {
  if (width === 1) store<f64>(array + at(i), f64x2.extract_lane(value, 0));
  else v128.store(array + at(2 * i), value);
}

/** a·b */
export function times(a: v128, b: v128): v128 {
  const byRe = mul(f64x2.splat(f64x2.extract_lane(a, 0)), b);
  return addProduct(byRe, imaginary(f64x2.extract_lane(a, 1)), swap(b));
}

/** |re| + |im| */
export function magnitude(a: v128): f64 {
  return abs(f64x2.extract_lane(a, 0)) + abs(f64x2.extract_lane(a, 1));
}

/** 1/a, without a square that could overflow. */
export function reciprocal(a: v128): v128 {
  const size = magnitude(a);
  const re = f64x2.extract_lane(a, 0) / size;
  const im = f64x2.extract_lane(a, 1) / size;
  const factor = 1 / (size * (re * re + im * im));
  return f64x2.replace_lane(f64x2.splat(re * factor), 1, -im * factor);
}
