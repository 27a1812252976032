// Products of a real basis with two vectors at once, so that the basis is read half as often.
import { addProduct, at, total } from "./lib/lanes";

function vector(table: usize, j: i32): usize {
  return load<usize>(table + ((j as usize) << 2));
}

function addTo(sums: usize, j: i32, value: f64): void {
  store<f64>(sums + at(j), load<f64>(sums + at(j)) + value);
}

/** The two products with vector j, which is the only one left over. */
function projectOne(start: usize, end: usize, sums: usize, v: usize, x: usize, y: usize): void {
  let s0 = f64x2.splat(0),
    s1 = s0,
    t0 = s0,
    t1 = s0;
  for (let i = start; i < end; i += 32) {
    const low = v128.load(v + i);
    const high = v128.load(v + i, 16);
    s0 = addProduct(s0, low, v128.load(x + i));
    s1 = addProduct(s1, high, v128.load(x + i, 16));
    t0 = addProduct(t0, low, v128.load(y + i));
    t1 = addProduct(t1, high, v128.load(y + i, 16));
  }
  store<f64>(sums, total(s0) + total(s1));
  store<f64>(sums, total(t0) + total(t1), 8);
}

/** sums[2j] = vⱼ·x and sums[2j + 1] = vⱼ·y */
export function projectPair(
  from: i32,
  to: i32,
  sums: usize,
  count: i32,
  basis: usize,
  x: usize,
  y: usize,
): void {
  const end = at(from + ((to - from) & ~3));
  for (let j = 0; j < count; j += 4) {
    const v0 = vector(basis, j);
    const out = sums + at(2 * j);
    if (j === count - 1) {
      projectOne(at(from), end, out, v0, x, y);
      break;
    }
    // A short last group repeats its last vector, which is then in the cache.
    const v1 = vector(basis, j + 1);
    const v2 = vector(basis, min(j + 2, count - 1));
    const v3 = vector(basis, min(j + 3, count - 1));
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0,
      t0 = s0,
      t1 = s0,
      t2 = s0,
      t3 = s0;
    for (let i = at(from); i < end; i += 16) {
      const first = v128.load(x + i);
      const second = v128.load(y + i);
      let v = v128.load(v0 + i);
      s0 = addProduct(s0, v, first);
      t0 = addProduct(t0, v, second);
      v = v128.load(v1 + i);
      s1 = addProduct(s1, v, first);
      t1 = addProduct(t1, v, second);
      v = v128.load(v2 + i);
      s2 = addProduct(s2, v, first);
      t2 = addProduct(t2, v, second);
      v = v128.load(v3 + i);
      s3 = addProduct(s3, v, first);
      t3 = addProduct(t3, v, second);
    }
    store<f64>(out, total(s0));
    store<f64>(out, total(t0), 8);
    store<f64>(out, total(s1), 16);
    store<f64>(out, total(t1), 24);
    store<f64>(out, total(s2), 32);
    store<f64>(out, total(t2), 40);
    store<f64>(out, total(s3), 48);
    store<f64>(out, total(t3), 56);
  }
  for (let i = end; i < at(to); i += 8) {
    for (let j = 0; j < count; j++) {
      const v = load<f64>(vector(basis, j) + i);
      addTo(sums, 2 * j, v * load<f64>(x + i));
      addTo(sums, 2 * j + 1, v * load<f64>(y + i));
    }
  }
}

/** x += Σ c[2j]·vⱼ and y += Σ c[2j + 1]·vⱼ, then x·x and x·y. `c` is padded with 8 zeros. */
export function accumulatePair(
  from: i32,
  to: i32,
  sums: usize,
  count: i32,
  basis: usize,
  c: usize,
  x: usize,
  y: usize,
): void {
  const end = at(from + ((to - from) & ~1));
  // From the last vector to the second: after `projectPair`, the last are the ones still in the cache.
  for (let j = ((count - 2) & ~3) + 1; j >= 1; j -= 4) {
    const v0 = vector(basis, j);
    const v1 = vector(basis, min(j + 1, count - 1));
    const a = c + at(2 * j);
    const a0 = v128.load64_splat(a);
    const b0 = v128.load64_splat(a, 8);
    const a1 = v128.load64_splat(a, 16);
    const b1 = v128.load64_splat(a, 24);
    if (j + 2 >= count) {
      for (let i = at(from); i < end; i += 16) {
        const u = v128.load(v0 + i);
        const v = v128.load(v1 + i);
        v128.store(x + i, addProduct(addProduct(v128.load(x + i), a0, u), a1, v));
        v128.store(y + i, addProduct(addProduct(v128.load(y + i), b0, u), b1, v));
      }
      continue;
    }
    const v2 = vector(basis, j + 2);
    const v3 = vector(basis, min(j + 3, count - 1));
    const a2 = v128.load64_splat(a, 32);
    const b2 = v128.load64_splat(a, 40);
    const a3 = v128.load64_splat(a, 48);
    const b3 = v128.load64_splat(a, 56);
    for (let i = at(from); i < end; i += 16) {
      let v = v128.load(v0 + i);
      let first = addProduct(v128.load(x + i), a0, v);
      let second = addProduct(v128.load(y + i), b0, v);
      v = v128.load(v1 + i);
      first = addProduct(first, a1, v);
      second = addProduct(second, b1, v);
      v = v128.load(v2 + i);
      first = addProduct(first, a2, v);
      second = addProduct(second, b2, v);
      v = v128.load(v3 + i);
      v128.store(x + i, addProduct(first, a3, v));
      v128.store(y + i, addProduct(second, b3, v));
    }
  }

  // The first vector comes with the sums.
  const v0 = vector(basis, 0);
  const a0 = v128.load64_splat(c);
  const b0 = v128.load64_splat(c, 8);
  let squares = f64x2.splat(0),
    mixed = squares;
  for (let i = at(from); i < end; i += 16) {
    const v = v128.load(v0 + i);
    const first = addProduct(v128.load(x + i), a0, v);
    const second = addProduct(v128.load(y + i), b0, v);
    v128.store(x + i, first);
    v128.store(y + i, second);
    squares = addProduct(squares, first, first);
    mixed = addProduct(mixed, first, second);
  }
  store<f64>(sums, total(squares));
  store<f64>(sums, total(mixed), 8);
  if (end === at(to)) return;
  let first = load<f64>(x + end);
  let second = load<f64>(y + end);
  for (let j = 0; j < count; j++) {
    const v = load<f64>(vector(basis, j) + end);
    first += load<f64>(c + at(2 * j)) * v;
    second += load<f64>(c + at(2 * j), 8) * v;
  }
  store<f64>(x + end, first);
  store<f64>(y + end, second);
  addTo(sums, 0, first * first);
  addTo(sums, 1, first * second);
}
