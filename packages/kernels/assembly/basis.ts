// Products with a basis, given as a table of addresses of vectors. Four vectors go at a time, so
// that the other operand is read a quarter as often.
import { add, addProduct, at, imaginary, mul, swap, total } from "./lib/lanes";

function vector(table: usize, j: i32): usize {
  return load<usize>(table + ((j as usize) << 2));
}

function addTo(sums: usize, j: i32, value: f64): void {
  store<f64>(sums + at(j), load<f64>(sums + at(j)) + value);
}

/** sums[j] = vⱼ·w */
export function project(from: i32, to: i32, sums: usize, count: i32, basis: usize, w: usize): void {
  const end = at(from + ((to - from) & ~3));
  for (let j = 0; j < count; j += 4) {
    // A short last group repeats its last vector, which is then in the cache.
    const v0 = vector(basis, j);
    const v1 = vector(basis, min(j + 1, count - 1));
    const v2 = vector(basis, min(j + 2, count - 1));
    const v3 = vector(basis, min(j + 3, count - 1));
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let i = at(from); i < end; i += 32) {
      const low = v128.load(w + i);
      const high = v128.load(w + i, 16);
      s0 = add(s0, addProduct(mul(low, v128.load(v0 + i)), high, v128.load(v0 + i, 16)));
      s1 = add(s1, addProduct(mul(low, v128.load(v1 + i)), high, v128.load(v1 + i, 16)));
      s2 = add(s2, addProduct(mul(low, v128.load(v2 + i)), high, v128.load(v2 + i, 16)));
      s3 = add(s3, addProduct(mul(low, v128.load(v3 + i)), high, v128.load(v3 + i, 16)));
    }
    store<f64>(sums + at(j), total(s0));
    store<f64>(sums + at(j), total(s1), 8);
    store<f64>(sums + at(j), total(s2), 16);
    store<f64>(sums + at(j), total(s3), 24);
  }
  for (let i = end; i < at(to); i += 8) {
    for (let j = 0; j < count; j++)
      addTo(sums, j, load<f64>(vector(basis, j) + i) * load<f64>(w + i));
  }
}

/** w += Σ cⱼ·vⱼ, then w·w. `c` is padded with zeros to a multiple of 4. */
export function accumulate(
  from: i32,
  to: i32,
  sums: usize,
  count: i32,
  basis: usize,
  c: usize,
  w: usize,
): void {
  const end = at(from + ((to - from) & ~3));
  let squares = f64x2.splat(0);
  // From the last vector to the first: after `project`, the last are the ones still in the cache.
  for (let j = (count - 1) & ~3; j >= 0; j -= 4) {
    const v0 = vector(basis, j);
    const v1 = vector(basis, min(j + 1, count - 1));
    const v2 = vector(basis, min(j + 2, count - 1));
    const v3 = vector(basis, min(j + 3, count - 1));
    const c0 = v128.load64_splat(c + at(j));
    const c1 = v128.load64_splat(c + at(j), 8);
    const c2 = v128.load64_splat(c + at(j), 16);
    const c3 = v128.load64_splat(c + at(j), 24);
    for (let i = at(from); i < end; i += 32) {
      let low = addProduct(v128.load(w + i), c0, v128.load(v0 + i));
      let high = addProduct(v128.load(w + i, 16), c0, v128.load(v0 + i, 16));
      low = addProduct(low, c1, v128.load(v1 + i));
      high = addProduct(high, c1, v128.load(v1 + i, 16));
      low = addProduct(low, c2, v128.load(v2 + i));
      high = addProduct(high, c2, v128.load(v2 + i, 16));
      low = addProduct(low, c3, v128.load(v3 + i));
      high = addProduct(high, c3, v128.load(v3 + i, 16));
      v128.store(w + i, low);
      v128.store(w + i, high, 16);
      if (j === 0) squares = add(squares, addProduct(mul(low, low), high, high));
    }
  }
  store<f64>(sums, total(squares));
  for (let i = end; i < at(to); i += 8) {
    let value = load<f64>(w + i);
    for (let j = 0; j < count; j++) value += load<f64>(c + at(j)) * load<f64>(vector(basis, j) + i);
    store<f64>(w + i, value);
    addTo(sums, 0, value * value);
  }
}

/** sums[2j], sums[2j + 1] = vⱼᴴw */
export function projectComplex(
  from: i32,
  to: i32,
  sums: usize,
  count: i32,
  basis: usize,
  w: usize,
): void {
  for (let j = 0; j < count; j += 2) {
    const v0 = vector(basis, j);
    const v1 = vector(basis, min(j + 1, count - 1));
    let re0 = f64x2.splat(0),
      im0 = re0,
      re1 = re0,
      im1 = re0;
    for (let i = at(from); i < at(to); i += 16) {
      const entry = v128.load(w + i);
      const turned = mul(imaginary(-1), swap(entry));
      re0 = addProduct(re0, v128.load(v0 + i), entry);
      im0 = addProduct(im0, v128.load(v0 + i), turned);
      re1 = addProduct(re1, v128.load(v1 + i), entry);
      im1 = addProduct(im1, v128.load(v1 + i), turned);
    }
    store<f64>(sums + at(2 * j), total(re0));
    store<f64>(sums + at(2 * j), total(im0), 8);
    store<f64>(sums + at(2 * j), total(re1), 16);
    store<f64>(sums + at(2 * j), total(im1), 24);
  }
}

/** w += Σ cⱼ·vⱼ for complex c, then ‖w‖². */
export function accumulateComplex(
  from: i32,
  to: i32,
  sums: usize,
  count: i32,
  basis: usize,
  c: usize,
  w: usize,
): void {
  let squares = f64x2.splat(0);
  for (let j = (count - 1) & ~1; j >= 0; j -= 2) {
    const v0 = vector(basis, j);
    const v1 = vector(basis, min(j + 1, count - 1));
    const re0 = v128.load64_splat(c + at(2 * j));
    const im0 = imaginary(load<f64>(c + at(2 * j), 8));
    const re1 = v128.load64_splat(c + at(2 * j), 16);
    const im1 = imaginary(load<f64>(c + at(2 * j), 24));
    for (let i = at(from); i < at(to); i += 16) {
      const first = v128.load(v0 + i);
      const second = v128.load(v1 + i);
      let entry = addProduct(addProduct(v128.load(w + i), re0, first), im0, swap(first));
      entry = addProduct(addProduct(entry, re1, second), im1, swap(second));
      v128.store(w + i, entry);
      if (j === 0) squares = addProduct(squares, entry, entry);
    }
  }
  store<f64>(sums, total(squares));
}

/** The rows that `transform` copies out at a time. */
const PANEL = 64;

/** Stores 8 rows of a result, or the fewer that are left of the vector. */
function storeRows(
  out: usize,
  rows: i32,
  spare: usize,
  s0: v128,
  s1: v128,
  s2: v128,
  s3: v128,
): void {
  const to = rows >= 8 ? out : spare;
  v128.store(to, s0);
  v128.store(to, s1, 16);
  v128.store(to, s2, 32);
  v128.store(to, s3, 48);
  if (rows < 8) for (let r = 0; r < rows; r++) store<f64>(out + at(r), load<f64>(spare + at(r)));
}

/**
 * outₖ = Σⱼ vⱼ·q[j + k·count]. The results may overwrite the basis, since each panel of rows is
 * first copied to `scratch`, which has 64·count numbers for each chunk of length `grain`.
 */
export function transform(
  from: i32,
  to: i32,
  sums: usize,
  count: i32,
  basis: usize,
  outputs: i32,
  out: usize,
  q: usize,
  scratch: usize,
  grain: i32,
): void {
  const panel = scratch + at((from / grain) * PANEL * count);
  for (let top = from; top < to; top += PANEL) {
    const rows = min(PANEL, to - top);
    for (let j = 0; j < count; j++) {
      const source = vector(basis, j) + at(top);
      for (let r = 0; r < ((rows + 7) & ~7); r += 2) {
        const pair = r < rows ? v128.load(source + at(r)) : f64x2.splat(0);
        v128.store(panel + at((r & ~7) * count + 8 * j + (r & 7)), pair);
      }
    }
    for (let r = 0; r < rows; r += 8) {
      for (let k = 0; k < outputs; k += 2) {
        const second = min(k + 1, outputs - 1);
        let q0 = q + at(k * count);
        let q1 = q + at(second * count);
        let s0 = f64x2.splat(0),
          s1 = s0,
          s2 = s0,
          s3 = s0,
          t0 = s0,
          t1 = s0,
          t2 = s0,
          t3 = s0;
        const end = panel + at((r + 8) * count);
        for (let p = panel + at(r * count); p < end; p += 64, q0 += 8, q1 += 8) {
          const a = v128.load64_splat(q0);
          const b = v128.load64_splat(q1);
          let pair = v128.load(p);
          s0 = addProduct(s0, pair, a);
          t0 = addProduct(t0, pair, b);
          pair = v128.load(p, 16);
          s1 = addProduct(s1, pair, a);
          t1 = addProduct(t1, pair, b);
          pair = v128.load(p, 32);
          s2 = addProduct(s2, pair, a);
          t2 = addProduct(t2, pair, b);
          pair = v128.load(p, 48);
          s3 = addProduct(s3, pair, a);
          t3 = addProduct(t3, pair, b);
        }
        storeRows(vector(out, k) + at(top + r), rows - r, sums, s0, s1, s2, s3);
        storeRows(vector(out, second) + at(top + r), rows - r, sums, t0, t1, t2, t3);
      }
    }
  }
}
