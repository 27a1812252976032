// Blocked dense kernels in double precision. src/blocked/twins.ts says what each does.
import { multiplyPanels } from "./lib/tiles";

function entry(values: usize, index: i32): usize {
  return values + (usize(index) << 3);
}

export function pack(
  from: i32,
  to: i32,
  _sums: usize,
  panel: usize,
  source: usize,
  rowStep: i32,
  colStep: i32,
  depth: i32,
  factor: f64,
): void {
  const scale = f64x2.splat(factor);
  const down = usize(rowStep) << 3;
  // Columns are read 16 at a time, so that few streams are open at once.
  const stretch = rowStep === 1 ? 16 : depth;
  for (let first = 0; first < depth; first += stretch) {
    const count = min(stretch, depth - first);
    for (let i = from; i < to; i += 4) {
      let p = entry(source, i * rowStep + first * colStep);
      let q = entry(panel, i * depth + 4 * first);
      for (let k = 0; k < count; k++, p = entry(p, colStep), q += 32) {
        if (i + 4 <= to) {
          const top = v128.load64_lane(p + down, v128.load64_zero(p), 1);
          const bottom = v128.load64_lane(p + 3 * down, v128.load64_zero(p + 2 * down), 1);
          v128.store(q, f64x2.mul(scale, top));
          v128.store(q, f64x2.mul(scale, bottom), 16);
        } else {
          for (let r = 0; r < 4; r++) {
            store<f64>(entry(q, r), i + r < to ? factor * load<f64>(p + r * down) : 0);
          }
        }
      }
    }
  }
}

export function multiplyColumns(
  from: i32,
  to: i32,
  sums: usize,
  rows: i32,
  depth: i32,
  a: usize,
  b: usize,
  c: usize,
  stride: i32,
  slope: i32,
  form: i32,
): void {
  multiplyPanels<f64>(from, to, rows, depth, a, b, c, stride, slope, form, sums);
}

export function multiplyRows(
  from: i32,
  to: i32,
  sums: usize,
  cols: i32,
  depth: i32,
  a: usize,
  b: usize,
  c: usize,
  stride: i32,
  form: i32,
): void {
  const left = entry(a, from * depth);
  multiplyPanels<f64>(0, cols, to - from, depth, left, b, entry(c, from), stride, 0, form, sums);
}

export function substitute(
  from: i32,
  to: i32,
  _sums: usize,
  n: i32,
  t: usize,
  tRowStep: i32,
  tColStep: i32,
  b: usize,
  rowStep: i32,
  colStep: i32,
  upper: bool,
  unit: bool,
): void {
  for (let j = from; j < to; j += 4) {
    // Past the end the last column is solved again, to the same result.
    const b0 = entry(b, j * colStep);
    const b1 = entry(b, min(j + 1, to - 1) * colStep);
    const b2 = entry(b, min(j + 2, to - 1) * colStep);
    const b3 = entry(b, min(j + 3, to - 1) * colStep);
    for (let step = 0; step < n; step++) {
      const i = upper ? n - 1 - step : step;
      const row = usize(i * rowStep) << 3;
      let x = v128.load64_lane(b1 + row, v128.load64_zero(b0 + row), 1);
      let y = v128.load64_lane(b3 + row, v128.load64_zero(b2 + row), 1);
      for (let k = upper ? i + 1 : 0, last = upper ? n : i; k < last; k++) {
        const factor = v128.load64_splat(entry(t, i * tRowStep + k * tColStep));
        const at = usize(k * rowStep) << 3;
        x = f64x2.sub(
          x,
          f64x2.mul(factor, v128.load64_lane(b1 + at, v128.load64_zero(b0 + at), 1)),
        );
        y = f64x2.sub(
          y,
          f64x2.mul(factor, v128.load64_lane(b3 + at, v128.load64_zero(b2 + at), 1)),
        );
      }
      if (!unit) {
        const pivot = v128.load64_splat(entry(t, i * (tRowStep + tColStep)));
        x = f64x2.div(x, pivot);
        y = f64x2.div(y, pivot);
      }
      v128.store64_lane(b0 + row, x, 0);
      v128.store64_lane(b1 + row, x, 1);
      v128.store64_lane(b2 + row, y, 0);
      v128.store64_lane(b3 + row, y, 1);
    }
  }
}

export function choleskyPanel(n: i32, a: usize, rowStep: i32, colStep: i32): i32 {
  for (let j = 0; j < n; j++) {
    let pivot: f64 = 0;
    for (let i = j; i < n; i++) {
      let sum = load<f64>(entry(a, i * rowStep + j * colStep));
      for (let k = 0; k < j; k++) {
        const column = entry(a, k * colStep);
        sum -= load<f64>(entry(column, i * rowStep)) * load<f64>(entry(column, j * rowStep));
      }
      if (i === j && !(sum > 0)) return j;
      if (i === j) pivot = sqrt(sum);
      store<f64>(entry(a, i * rowStep + j * colStep), i === j ? pivot : sum / pivot);
    }
  }
  return n;
}
