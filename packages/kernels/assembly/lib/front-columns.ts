// The inner loops of the frontal kernels in SIMD. src/frontal/columns.ts says what each does.
import {
  doubleAt,
  loadPair,
  plus,
  Real,
  realAt,
  Reals,
  SIZE,
  storePair,
  swapped,
  turning,
} from "./front-numbers";
import { Doubles, Ints } from "./portable";
import { multiplyPanels } from "./tiles";

export { Reals } from "./front-numbers";
export { backwardPanel, forwardPanel, gather, scatter, subtractColumns } from "./front-sweeps";
export { FRESH, PACKED, ROOMY } from "./tiles";

export function multiplyPacked(
  from: i32,
  to: i32,
  rows: i32,
  depth: i32,
  a: Reals,
  b: Reals,
  c: Reals,
  start: i32,
  stride: i32,
  slope: i32,
  form: i32,
  spare: Doubles,
): void {
  const left = realAt(a, 0);
  const right = realAt(b, 0);
  const tile = doubleAt(spare, 0);
  multiplyPanels<Real>(
    from,
    to,
    rows,
    depth,
    left,
    right,
    realAt(c, start),
    stride,
    slope,
    form,
    tile,
  );
}

export function clear(target: Reals, from: i32, to: i32): void {
  let p = realAt(target, from);
  const end = realAt(target, to);
  for (; p + 32 <= end; p += 32) {
    v128.store(p, f64x2.splat(0));
    v128.store(p, f64x2.splat(0), 16);
  }
  for (; p < end; p += SIZE) store<Real>(p, 0);
}

function addOne(p: usize, q: usize): void {
  store<Real>(p, load<Real>(p) + load<Real>(q));
}

export function addMapped(
  target: Reals,
  column: i32,
  maps: Ints,
  mapAt: i32,
  count: i32,
  source: Reals,
  at: i32,
  width: i32,
): void {
  const base = realAt(target, column);
  let q = realAt(source, at);
  let map = changetype<usize>(maps) + ((mapAt as usize) << 2);
  const end = map + ((count as usize) << 2);
  if (width === 1) {
    for (; map < end; map += 4, q += SIZE) addOne(base + load<u32>(map) * SIZE, q);
    return;
  }
  for (; map < end; map += 4, q += 2 * SIZE) {
    const p = base + load<u32>(map) * 2 * SIZE;
    storePair(p, f64x2.add(loadPair(p), loadPair(q)));
  }
}

export function loadColumn(y: Doubles, from: i32, to: i32, panels: Reals, column: i32): void {
  let i = from;
  for (; i + 2 <= to; i += 2) v128.store(doubleAt(y, i), loadPair(realAt(panels, column + i)));
  if (i < to) y[i] = panels[column + i];
}

export function storeColumn(
  panels: Reals,
  column: i32,
  y: Doubles,
  from: i32,
  to: i32,
  re: f64,
  im: f64,
  width: i32,
): void {
  const straight = f64x2.splat(re);
  const across = turning(im);
  let i = width * from;
  for (const end = width * to; i + 2 <= end; i += 2) {
    const pair = v128.load(doubleAt(y, i));
    const scaled = f64x2.mul(straight, pair);
    storePair(
      realAt(panels, column + i),
      width === 1 ? scaled : plus(scaled, across, swapped(pair)),
    );
  }
  if (i < width * to) panels[column + i] = re * y[i];
}

export function largest(y: Doubles, from: i32, to: i32): f64 {
  let sizes = f64x2.splat(0);
  let i = from;
  for (; i + 2 <= to; i += 2) sizes = f64x2.pmax(sizes, f64x2.abs(v128.load(doubleAt(y, i))));
  if (i < to) sizes = f64x2.pmax(sizes, f64x2.abs(v128.load64_zero(doubleAt(y, i))));
  return f64x2.extract_lane(f64x2.pmax(sizes, swapped(sizes)), 0);
}

/** i times the complex numbers in a vector. */
function turned(numbers: v128): v128 {
  if (SIZE === 8) return f64x2.mul(swapped(numbers), f64x2(-1, 1));
  return f32x4.mul(v128.shuffle<f32>(numbers, numbers, 1, 0, 3, 2), f32x4(-1, 1, -1, 1));
}

export function packLeft(
  left: Reals,
  start: i32,
  k: i32,
  depth: i32,
  panels: Reals,
  at: i32,
  count: i32,
  width: i32,
): void {
  let q = realAt(left, start) + 32 * k;
  for (let p = realAt(panels, at), end = realAt(panels, at + count); p < end; p += 32) {
    const top = v128.load(p);
    const bottom = v128.load(p, 16);
    v128.store(q, top);
    v128.store(q, bottom, 16);
    if (width === 2) {
      v128.store(q, turned(top), 32);
      v128.store(q, turned(bottom), 48);
    }
    q += 32 * depth;
  }
}

export function packRight(
  right: Reals,
  start: i32,
  depth: i32,
  panels: Reals,
  at: i32,
  count: i32,
  factor: f64,
): void {
  const scale = v128.splat<Real>(factor as Real);
  let q = realAt(right, start);
  for (let p = realAt(panels, at), end = realAt(panels, at + count); p < end; p += 4 * SIZE) {
    v128.store(q, v128.mul<Real>(scale, v128.load(p)));
    if (SIZE === 8) v128.store(q, v128.mul<Real>(scale, v128.load(p, 16)), 16);
    q += 4 * SIZE * depth;
  }
}
