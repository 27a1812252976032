// The test of A = Aᴴ up to the rounding of an assembly. `width` is the doubles per entry.
import { at, getInt, setInt } from "./lanes";
import { rowPeak } from "./rows";

/** The root of the largest double in row i. `roots` holds those known so far, and else zeros. */
function rootSize(i: i32, pointers: usize, values: usize, width: i32, roots: usize): f64 {
  const known = load<f64>(roots + at(i));
  if (known > 0) return known;
  const root = sqrt(rowPeak(i, pointers, values, width));
  store<f64>(roots + at(i), root);
  return root;
}

function sizeOf(entry: usize, width: i32): f64 {
  return width === 1 ? abs(load<f64>(entry)) : abs(load<f64>(entry)) + abs(load<f64>(entry, 8));
}

/**
 * The position of the first entry that differs from the conjugate of its mirror by more than
 * `tolerance` of their rows' sizes, or −1. Going down the rows meets the mirrors in each later row in
 * order, so one cursor for each row finds them. The sizes are formed only for the rows that need them.
 */
export function findAsymmetric(
  rows: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  width: i32,
  tolerance: f64,
  cursors: usize,
  roots: usize,
): i32 {
  const none = getInt(pointers, rows);
  let first = none;
  for (let i = 0; i < rows && getInt(pointers, i) <= first; i++) {
    for (let k = getInt(cursors, i), end = getInt(pointers, i + 1); k < end; k++) {
      const j = getInt(columns, k);
      const entry = values + at(k * width);
      const size = sizeOf(entry, width);
      let gap = size;
      if (j >= i) {
        let m = j === i ? k : getInt(cursors, j);
        const last = getInt(pointers, j + 1);
        // Entries of row j that the cursor passes over have no mirror.
        for (; m < last && getInt(columns, m) < i; m++) {
          const lone = sizeOf(values + at(m * width), width);
          const root = rootSize(getInt(columns, m), pointers, values, width, roots);
          if (lone > tolerance * root * rootSize(j, pointers, values, width, roots))
            first = min(first, m);
        }
        if (m < last && getInt(columns, m) === i) {
          const image = values + at(m++ * width);
          gap = abs(load<f64>(entry) - load<f64>(image));
          if (width === 2) gap += abs(load<f64>(entry, 8) + load<f64>(image, 8));
        }
        setInt(cursors, j, m);
      }
      if (gap <= tolerance * size) continue;
      const root = rootSize(i, pointers, values, width, roots);
      if (gap > tolerance * root * rootSize(j, pointers, values, width, roots))
        return min(first, k);
    }
  }
  return first < none ? first : -1;
}
