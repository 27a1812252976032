// The elimination tree (Liu, 1990) and the lengths of the columns of L (Gilbert, Ng and Peyton, 1994).
// A parent always has a higher number than its child, and the parent of a root is −1.
import { bit } from "../portable/types.js";
import type { int, Ints } from "../portable/types.js";

/** Makes each step the parent of the subtrees that its edges reach. `tops` shortens the paths. */
export function growTree(
  from: int,
  to: int,
  byLater: Ints,
  earlierEnds: Ints,
  parents: Ints,
  tops: Ints,
): void {
  for (let k = from; k < to; k++) {
    parents[k] = -1;
    tops[k] = k;
    for (let q = byLater[k], end = byLater[k + 1]; q < end; q++) {
      for (let j = earlierEnds[q], top = tops[j]; top !== k; top = tops[j]) {
        tops[j] = k;
        if (top === j) parents[j] = k;
        j = top;
      }
    }
  }
}

/** Gives each node its rank in a postorder, and the lowest rank in its subtree. */
export function postorder(n: int, parents: Ints, ranks: Ints, firsts: Ints): void {
  // `ranks` holds the size of a subtree, then the next rank that is free in it, which ends as its own.
  for (let j = 0; j < n; j++) ranks[j] = 1;
  for (let j = 0; j < n; j++) if (parents[j] >= 0) ranks[parents[j]] += ranks[j];
  for (let j = n - 1, free = 0; j >= 0; j--) {
    const parent = parents[j];
    const first = parent < 0 ? free : ranks[parent];
    if (parent < 0) free += ranks[j];
    else ranks[parent] += ranks[j];
    firsts[j] = first;
    ranks[j] = first;
  }
}

/**
 * Row i of L is a subtree. Adding 1 at each of its leaves, and taking 1 away where two of its paths
 * meet and above i, makes the sum over any subtree the length of its root's column. `excess` starts
 * at 0, and `lastLeaves`, `lastFirsts` and `tops` at −1.
 */
export function markRowSubtrees(
  from: int,
  to: int,
  byEarlier: Ints,
  laterEnds: Ints,
  parents: Ints,
  byRank: Ints,
  firsts: Ints,
  excess: Ints,
  lastLeaves: Ints,
  lastFirsts: Ints,
  tops: Ints,
): void {
  for (let rank = from; rank < to; rank++) {
    const j = byRank[rank];
    const first = firsts[j];
    let leaves = bit(first === rank);
    for (let p = byEarlier[j], end = byEarlier[j + 1]; p < end; p++) {
      const i = laterEnds[p];
      if (first <= lastFirsts[i] || i === j) continue;
      let previous = lastLeaves[i];
      lastFirsts[i] = first;
      lastLeaves[i] = j;
      leaves++;
      if (previous < 0) continue;
      let meeting = previous;
      while (tops[meeting] >= 0) meeting = tops[meeting];
      excess[meeting] -= 1;
      while (previous !== meeting) {
        const next = tops[previous];
        tops[previous] = meeting;
        previous = next;
      }
    }
    excess[j] += leaves;
    tops[j] = parents[j];
    if (parents[j] >= 0) excess[parents[j]] -= 1;
  }
}

/** Replaces each number by the sum over its subtree. */
export function sumSubtrees(n: int, parents: Ints, numbers: Ints): void {
  for (let j = 0; j < n; j++) if (parents[j] >= 0) numbers[parents[j]] += numbers[j];
}
