import { larger } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";

/** Mirrored entries may differ by this share of their diagonal entries: the rounding of an assembly. */
const ROUNDING = 1e-14;

/** The larger of the parts of an entry, in size. */
export function sizeOf(values: Doubles, k: int, width: int): number {
  if (width === 1) return Math.abs(values[k]);
  return larger(Math.abs(values[2 * k]), Math.abs(values[2 * k + 1]));
}

/** The root of the size of each diagonal entry, plus that of the shift. Returns how many are zero. */
export function diagonalRoots(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  shift: number,
  roots: Doubles,
): int {
  let zeros = 0;
  for (let i = from; i < to; i++) {
    let k = pointers[i];
    const end = pointers[i + 1];
    while (k < end && columns[k] < i) k++;
    const size = k < end && columns[k] === i ? sizeOf(values, k, width) : 0.0;
    roots[i] = Math.sqrt(larger(size, Math.abs(shift)));
    if (roots[i] === 0) zeros++;
  }
  return zeros;
}

/**
 * Compares A with Aᵀ. `tally` counts the entries without a mirror, and those that differ from it.
 * `cursors` starts as the row pointers.
 */
export function compareMirrors(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  roots: Doubles,
  cursors: Ints,
  tally: Ints,
): void {
  let lonely = 0;
  let different = 0;
  for (let i = from; i < to; i++) {
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      const last = pointers[j + 1];
      let q = cursors[j];
      while (q < last && columns[q] < i) q++;
      const size = sizeOf(values, k, width);
      let gap = size;
      if (q < last && columns[q] === i) {
        gap = Math.abs(values[width * k] - values[width * q]);
        if (width === 2) gap += Math.abs(values[2 * k + 1] - values[2 * q + 1]);
        q++;
      } else lonely++;
      cursors[j] = q;
      if (gap > ROUNDING * (size + roots[i] * roots[j])) different++;
    }
  }
  tally[0] += lonely;
  tally[1] += different;
}
