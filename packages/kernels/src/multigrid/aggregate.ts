// Aggregation: Vaněk, Mandel and Brezina (1996). A coupling is strong if −a_ij·g_i·g_j, for the gauges
// g of couplings.ts, exceeds the threshold. `owners` holds the aggregate of each of the n rows, or −1.
import { columnsOf, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Ints, Rows } from "../portable/types.js";

/** Makes an aggregate of each row whose strong neighbours are all free. Returns the new count. */
export function formCores(
  from: int,
  to: int,
  n: int,
  A: Rows,
  gauges: Doubles,
  threshold: number,
  owners: Ints,
  count: int,
): int {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  for (let i = from; i < to; i++) {
    if (owners[i] >= 0) continue;
    const own = -gauges[i];
    const end = pointers[i + 1];
    let isCoupled = false;
    let k = pointers[i];
    for (; k < end; k++) {
      const j = columns[k];
      if (!(own * values[k] * gauges[j] > threshold) || j >= n) continue;
      if (owners[j] >= 0) break;
      isCoupled = true;
    }
    if (k < end || !isCoupled) continue;
    for (k = pointers[i]; k < end; k++) {
      const j = columns[k];
      if (own * values[k] * gauges[j] > threshold && j < n) owners[j] = count;
    }
    owners[i] = count++;
  }
  return count;
}

/**
 * Joins each free row to the aggregate, among those in `placed`, to which it is most strongly
 * coupled. With `pairing`, a row that has none forms one with its best free neighbour.
 * Returns the new count.
 */
export function joinAggregates(
  from: int,
  to: int,
  n: int,
  A: Rows,
  gauges: Doubles,
  placed: Ints,
  pairing: boolean,
  owners: Ints,
  count: int,
): int {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  for (let i = from; i < to; i++) {
    if (owners[i] >= 0 || gauges[i] === 0) continue;
    let best: number = 0;
    let partner = -1;
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      const strength = -gauges[i] * values[k] * gauges[j];
      if (!(strength > best) || j >= n || (placed[j] < 0 && !pairing)) continue;
      best = strength;
      partner = j;
    }
    if (partner < 0) continue;
    if (owners[partner] < 0) owners[partner] = count++;
    owners[i] = owners[partner];
  }
  return count;
}
