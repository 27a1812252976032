// A real triangular solve for a stencil: a matrix whose rows repeat the offsets of the row before.
//
// Rows are taken in their own order, so every array is streamed and no index is read. The unknown
// just computed stays in a register, which makes the wait for two rows a product and a sum.
//
// `runs` holds each run's row count and its number of far entries, then their byte offsets from the
// row. A count of zero ends the list. `numbers` holds each row's entry beside the diagonal (or
// zero), its far entries and its scale, if there is one.
import { at, getInt } from "./lanes";

/**
 * Writes the runs of a strictly triangular matrix, and tells whether they fit into `capacity`
 * integers. `numbers` needs room for entries + 2n doubles.
 */
export function packStencil(
  n: i32,
  backward: bool,
  pointers: usize,
  columns: usize,
  values: usize,
  scale: usize,
  runs: usize,
  capacity: i32,
  numbers: usize,
): bool {
  const last = runs + ((capacity as usize) << 2);
  const direction = backward ? -1 : 1;
  let run: usize = 0;
  for (let step = 0, i = backward ? n - 1 : 0; step < n; step++, i += direction) {
    let start = getInt(pointers, i);
    let far = getInt(pointers, i + 1) - start;
    const nearest = backward ? start : start + far - 1;
    let near: f64 = 0;
    if (far > 0 && getInt(columns, nearest) === i - direction) {
      near = load<f64>(values + at(nearest));
      start += i32(backward);
      far--;
    }

    let repeats = run !== 0 && load<i32>(run, 4) === far;
    for (let m = 0; repeats && m < far; m++) {
      repeats = getInt(run, 2 + m) === (getInt(columns, start + m) - i) << 3;
    }
    if (!repeats) {
      run = runs;
      runs += ((2 + far) as usize) << 2;
      if (runs >= last) return false;
      store<i32>(run, 0);
      store<i32>(run, far, 4);
      for (let m = 0; m < far; m++) {
        store<i32>(run + ((m as usize) << 2), (getInt(columns, start + m) - i) << 3, 8);
      }
    }
    store<i32>(run, load<i32>(run) + 1);

    store<f64>(numbers, near);
    for (let m = 0; m < far; m++) store<f64>(numbers + at(m), load<f64>(values + at(start + m)), 8);
    numbers += at(1 + far);
    if (scale) {
      store<f64>(numbers, load<f64>(scale + at(i)));
      numbers += 8;
    }
  }
  store<i32>(runs, 0);
  return true;
}

/** y = scale∘x − T·y for a packed stencil, then y·w if w is given. */
export function stencilSweep(
  n: i32,
  backward: bool,
  runs: usize,
  numbers: usize,
  scaled: bool,
  x: usize,
  y: usize,
  w: usize,
): f64 {
  const step = (backward ? -8 : 8) as usize;
  const toX = x - y;
  const toW = w - y;
  let to = backward ? y + at(n - 1) : y;
  let previous: f64 = 0;
  let dot: f64 = 0;
  for (let count = load<i32>(runs); count > 0; count = load<i32>(runs)) {
    const far = load<i32>(runs, 4);
    const first = load<u32>(runs, 8) as usize;
    const second = load<u32>(runs, 12) as usize;
    const stride = at(1 + far + i32(scaled));
    for (; count > 1; count -= 2, numbers += 2 * stride, to += 2 * step) {
      const next = to + step;
      const others = numbers + stride;
      let sum = load<f64>(to + toX);
      let nextSum = load<f64>(next + toX);
      if (scaled) {
        sum *= load<f64>(others - 8);
        nextSum *= load<f64>(others + stride - 8);
      }
      if (far > 0) {
        sum -= load<f64>(numbers, 8) * load<f64>(to + first);
        nextSum -= load<f64>(others, 8) * load<f64>(next + first);
      }
      if (far > 1) {
        sum -= load<f64>(numbers, 16) * load<f64>(to + second);
        nextSum -= load<f64>(others, 16) * load<f64>(next + second);
        for (let m = 2; m < far; m++) {
          const offset = getInt(runs, 2 + m) as usize;
          sum -= load<f64>(numbers + at(m), 8) * load<f64>(to + offset);
          nextSum -= load<f64>(others + at(m), 8) * load<f64>(next + offset);
        }
      }
      // The first row is substituted into the second, so that neither waits for the other.
      const near = load<f64>(numbers);
      const nextNear = load<f64>(others);
      const between = sum - near * previous;
      previous = nextSum - nextNear * sum + nextNear * near * previous;
      store<f64>(to, between);
      store<f64>(next, previous);
      if (w) dot += between * load<f64>(to + toW) + previous * load<f64>(next + toW);
    }
    if (count > 0) {
      let sum = load<f64>(to + toX);
      if (scaled) sum *= load<f64>(numbers + stride - 8);
      for (let m = 0; m < far; m++) {
        sum -= load<f64>(numbers + at(m), 8) * load<f64>(to + (getInt(runs, 2 + m) as usize));
      }
      previous = sum - load<f64>(numbers) * previous;
      store<f64>(to, previous);
      if (w) dot += previous * load<f64>(to + toW);
      numbers += stride;
      to += step;
    }
    runs += ((2 + far) as usize) << 2;
  }
  return dot;
}
