// The end of every product: from row sums s to y = alpha·s + beta·z at the byte offset i, and that
// part's share of y·w. Without z or w, that part is left out.
import { add, addProduct, at, mul, total } from "./lanes";

export function finishRow(
  s: f64,
  i: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): f64 {
  const result = alpha * s + (z ? beta * load<f64>(z + i) : 0);
  store<f64>(y + i, result);
  return w ? result * load<f64>(w + i) : 0;
}

/** The rows whose sums lie at t. */
export function finishRows(
  rows: i32,
  t: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): f64 {
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  let sum = f64x2.splat(0);
  let rest: f64 = 0;
  let i: usize = 0;
  for (; i + 32 <= at(rows); i += 32) {
    let s0 = mul(a, v128.load(t + i));
    let s1 = mul(a, v128.load(t + i, 16));
    if (z) {
      s0 = addProduct(s0, b, v128.load(z + i));
      s1 = addProduct(s1, b, v128.load(z + i, 16));
    }
    v128.store(y + i, s0);
    v128.store(y + i, s1, 16);
    if (w) sum = add(sum, addProduct(mul(s0, v128.load(w + i)), s1, v128.load(w + i, 16)));
  }
  for (; i < at(rows); i += 8) rest += finishRow(load<f64>(t + i), i, y, alpha, beta, z, w);
  return total(sum) + rest;
}

/** Eight rows. */
export function finishSlice(
  s0: v128,
  s1: v128,
  s2: v128,
  s3: v128,
  i: usize,
  y: usize,
  alpha: v128,
  beta: v128,
  z: usize,
  w: usize,
): v128 {
  s0 = mul(s0, alpha);
  s1 = mul(s1, alpha);
  s2 = mul(s2, alpha);
  s3 = mul(s3, alpha);
  if (z) {
    s0 = addProduct(s0, beta, v128.load(z + i));
    s1 = addProduct(s1, beta, v128.load(z + i, 16));
    s2 = addProduct(s2, beta, v128.load(z + i, 32));
    s3 = addProduct(s3, beta, v128.load(z + i, 48));
  }
  v128.store(y + i, s0);
  v128.store(y + i, s1, 16);
  v128.store(y + i, s2, 32);
  v128.store(y + i, s3, 48);
  if (!w) return f64x2.splat(0);
  const low = addProduct(mul(s0, v128.load(w + i)), s1, v128.load(w + i, 16));
  const high = addProduct(mul(s2, v128.load(w + i, 32)), s3, v128.load(w + i, 48));
  return add(low, high);
}
