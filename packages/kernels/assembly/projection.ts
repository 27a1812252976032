// Relaxation on A·Aᴴ·y = v by rows of A, without forming the product.
import { addProduct, at, getInt, imaginary, mul, swap } from "./lib/lanes";

/**
 * For each row a: δ = weight·(v − a·z), y += δ, z += δ·aᴴ. v and y are optional. Threads may share
 * the range only if its rows have no column in common.
 */
export function realProjections(
  from: i32,
  to: i32,
  sums: usize,
  backward: bool,
  pointers: usize,
  columns: usize,
  values: usize,
  weights: usize,
  v: usize,
  y: usize,
  z: usize,
): void {
  for (let step = from; step < to; step++) {
    const i = backward ? from + to - 1 - step : step;
    const start = getInt(pointers, i);
    const end = getInt(pointers, i + 1);
    let even: f64 = v ? load<f64>(v + at(i)) : 0;
    let odd: f64 = 0;
    let k = start;
    for (; k + 1 < end; k += 2) {
      even -= load<f64>(values + at(k)) * load<f64>(z + at(getInt(columns, k)));
      odd -= load<f64>(values + at(k), 8) * load<f64>(z + at(getInt(columns, k + 1)));
    }
    if (k < end) even -= load<f64>(values + at(k)) * load<f64>(z + at(getInt(columns, k)));
    const delta = load<f64>(weights + at(i)) * (even + odd);
    if (y) store<f64>(y + at(i), load<f64>(y + at(i)) + delta);
    for (k = start; k < end; k++) {
      const entry = z + at(getInt(columns, k));
      store<f64>(entry, load<f64>(entry) + delta * load<f64>(values + at(k)));
    }
  }
}

/** The same for a complex matrix. The weights stay real. */
export function complexProjections(
  from: i32,
  to: i32,
  sums: usize,
  backward: bool,
  pointers: usize,
  columns: usize,
  values: usize,
  weights: usize,
  v: usize,
  y: usize,
  z: usize,
): void {
  for (let step = from; step < to; step++) {
    const i = backward ? from + to - 1 - step : step;
    const start = getInt(pointers, i);
    const end = getInt(pointers, i + 1);
    let byRe = f64x2.splat(0);
    let byIm = byRe;
    for (let k = start; k < end; k++) {
      const entry = v128.load(z + at(2 * getInt(columns, k)));
      byRe = addProduct(byRe, entry, v128.load64_splat(values + at(2 * k)));
      byIm = addProduct(byIm, entry, v128.load64_splat(values + at(2 * k), 8));
    }
    const target = v ? v128.load(v + at(2 * i)) : f64x2.splat(0);
    const gap = f64x2.sub(target, addProduct(byRe, imaginary(1), swap(byIm)));
    const delta = mul(v128.load64_splat(weights + at(i)), gap);
    const turned = mul(imaginary(-1), swap(delta));
    if (y) v128.store(y + at(2 * i), f64x2.add(v128.load(y + at(2 * i)), delta));
    for (let k = start; k < end; k++) {
      const entry = z + at(2 * getInt(columns, k));
      const partial = addProduct(v128.load(entry), delta, v128.load64_splat(values + at(2 * k)));
      v128.store(entry, addProduct(partial, turned, v128.load64_splat(values + at(2 * k), 8)));
    }
  }
}
