// Products and solves with the columns of a panel, for one real or complex vector.
// src/frontal/columns.ts says what each export does.
import { columnAt } from "../../src/frontal/layout";
import { backwardBlock, copyUnknown, forwardBlock } from "./front-blocks";
import {
  doubleAt,
  loadOne,
  loadPair,
  loadTwice,
  plus,
  realAt,
  Reals,
  SIZE,
  swapped,
  total,
  turning,
} from "./front-numbers";
import { Doubles, Ints } from "./portable";

export function gather(
  t: Doubles,
  from: i32,
  to: i32,
  x: Doubles,
  labels: Ints,
  at: i32,
  lanes: i32,
): void {
  if (lanes === 1) for (let i = from; i < to; i++) t[i] = x[labels[at + i]];
  else {
    for (let i = from; i < to; i++) {
      copyUnknown(doubleAt(t, lanes * i), doubleAt(x, lanes * labels[at + i]), lanes);
    }
  }
}

export function scatter(
  t: Doubles,
  from: i32,
  to: i32,
  x: Doubles,
  labels: Ints,
  at: i32,
  lanes: i32,
): void {
  if (lanes === 1) for (let i = from; i < to; i++) x[labels[at + i]] = t[i];
  else {
    for (let i = from; i < to; i++) {
      copyUnknown(doubleAt(x, lanes * labels[at + i]), doubleAt(t, lanes * i), lanes);
    }
  }
}

/** Two complex columns at a time. A missing one is the last again, with the weight zero. */
function subtractComplex(
  y: Doubles,
  from: i32,
  panel: usize,
  m: i32,
  first: i32,
  last: i32,
  weights: Doubles,
): void {
  const end = doubleAt(y, 2 * m);
  for (let j = first; j < last; j += 2) {
    const both = j + 1 < last;
    let p = panel + (columnAt(m, j, 2) + 2 * from) * SIZE;
    const next: usize = both ? 2 * (m - j - 1) * SIZE : 0;
    const re0 = f64x2.splat(weights[2 * j]);
    const im0 = turning(weights[2 * j + 1]);
    const re1 = f64x2.splat(both ? weights[2 * j + 2] : 0);
    const im1 = turning(both ? weights[2 * j + 3] : 0);
    for (let q = doubleAt(y, 2 * from); q < end; q += 16, p += 2 * SIZE) {
      const a = loadPair(p);
      const b = loadPair(p + next);
      const sum = f64x2.add(
        plus(f64x2.mul(re0, a), re1, b),
        plus(f64x2.mul(im0, swapped(a)), im1, swapped(b)),
      );
      v128.store(q, f64x2.sub(v128.load(q), sum));
    }
  }
}

/** Four real columns at a time. Missing ones are the last again, with the weight zero. */
export function subtractColumns(
  y: Doubles,
  from: i32,
  panels: Reals,
  start: i32,
  m: i32,
  first: i32,
  last: i32,
  weights: Doubles,
  width: i32,
): void {
  if (width === 2) return subtractComplex(y, from, realAt(panels, start), m, first, last, weights);
  const end = doubleAt(y, m);
  for (let j = first; j < last; j += 4) {
    let p = realAt(panels, start + columnAt(m, j, 1) + from);
    const to1 = usize(select(m - j - 1, 0, j + 1 < last)) * SIZE;
    const to2 = to1 + usize(select(m - j - 2, 0, j + 2 < last)) * SIZE;
    const to3 = to2 + usize(select(m - j - 3, 0, j + 3 < last)) * SIZE;
    const w0 = f64x2.splat(weights[j]);
    const w1 = keptIf(j + 1 < last, weights[j + 1]);
    const w2 = keptIf(j + 2 < last, weights[j + 2]);
    const w3 = keptIf(j + 3 < last, weights[j + 3]);
    for (let q = doubleAt(y, from); q < end; q += 16, p += 2 * SIZE) {
      const near = plus(f64x2.mul(w0, loadPair(p)), w1, loadPair(p + to1));
      const far = plus(f64x2.mul(w2, loadPair(p + to2)), w3, loadPair(p + to3));
      v128.store(q, f64x2.sub(v128.load(q), f64x2.add(near, far)));
    }
  }
}

/** The value twice, or zeros, without a branch. */
function keptIf(condition: bool, value: f64): v128 {
  return v128.and(f64x2.splat(value), i32x4.splat(-i32(condition)));
}

export function forwardPanel(
  t: Doubles,
  panels: Reals,
  start: i32,
  m: i32,
  pivots: i32,
  lanes: i32,
): void {
  const panel = realAt(panels, start);
  if (lanes > 2) return forwardBlock(doubleAt(t, 0), panel, m, pivots);
  if (lanes === 2) {
    for (let j = 0; j < pivots; j += 2) {
      const last = min(j + 2, pivots);
      if (j + 1 < last) {
        const a = loadPair(panel + (columnAt(m, j, 2) + 2 * j + 2) * SIZE);
        const term = plus(f64x2.mul(f64x2.splat(t[2 * j]), a), turning(t[2 * j + 1]), swapped(a));
        v128.store(doubleAt(t, 2 * j + 2), f64x2.sub(v128.load(doubleAt(t, 2 * j + 2)), term));
      }
      subtractComplex(t, last, panel, m, j, last, t);
    }
    return;
  }
  for (let j = 0; j < pivots; j += 4) {
    const last = min(j + 4, pivots);
    const c0 = start + columnAt(m, j, 1) + j;
    const c1 = c0 + m - j - 1;
    const c2 = c1 + m - j - 2;
    if (j + 1 < last) t[j + 1] -= panels[c0 + 1] * t[j];
    if (j + 2 < last) t[j + 2] -= panels[c0 + 2] * t[j] + panels[c1 + 2] * t[j + 1];
    if (j + 3 < last) {
      t[j + 3] -= panels[c0 + 3] * t[j] + panels[c1 + 3] * t[j + 1] + panels[c2 + 3] * t[j + 2];
    }
    subtractColumns(t, last, panels, start, m, j, last, t, 1);
  }
}

function backwardComplex(t: Doubles, panel: usize, m: i32, pivots: i32): void {
  for (let j = pivots - 1, end = doubleAt(t, 2 * m); j >= 0; j--) {
    let straight = f64x2.splat(0);
    let across = straight;
    let p = panel + (columnAt(m, j, 2) + 2 * j + 2) * SIZE;
    for (let q = doubleAt(t, 2 * j + 2); q < end; q += 16, p += 2 * SIZE) {
      straight = plus(straight, loadPair(p), v128.load(q));
      across = plus(across, loadPair(p), swapped(v128.load(q)));
    }
    t[2 * j] -= f64x2.extract_lane(straight, 0) - f64x2.extract_lane(straight, 1);
    t[2 * j + 1] -= total(across);
  }
}

export function backwardPanel(
  t: Doubles,
  panels: Reals,
  start: i32,
  m: i32,
  pivots: i32,
  lanes: i32,
): void {
  if (lanes > 2) return backwardBlock(doubleAt(t, 0), realAt(panels, start), m, pivots);
  if (lanes === 2) return backwardComplex(t, realAt(panels, start), m, pivots);
  for (let j = (pivots - 1) & -4; j >= 0; j -= 4) {
    const last = min(j + 4, pivots);
    const c0 = realAt(panels, start + columnAt(m, j, 1));
    const c1 = c0 + usize(select(m - j - 1, 0, j + 1 < last)) * SIZE;
    const c2 = c1 + usize(select(m - j - 2, 0, j + 2 < last)) * SIZE;
    const c3 = c2 + usize(select(m - j - 3, 0, j + 3 < last)) * SIZE;
    let s0 = f64x2.splat(0);
    let s1 = s0, s2 = s0, s3 = s0; // prettier-ignore
    // The rows are read upwards, as the columns and the fronts are, which the prefetcher follows.
    let i = m - 2;
    for (; i >= last; i -= 2) {
      const x = v128.load(doubleAt(t, i));
      const row = (i as usize) * SIZE;
      s0 = plus(s0, x, loadPair(c0 + row));
      s1 = plus(s1, x, loadPair(c1 + row));
      s2 = plus(s2, x, loadPair(c2 + row));
      s3 = plus(s3, x, loadPair(c3 + row));
    }
    if (i + 1 === last) {
      const x = v128.load64_zero(doubleAt(t, last));
      const row = (last as usize) * SIZE;
      s0 = plus(s0, x, loadTwice(c0 + row));
      s1 = plus(s1, x, loadTwice(c1 + row));
      s2 = plus(s2, x, loadTwice(c2 + row));
      s3 = plus(s3, x, loadTwice(c3 + row));
    }
    let x0 = t[j] - total(s0);
    let x1 = t[j + 1] - total(s1);
    let x2 = t[j + 2] - total(s2);
    const row = (j as usize) * SIZE;
    if (j + 3 < last) {
      const x3 = t[j + 3] - total(s3);
      t[j + 3] = x3;
      x2 -= x3 * loadOne(c2 + row + 3 * SIZE);
      x1 -= x3 * loadOne(c1 + row + 3 * SIZE);
      x0 -= x3 * loadOne(c0 + row + 3 * SIZE);
    }
    if (j + 2 < last) {
      t[j + 2] = x2;
      x1 -= x2 * loadOne(c1 + row + 2 * SIZE);
      x0 -= x2 * loadOne(c0 + row + 2 * SIZE);
    }
    if (j + 1 < last) {
      t[j + 1] = x1;
      x0 -= x1 * loadOne(c0 + row + SIZE);
    }
    t[j] = x0;
  }
}
