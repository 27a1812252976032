// Moves the entries at listed places out of a vector and back. `width` is the doubles per entry.
import { at, getInt } from "./lib/lanes";

export function pick(count: i32, width: i32, places: usize, x: usize, out: usize): void {
  for (let k = 0; k < count; k++) {
    const from = x + at(width * getInt(places, k));
    for (let c = 0; c < width; c++, out += 8) store<f64>(out, load<f64>(from + at(c)));
  }
}

export function spread(
  count: i32,
  width: i32,
  places: usize,
  alpha: f64,
  t: usize,
  y: usize,
  w: usize,
): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < count; k++) {
    let i = at(width * getInt(places, k));
    for (let c = 0; c < width; c++, i += 8, t += 8) {
      const added = alpha * load<f64>(t);
      store<f64>(y + i, load<f64>(y + i) + added);
      if (w) sum += added * load<f64>(w + i);
    }
  }
  return sum;
}
