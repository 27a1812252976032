// The largest product of a diagonal: Olschowka and Neumaier (1996), Duff and Koster (2001).
//
// With the costs c_ij = −log|a_ij| it is an assignment problem. Potentials u and v keep every
// c_ij − u_i − v_j at or above zero, and at zero on the matching; exp(u) and exp(v) are the scales.
// `rowOf` holds the row matched to each column and `columnOf` the reverse, or −1.
import { columnsOf, larger, log, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Ints, Rows } from "../portable/types.js";

// A search keeps four integers for each column. The last two are the places of two lists.
const CAME_FROM = 0;
/** Where the column is in the heap, counted from 1. */
const PLACE = 1;
const HEAP = 2;
const REACHED = 3;

function logModulus(values: Doubles, k: int, width: int): number {
  if (width === 1) return log(Math.abs(values[k]));
  const size = larger(Math.abs(values[2 * k]), Math.abs(values[2 * k + 1]));
  if (size === 0) return -Infinity;
  const re = values[2 * k] / size;
  const im = values[2 * k + 1] / size;
  return log(size) + log(re * re + im * im) / 2;
}

/** Writes the costs, less `bonus` on the diagonal, and feasible potentials. `v` starts as infinite. */
export function findCosts(
  from: int,
  to: int,
  A: Rows,
  width: int,
  bonus: number,
  costs: Doubles,
  u: Doubles,
  v: Doubles,
): void {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  for (let i = from; i < to; i++) {
    const end = pointers[i + 1];
    let largest: number = -Infinity;
    for (let k = pointers[i]; k < end; k++) {
      const gain = logModulus(valuesOf(A), k, width) + (columns[k] === i ? bonus : 0);
      costs[k] = -gain;
      largest = larger(gain, largest);
    }
    u[i] = largest > -Infinity ? -largest : 0;
    for (let k = pointers[i]; k < end; k++) {
      const j = columns[k];
      v[j] = -larger(u[i] - costs[k], -v[j]);
    }
  }
}

/** Matches free rows to free columns on the edges that the potentials make tight. */
export function matchTight(
  from: int,
  to: int,
  C: Rows,
  diagonalOnly: boolean,
  u: Doubles,
  v: Doubles,
  rowOf: Ints,
  columnOf: Ints,
): void {
  const pointers = pointersOf(C);
  const columns = columnsOf(C);
  const costs = valuesOf(C);
  for (let i = from; i < to; i++) {
    for (let k = pointers[i]; k < pointers[i + 1] && columnOf[i] < 0; k++) {
      const j = columns[k];
      if ((diagonalOnly && j !== i) || rowOf[j] >= 0 || !(costs[k] - u[i] - v[j] <= 0)) continue;
      rowOf[j] = i;
      columnOf[i] = j;
    }
  }
}

function put(search: Ints, place: int, j: int): void {
  search[4 * (place - 1) + HEAP] = j;
  search[4 * j + PLACE] = place;
}

/** Moves column j up the heap from `place`. */
function rise(search: Ints, distance: Doubles, place: int, j: int): void {
  for (; place > 1; place >>= 1) {
    const above = search[4 * ((place >> 1) - 1) + HEAP];
    if (distance[above] <= distance[j]) break;
    put(search, place, above);
  }
  put(search, place, j);
}

/** Replaces the top of a heap of `size` columns by its last one. */
function dropTop(search: Ints, distance: Doubles, size: int): void {
  const j = search[4 * (size - 1) + HEAP];
  let place = 1;
  for (let child = 2; child < size; place = child, child = 2 * place) {
    let below = search[4 * (child - 1) + HEAP];
    if (child + 1 < size && distance[search[4 * child + HEAP]] < distance[below]) {
      below = search[4 * child++ + HEAP];
    }
    if (distance[below] >= distance[j]) break;
    put(search, place, below);
  }
  put(search, place, j);
}

/**
 * Matches a free row along the shortest alternating path to a free column, by Dijkstra's search, and
 * returns the operations that took. `distance` is infinite, or −∞ for a column that leads to no free one.
 */
function augment(
  root: int,
  C: Rows,
  u: Doubles,
  v: Doubles,
  rowOf: Ints,
  columnOf: Ints,
  distance: Doubles,
  search: Ints,
): int {
  const pointers = pointersOf(C);
  const columns = columnsOf(C);
  const costs = valuesOf(C);
  let effort = 0;
  let reached = 0;
  let size = 0;
  let free = -1;
  let shortest: number = Infinity;
  let travelled: number = 0;
  for (let i = root; travelled < shortest;) {
    effort += 16 + pointers[i + 1] - pointers[i];
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      const length = travelled + larger(costs[k] - u[i] - v[j], 0);
      if (length >= distance[j] || length >= shortest || costs[k] === Infinity) continue;
      search[4 * j + CAME_FROM] = i;
      if (rowOf[j] < 0) {
        free = j;
        shortest = length;
        continue;
      }
      const isNew = distance[j] === Infinity;
      if (isNew) search[4 * reached++ + REACHED] = j;
      distance[j] = length;
      rise(search, distance, isNew ? ++size : search[4 * j + PLACE], j);
    }
    if (size === 0) break;
    const next = search[HEAP];
    dropTop(search, distance, size--);
    travelled = distance[next];
    i = rowOf[next];
  }

  if (free >= 0) u[root] += shortest;
  for (let m = 0; m < reached; m++) {
    const j = search[4 * m + REACHED];
    if (free >= 0 && distance[j] < shortest) {
      u[rowOf[j]] += shortest - distance[j];
      v[j] -= shortest - distance[j];
    }
    distance[j] = free >= 0 ? Infinity : -Infinity;
  }
  for (let j = free; j >= 0;) {
    const i = search[4 * j + CAME_FROM];
    const before = columnOf[i];
    rowOf[j] = i;
    columnOf[i] = j;
    j = before;
  }
  return effort;
}

/** Matches the free rows from `from` on until about `allowed` operations are spent. Returns the next row. */
export function augmentRows(
  from: int,
  n: int,
  allowed: int,
  C: Rows,
  u: Doubles,
  v: Doubles,
  rowOf: Ints,
  columnOf: Ints,
  distance: Doubles,
  search: Ints,
): int {
  let i = from;
  for (let effort = 0; i < n && effort < allowed; i++) {
    if (columnOf[i] < 0) effort += augment(i, C, u, v, rowOf, columnOf, distance, search);
  }
  return i;
}
