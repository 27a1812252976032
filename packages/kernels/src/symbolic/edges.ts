// The entries of A as edges between steps of the elimination. Each is listed twice: under its earlier
// step, whose front will assemble it, and under its later one.
import { bit, least, most } from "../portable/types.js";
import type { int, Ints } from "../portable/types.js";

/** inverse[order[k]] = k */
export function invert(n: int, order: Ints, inverse: Ints): void {
  for (let k = 0; k < n; k++) inverse[order[k]] = k;
}

/** target[k] = table[source[k]] */
export function lookUp(from: int, to: int, table: Ints, source: Ints, target: Ints): void {
  for (let k = from; k < to; k++) target[k] = table[source[k]];
}

/** Replaces counts by their running sums. */
export function accumulate(n: int, counts: Ints): void {
  for (let k = 1; k < n; k++) counts[k] += counts[k - 1];
}

/** Counts the edges of each step, two places on. With `lower`, A's upper triangle is left out. */
export function countEdges(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  rowSteps: Ints,
  columnSteps: Ints,
  lower: boolean,
  byEarlier: Ints,
  byLater: Ints,
): void {
  for (let i = from; i < to; i++) {
    const a = rowSteps[i];
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      if (lower && j > i) break;
      const earlier = least(a, columnSteps[j]) + 2;
      const later = most(a, columnSteps[j]) + 2;
      byEarlier[earlier] += 1;
      byLater[later] += 1;
    }
  }
}

/**
 * Lists the edges, which turns the accumulated counts into pointers. An edge's source is the position
 * k of its entry if that lies in the earlier step's column, and ~k if it lies in its row.
 */
export function listEdges(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  rowSteps: Ints,
  columnSteps: Ints,
  lower: boolean,
  byEarlier: Ints,
  byLater: Ints,
  laterEnds: Ints,
  sources: Ints,
  earlierEnds: Ints,
): void {
  for (let i = from; i < to; i++) {
    const a = rowSteps[i];
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      if (lower && j > i) break;
      const b = columnSteps[j];
      const earlier = least(a, b);
      const later = most(a, b);
      const p = byEarlier[earlier + 1];
      const q = byLater[later + 1];
      byEarlier[earlier + 1] = p + 1;
      byLater[later + 1] = q + 1;
      laterEnds[p] = later;
      sources[p] = k ^ -bit(a < b);
      earlierEnds[q] = earlier;
    }
  }
}
