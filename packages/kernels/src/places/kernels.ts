// Lists of places in the values of a matrix, which make new values on one pattern cheap to take in.
import { whole } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";

/**
 * Finds where a layout put each entry, from a packing of the values 1, 2, 3, … into zeros. A layout that
 * was tried and dropped may have left copies further on, so the first place counts.
 */
export function findSlots(capacity: int, numbers: Doubles, slots: Ints): void {
  for (let s = capacity - 1; s >= 0; s--) if (numbers[s] > 0) slots[whole(numbers[s]) - 1] = s;
}

/** Writes 1, 2, 3, … */
export function countUp(count: int, values: Doubles): void {
  for (let k = 0; k < count; k++) values[k] = k + 1;
}

/** numbers[slots[k]] = values[k] */
export function fillSlots(
  from: int,
  to: int,
  slots: Ints,
  values: Doubles,
  numbers: Doubles,
): void {
  for (let k = from; k < to; k++) numbers[slots[k]] = values[k];
}

/**
 * Lists the place of each entry above the diagonal and of its mirror, and returns the length of the list.
 * That is −1 if some entry has no mirror. `cursors` starts as a copy of `pointers`.
 */
export function pairMirrors(
  rows: int,
  pointers: Ints,
  columns: Ints,
  cursors: Ints,
  pairs: Ints,
): int {
  let length = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = cursors[i]; k < pointers[i + 1]; k++) {
      const j = columns[k];
      if (j === i) continue;
      const m = cursors[j];
      if (j < i || m >= pointers[j + 1] || columns[m] !== i) return -1;
      cursors[j] = m + 1;
      pairs[length++] = k;
      pairs[length++] = m;
    }
  }
  return length;
}

/** 1 if each of those pairs of real values agrees to a relative `tolerance`, else 0. */
export function areMirrored(length: int, pairs: Ints, values: Doubles, tolerance: number): int {
  for (let p = 0; p < length; p += 2) {
    const entry = values[pairs[p]];
    if (Math.abs(entry - values[pairs[p + 1]]) > tolerance * Math.abs(entry)) return 0;
  }
  return 1;
}

/** The reciprocals of a real diagonal, or of its sizes. It returns 0 if one is missing or overflows, else 1. */
export function invertDiagonal(
  rows: int,
  places: Ints,
  values: Doubles,
  absolute: boolean,
  inverse: Doubles,
): int {
  for (let i = 0; i < rows; i++) {
    if (places[i] < 0) return 0;
    const reciprocal = 1.0 / values[places[i]];
    if (Math.abs(reciprocal) === Infinity) return 0;
    inverse[i] = absolute ? Math.abs(reciprocal) : reciprocal;
  }
  return 1;
}
