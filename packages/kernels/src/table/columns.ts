import { larger } from "../portable/types.js";
import type { Doubles, int } from "../portable/types.js";

/**
 * Turns each entry a of column j into (a − offsets[j])·factors[j]. For the new entries it adds the sum,
 * the sum of squares and the largest size to the three numbers of `moments` from 3·j on. The matrix
 * is `lines` lines of `length` entries, which are its rows or else its columns.
 */
export function moveColumns(
  lines: int,
  length: int,
  byRows: boolean,
  values: Doubles,
  offsets: Doubles,
  factors: Doubles,
  moments: Doubles,
): void {
  for (let line = 0, k = 0; line < lines; line++) {
    for (let i = 0; i < length; i++, k++) {
      const j = byRows ? i : line;
      const entry = (values[k] - offsets[j]) * factors[j];
      values[k] = entry;
      moments[3 * j] += entry;
      moments[3 * j + 1] += entry * entry;
      moments[3 * j + 2] = larger(Math.abs(entry), moments[3 * j + 2]);
    }
  }
}
