// Real triangular solves straight from compressed rows. Long rows gain nothing from another layout.
import { at, getInt } from "./lanes";

function term(column: usize, value: usize, y: usize): f64 {
  return load<f64>(value) * load<f64>(y + (load<usize>(column) << 3));
}

/** y = scale∘x − T·y for a strictly triangular T, then y·w. scale and w are optional. */
export function realSweep(
  n: i32,
  backward: bool,
  pointers: usize,
  columns: usize,
  values: usize,
  scale: usize,
  x: usize,
  y: usize,
  w: usize,
): f64 {
  let dot: f64 = 0;
  // The entries nearest to the diagonal were computed last, so they are used last.
  const step = (backward ? -4 : 4) as usize;
  const first = backward ? getInt(pointers, n) - 1 : 0;
  let column = columns + 4 * first;
  let value = values + at(first);
  for (let done = 0; done < n; done++) {
    const i = backward ? n - 1 - done : done;
    let sum = load<f64>(x + at(i));
    if (scale) sum *= load<f64>(scale + at(i));
    let other: f64 = 0;
    let left = getInt(pointers, i + 1) - getInt(pointers, i);
    for (; left > 2; left -= 2, column += 2 * step, value += 4 * step) {
      other += term(column, value, y);
      sum -= term(column + step, value + 2 * step, y);
    }
    sum -= other;
    for (; left > 0; left--, column += step, value += 2 * step) sum -= term(column, value, y);
    store<f64>(y + at(i), sum);
    if (w) dot += sum * load<f64>(w + at(i));
  }
  return dot;
}

function subtract(column: usize, value: usize, factor: f64, y: usize): void {
  const to = y + (load<usize>(column) << 3);
  store<f64>(to, load<f64>(to) - factor * load<f64>(value));
}

/** y = scale∘x − Lᵀ·y for a strictly lower L, then y·w. scale and w are optional. */
export function transposedSweep(
  n: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  scale: usize,
  x: usize,
  y: usize,
  w: usize,
): f64 {
  if (scale) {
    for (let i: usize = 0; i < at(n); i += 8)
      store<f64>(y + i, load<f64>(scale + i) * load<f64>(x + i));
  } else if (x !== y) memory.copy(y, x, at(n));
  let dot: f64 = 0;
  let column = columns + 4 * getInt(pointers, n);
  let value = values + at(getInt(pointers, n));
  for (let i = n - 1; i >= 0; i--) {
    const known = load<f64>(y + at(i));
    if (w) dot += known * load<f64>(w + at(i));
    const start = columns + 4 * getInt(pointers, i);
    while (column > start + 4) {
      column -= 8;
      value -= 16;
      subtract(column + 4, value + 8, known, y);
      subtract(column, value, known, y);
    }
    if (column > start) {
      column -= 4;
      value -= 8;
      subtract(column, value, known, y);
    }
  }
  return dot;
}
