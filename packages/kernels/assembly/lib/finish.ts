// The end of every product: from row sums s to y = alpha·s + beta·z at the byte offset i, and that
// part's share of y·w. Without z or w, that part is left out.
import { add, addProduct, mul } from "./lanes";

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
