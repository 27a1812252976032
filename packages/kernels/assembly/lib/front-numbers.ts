// The numbers of the factors, and their way into vectors of two doubles.
import { Doubles, Numbers } from "./portable";

export type Real = f64;
export type Reals = Numbers<Real, f64>;

export const SIZE: usize = sizeof<Real>();

export function realAt(array: Reals, i: i32): usize {
  return changetype<usize>(array) + (i as usize) * SIZE;
}

export function doubleAt(array: Doubles, i: i32): usize {
  return changetype<usize>(array) + ((i as usize) << 3);
}

export function loadPair(p: usize): v128 {
  return SIZE === 8 ? v128.load(p) : f64x2.promote_low_f32x4(v128.load64_zero(p));
}

export function loadTwice(p: usize): v128 {
  return SIZE === 8 ? v128.load64_splat(p) : f64x2.splat(load<f32>(p) as f64);
}

export function loadOne(p: usize): f64 {
  return load<Real>(p) as f64;
}

/** In single precision, numbers whose products would be subnormal, and so slow, are stored as zero. */
export function storePair(p: usize, pair: v128): void {
  if (SIZE === 8) v128.store(p, pair);
  else {
    const kept = v128.andnot(pair, f64x2.lt(f64x2.abs(pair), f64x2.splat(1e-16)));
    v128.store64_lane(p, f32x4.demote_f64x2_zero(kept), 0);
  }
}

export function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** (−im, im), which turns a swapped complex number into i·im times it. */
export function turning(im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(im), 0, -im);
}

/** sum + a·b */
export function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
