// Passes over vectors. Four independent sums hide the latency of an addition.
import { add, addProduct, at, imaginary, mul, swap, total } from "./lib/lanes";

/** x·y */
export function dot(from: i32, to: i32, sums: usize, x: usize, y: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = f64x2.splat(0);
  let s2 = f64x2.splat(0);
  let s3 = f64x2.splat(0);
  let rest: f64 = 0;
  let i = at(from);
  const end = at(to);
  for (; i + 64 <= end; i += 64) {
    s0 = addProduct(s0, v128.load(x + i), v128.load(y + i));
    s1 = addProduct(s1, v128.load(x + i, 16), v128.load(y + i, 16));
    s2 = addProduct(s2, v128.load(x + i, 32), v128.load(y + i, 32));
    s3 = addProduct(s3, v128.load(x + i, 48), v128.load(y + i, 48));
  }
  for (; i < end; i += 8) {
    rest += load<f64>(x + i) * load<f64>(y + i);
  }
  store<f64>(sums, total(add(add(s0, s1), add(s2, s3))) + rest);
}

/** out = a·x */
export function scale(from: i32, to: i32, sums: usize, out: usize, a: f64, x: usize): void {
  const a2 = f64x2.splat(a);
  let i = at(from);
  const end = at(to);
  for (; i + 64 <= end; i += 64) {
    v128.store(out + i, mul(a2, v128.load(x + i)));
    v128.store(out + i, mul(a2, v128.load(x + i, 16)), 16);
    v128.store(out + i, mul(a2, v128.load(x + i, 32)), 32);
    v128.store(out + i, mul(a2, v128.load(x + i, 48)), 48);
  }
  for (; i < end; i += 8) {
    store<f64>(out + i, a * load<f64>(x + i));
  }
}

/** out = a·x + b·y */
export function combine(
  from: i32,
  to: i32,
  sums: usize,
  out: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
): void {
  const a2 = f64x2.splat(a);
  const b2 = f64x2.splat(b);
  let i = at(from);
  const end = at(to);
  for (; i + 64 <= end; i += 64) {
    v128.store(out + i, add(mul(a2, v128.load(x + i)), mul(b2, v128.load(y + i))));
    v128.store(out + i, add(mul(a2, v128.load(x + i, 16)), mul(b2, v128.load(y + i, 16))), 16);
    v128.store(out + i, add(mul(a2, v128.load(x + i, 32)), mul(b2, v128.load(y + i, 32))), 32);
    v128.store(out + i, add(mul(a2, v128.load(x + i, 48)), mul(b2, v128.load(y + i, 48))), 48);
  }
  for (; i < end; i += 8) {
    store<f64>(out + i, a * load<f64>(x + i) + b * load<f64>(y + i));
  }
}

/** out = a·x + b·y, then out·w */
export function combineDot(
  from: i32,
  to: i32,
  sums: usize,
  out: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
  w: usize,
): void {
  const a2 = f64x2.splat(a);
  const b2 = f64x2.splat(b);
  let s0 = f64x2.splat(0);
  let s1 = f64x2.splat(0);
  let s2 = f64x2.splat(0);
  let s3 = f64x2.splat(0);
  let rest: f64 = 0;
  let i = at(from);
  const end = at(to);
  for (; i + 64 <= end; i += 64) {
    const t0 = add(mul(a2, v128.load(x + i)), mul(b2, v128.load(y + i)));
    v128.store(out + i, t0);
    s0 = addProduct(s0, t0, v128.load(w + i));
    const t1 = add(mul(a2, v128.load(x + i, 16)), mul(b2, v128.load(y + i, 16)));
    v128.store(out + i, t1, 16);
    s1 = addProduct(s1, t1, v128.load(w + i, 16));
    const t2 = add(mul(a2, v128.load(x + i, 32)), mul(b2, v128.load(y + i, 32)));
    v128.store(out + i, t2, 32);
    s2 = addProduct(s2, t2, v128.load(w + i, 32));
    const t3 = add(mul(a2, v128.load(x + i, 48)), mul(b2, v128.load(y + i, 48)));
    v128.store(out + i, t3, 48);
    s3 = addProduct(s3, t3, v128.load(w + i, 48));
  }
  for (; i < end; i += 8) {
    const t = a * load<f64>(x + i) + b * load<f64>(y + i);
    store<f64>(out + i, t);
    rest += t * load<f64>(w + i);
  }
  store<f64>(sums, total(add(add(s0, s1), add(s2, s3))) + rest);
}

/** out = a·x + b·y + c·z */
export function combineThree(
  from: i32,
  to: i32,
  sums: usize,
  out: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
  c: f64,
  z: usize,
): void {
  const a2 = f64x2.splat(a);
  const b2 = f64x2.splat(b);
  const c2 = f64x2.splat(c);
  let i = at(from);
  const end = at(to);
  for (; i + 32 <= end; i += 32) {
    const t0 = add(mul(a2, v128.load(x + i)), mul(b2, v128.load(y + i)));
    v128.store(out + i, addProduct(t0, c2, v128.load(z + i)));
    const t1 = add(mul(a2, v128.load(x + i, 16)), mul(b2, v128.load(y + i, 16)));
    v128.store(out + i, addProduct(t1, c2, v128.load(z + i, 16)), 16);
  }
  for (; i < end; i += 8) {
    store<f64>(out + i, a * load<f64>(x + i) + b * load<f64>(y + i) + c * load<f64>(z + i));
  }
}

/** x += a·p, then p = z + b·p */
export function advance(
  from: i32,
  to: i32,
  sums: usize,
  x: usize,
  a: f64,
  p: usize,
  b: f64,
  z: usize,
): void {
  const a2 = f64x2.splat(a);
  const b2 = f64x2.splat(b);
  let i = at(from);
  const end = at(to);
  for (; i + 64 <= end; i += 64) {
    const p0 = v128.load(p + i);
    v128.store(x + i, addProduct(v128.load(x + i), a2, p0));
    v128.store(p + i, addProduct(v128.load(z + i), b2, p0));
    const p1 = v128.load(p + i, 16);
    v128.store(x + i, addProduct(v128.load(x + i, 16), a2, p1), 16);
    v128.store(p + i, addProduct(v128.load(z + i, 16), b2, p1), 16);
    const p2 = v128.load(p + i, 32);
    v128.store(x + i, addProduct(v128.load(x + i, 32), a2, p2), 32);
    v128.store(p + i, addProduct(v128.load(z + i, 32), b2, p2), 32);
    const p3 = v128.load(p + i, 48);
    v128.store(x + i, addProduct(v128.load(x + i, 48), a2, p3), 48);
    v128.store(p + i, addProduct(v128.load(z + i, 48), b2, p3), 48);
  }
  for (; i < end; i += 8) {
    const old = load<f64>(p + i);
    store<f64>(x + i, load<f64>(x + i) + a * old);
    store<f64>(p + i, load<f64>(z + i) + b * old);
  }
}

/** p = a·u + b·v + c·p, then x += t·p */
export function recur(
  from: i32,
  to: i32,
  sums: usize,
  p: usize,
  a: f64,
  u: usize,
  b: f64,
  v: usize,
  c: f64,
  x: usize,
  t: f64,
): void {
  const a2 = f64x2.splat(a);
  const b2 = f64x2.splat(b);
  const c2 = f64x2.splat(c);
  const t2 = f64x2.splat(t);
  let i = at(from);
  const end = at(to);
  for (; i + 32 <= end; i += 32) {
    const s0 = add(mul(a2, v128.load(u + i)), mul(b2, v128.load(v + i)));
    const p0 = addProduct(s0, c2, v128.load(p + i));
    v128.store(p + i, p0);
    v128.store(x + i, addProduct(v128.load(x + i), t2, p0));
    const s1 = add(mul(a2, v128.load(u + i, 16)), mul(b2, v128.load(v + i, 16)));
    const p1 = addProduct(s1, c2, v128.load(p + i, 16));
    v128.store(p + i, p1, 16);
    v128.store(x + i, addProduct(v128.load(x + i, 16), t2, p1), 16);
  }
  for (; i < end; i += 8) {
    const next = a * load<f64>(u + i) + b * load<f64>(v + i) + c * load<f64>(p + i);
    store<f64>(p + i, next);
    store<f64>(x + i, load<f64>(x + i) + t * next);
  }
}

/** x += a·p + b·v, then p = c·p + d·v */
export function advancePair(
  from: i32,
  to: i32,
  sums: usize,
  x: usize,
  a: f64,
  b: f64,
  p: usize,
  c: f64,
  d: f64,
  v: usize,
): void {
  const a2 = f64x2.splat(a);
  const b2 = f64x2.splat(b);
  const c2 = f64x2.splat(c);
  const d2 = f64x2.splat(d);
  let i = at(from);
  const end = at(to);
  for (; i + 32 <= end; i += 32) {
    const p0 = v128.load(p + i);
    const v0 = v128.load(v + i);
    v128.store(x + i, add(v128.load(x + i), add(mul(a2, p0), mul(b2, v0))));
    v128.store(p + i, add(mul(c2, p0), mul(d2, v0)));
    const p1 = v128.load(p + i, 16);
    const v1 = v128.load(v + i, 16);
    v128.store(x + i, add(v128.load(x + i, 16), add(mul(a2, p1), mul(b2, v1))), 16);
    v128.store(p + i, add(mul(c2, p1), mul(d2, v1)), 16);
  }
  for (; i < end; i += 8) {
    const old = load<f64>(p + i);
    const other = load<f64>(v + i);
    store<f64>(x + i, load<f64>(x + i) + (a * old + b * other));
    store<f64>(p + i, c * old + d * other);
  }
}

/** out = d∘x, and out·x */
export function multiplyDot(from: i32, to: i32, sums: usize, out: usize, d: usize, x: usize): void {
  let s0 = f64x2.splat(0);
  let s1 = f64x2.splat(0);
  let s2 = f64x2.splat(0);
  let s3 = f64x2.splat(0);
  let rest: f64 = 0;
  let i = at(from);
  const end = at(to);
  for (; i + 64 <= end; i += 64) {
    const x0 = v128.load(x + i);
    const t0 = mul(x0, v128.load(d + i));
    v128.store(out + i, t0);
    s0 = addProduct(s0, t0, x0);
    const x1 = v128.load(x + i, 16);
    const t1 = mul(x1, v128.load(d + i, 16));
    v128.store(out + i, t1, 16);
    s1 = addProduct(s1, t1, x1);
    const x2 = v128.load(x + i, 32);
    const t2 = mul(x2, v128.load(d + i, 32));
    v128.store(out + i, t2, 32);
    s2 = addProduct(s2, t2, x2);
    const x3 = v128.load(x + i, 48);
    const t3 = mul(x3, v128.load(d + i, 48));
    v128.store(out + i, t3, 48);
    s3 = addProduct(s3, t3, x3);
  }
  for (; i < end; i += 8) {
    const old = load<f64>(x + i);
    const t = old * load<f64>(d + i);
    store<f64>(out + i, t);
    rest += t * old;
  }
  store<f64>(sums, total(add(add(s0, s1), add(s2, s3))) + rest);
}

/** The largest magnitude among n numbers, or NaN if one of them is NaN. */
export function largest(n: i32, x: usize): f64 {
  let most = f64x2.splat(0);
  let unordered = most;
  for (let i = 0; i < n; i += 2) {
    const sizes = f64x2.abs(i + 1 < n ? v128.load(x + at(i)) : v128.load64_splat(x + at(i)));
    most = f64x2.pmax(most, sizes);
    unordered = v128.or(unordered, f64x2.ne(sizes, sizes));
  }
  if (v128.any_true(unordered)) return NaN;
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** xᴴy, as two sums */
export function dotComplex(from: i32, to: i32, sums: usize, x: usize, y: usize): void {
  let same = f64x2.splat(0);
  let crossed = f64x2.splat(0);
  for (let i = at(from); i < at(to); i += 16) {
    const left = v128.load(x + i);
    const right = v128.load(y + i);
    same = addProduct(same, left, right);
    crossed = addProduct(crossed, left, swap(right));
  }
  store<f64>(sums, total(same));
  store<f64>(sums, f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1), 8);
}

/** out = a·x + b·y for complex a and b */
export function combineComplex(
  from: i32,
  to: i32,
  sums: usize,
  out: usize,
  aRe: f64,
  aIm: f64,
  x: usize,
  bRe: f64,
  bIm: f64,
  y: usize,
): void {
  const a0 = f64x2.splat(aRe);
  const a1 = imaginary(aIm);
  const b0 = f64x2.splat(bRe);
  const b1 = imaginary(bIm);
  for (let i = at(from); i < at(to); i += 16) {
    const left = v128.load(x + i);
    const right = v128.load(y + i);
    const ax = addProduct(mul(a0, left), a1, swap(left));
    v128.store(out + i, add(ax, addProduct(mul(b0, right), b1, swap(right))));
  }
}

/** out = d∘x for complex d, conjugated if sign is −1 */
export function multiplyComplex(
  from: i32,
  to: i32,
  sums: usize,
  out: usize,
  d: usize,
  x: usize,
  sign: f64,
): void {
  for (let i = at(from); i < at(to); i += 16) {
    const value = v128.load(x + i);
    const im = imaginary(sign * load<f64>(d + i, 8));
    v128.store(out + i, addProduct(mul(v128.load64_splat(d + i), value), im, swap(value)));
  }
}
