// What the automatic choice wants to know of a square matrix. `width` is the doubles per entry.
import { larger } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";

// The places in `facts`.
/** The rows whose diagonal has a positive and a negative real part. */
export const POSITIVE = 0;
export const NEGATIVE = 1;
/** The rows with other entries whose diagonal is zero or missing. */
export const ZERO_DIAGONALS = 2;
/** The largest ratio of the other entries of a row, summed, to its diagonal. */
export const DOMINANCE = 3;
/** The entries in rows that sum to about zero and are not far from dominant, as in diffusion. */
export const BALANCED = 4;
/** The sum over the rows of their sum's ratio to their diagonal, each kept between 0 and 1. */
export const SURPLUS = 5;
/** The same for the other entries that have the sign of the diagonal, each kept below 2. */
export const LIKE_SIGNED = 6;
/** The real parts of all entries, and of the diagonal, summed. */
export const SUM = 7;
export const TRACE = 8;
/** The rows that sum to zero up to rounding. */
export const FLOATING = 9;
/** The rows with an entry that is negligible beside the diagonal, and yet more than rounding. */
export const WEAKLY_LINKED = 10;
/** Those of them whose sum is negligible too. */
export const LOOSELY_LINKED = 11;
/** The largest sum of the sizes of a row's other entries, and the reciprocal of the least that is not zero. */
export const STIFFEST = 12;
export const SOFTEST = 13;
export const FACT_COUNT = 14;

/** Adds what the rows from `from` to `to` show to `facts`. */
export function profileRows(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  facts: Doubles,
): void {
  for (let i = from; i < to; i++) {
    const start = pointers[i];
    const end = pointers[i + 1];
    let sum: number = 0;
    let total: number = 0;
    let smallest: number = Infinity;
    let at = -1;
    for (let k = start; k < end; k++) {
      const re = values[width * k];
      sum += re;
      total += Math.abs(re);
      if (Math.abs(re) < smallest && re !== 0) smallest = Math.abs(re);
      if (columns[k] === i) at = k;
    }
    if (width === 2) for (let k = start; k < end; k++) total += Math.abs(values[2 * k + 1]);
    const diagonal: number = at < 0 ? 0 : values[width * at];
    const size = Math.abs(diagonal) + (at >= 0 && width === 2 ? Math.abs(values[2 * at + 1]) : 0);
    const others = total - size;
    if (diagonal > 0) facts[POSITIVE] = facts[POSITIVE] + 1;
    if (diagonal < 0) facts[NEGATIVE] = facts[NEGATIVE] + 1;
    facts[SUM] = facts[SUM] + sum;
    facts[TRACE] = facts[TRACE] + diagonal;
    if (size === 0) {
      if (total > 0) facts[ZERO_DIAGONALS] = facts[ZERO_DIAGONALS] + 1;
      continue;
    }
    if (others > facts[STIFFEST]) facts[STIFFEST] = others;
    if (others > 0 && others * facts[SOFTEST] < 1) facts[SOFTEST] = 1 / others;
    if (others > facts[DOMINANCE] * size) facts[DOMINANCE] = others / size;
    const surplus = (diagonal < 0 ? -sum : sum) / size;
    if (surplus > 0) facts[SURPLUS] = facts[SURPLUS] + (surplus < 1 ? surplus : 1);
    // Elasticity and fourth-order problems also have zero row sums, but far larger entries.
    if (Math.abs(surplus) <= 0.01 && others <= 1.5 * size)
      facts[BALANCED] = facts[BALANCED] + (end - start);
    const likeSigned = (others / size + surplus - 1) / 2;
    facts[LIKE_SIGNED] = facts[LIKE_SIGNED] + (likeSigned < 2 ? likeSigned : 2);
    if (Math.abs(surplus) < 1e-9) facts[FLOATING] = facts[FLOATING] + 1;
    if (smallest < 1e-5 * size && smallest > 1e-14 * size) {
      facts[WEAKLY_LINKED] = facts[WEAKLY_LINKED] + 1;
      // In a long row, every entry is a small share of the diagonal.
      const isOutlier = smallest * (end - start) < 1e-4 * size || end - start <= 100;
      if (Math.abs(surplus) <= 1e-5 && isOutlier) facts[LOOSELY_LINKED] = facts[LOOSELY_LINKED] + 1;
    }
  }
}

/**
 * One level of a breadth-first search: appends to `queue` the unseen neighbours of its rows from `from` to
 * `to`, and returns its new length. Rows longer than `longest` are not followed, since a factorization
 * sets them aside.
 */
export function nextLevel(
  from: int,
  to: int,
  length: int,
  pointers: Ints,
  columns: Ints,
  longest: int,
  seen: Ints,
  queue: Ints,
): int {
  for (let q = from; q < to; q++) {
    const i = queue[q];
    const end = pointers[i + 1];
    if (end - pointers[i] > longest) continue;
    for (let k = pointers[i]; k < end; k++) {
      const j = columns[k];
      queue[length] = j;
      length += 1 - seen[j];
      seen[j] = 1;
    }
  }
  return length;
}

/**
 * Marks as held each of the first `count` rows in `loose` whose sum, or whose entry for a held row, is at
 * least the share `weak` of its diagonal, and at least `floor`. The others move to the front, and their
 * number is returned.
 */
export function holdRows(
  count: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  places: Ints,
  weak: number,
  floor: number,
  isHeld: Ints,
  loose: Ints,
): int {
  let left: int = 0;
  for (let p: int = 0; p < count; p++) {
    const i = loose[p];
    let least = floor;
    if (places[i] >= 0) least = larger(weak * Math.abs(values[places[i]]), floor);
    let sum = 0.0;
    for (let k = pointers[i]; k < pointers[i + 1] && isHeld[i] === 0; k++) {
      sum += values[k];
      if (Math.abs(values[k]) >= least) isHeld[i] = isHeld[columns[k]];
    }
    if (Math.abs(sum) > least) isHeld[i] = 1;
    if (isHeld[i] === 0) {
      loose[left] = i;
      left++;
    }
  }
  return left;
}
