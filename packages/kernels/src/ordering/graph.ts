// The graph of A + Aᵀ. Row i of A has the rising columns at `firsts[i]`…`lasts[i]`.
import { bit, wrappedProduct } from "../portable/types.js";
import type { int, Ints } from "../portable/types.js";

/**
 * For each entry (i, j) that has no mirror, advances `slots[j]`, and if `writing`, first stores i
 * there. Going down the rows meets the mirrors in each earlier row in order, so a cursor for each
 * row finds them. The range goes up to 2n: its second half takes what the cursors did not reach.
 */
export function findUnmirrored(
  from: int,
  to: int,
  n: int,
  firsts: Ints,
  lasts: Ints,
  columns: Ints,
  cursors: Ints,
  slots: Ints,
  writing: boolean,
  neighbours: Ints,
): int {
  let found = 0;
  for (let i = from; i < to && i < n; i++) {
    const end = lasts[i];
    let k = firsts[i];
    for (; k < end && columns[k] < i; k++) {
      const j = columns[k];
      const last = lasts[j];
      let cursor = cursors[j];
      for (; cursor < last && columns[cursor] < i; cursor++, found++) {
        note(columns[cursor], j, slots, writing, neighbours);
      }
      if (cursor < last && columns[cursor] === i) cursor++;
      else {
        note(j, i, slots, writing, neighbours);
        found++;
      }
      cursors[j] = cursor;
    }
    cursors[i] = k + bit(k < end && columns[k] === i);
  }
  for (let i = from > n ? from - n : 0; i < to - n; i++) {
    for (let k = cursors[i]; k < lasts[i]; k++, found++) {
      note(columns[k], i, slots, writing, neighbours);
    }
  }
  return found;
}

function note(vertex: int, neighbour: int, slots: Ints, writing: boolean, neighbours: Ints): void {
  const slot = slots[vertex];
  if (writing) neighbours[slot] = neighbour;
  slots[vertex] = slot + 1;
}

/** Copies the rows without their diagonal. It leaves `slots[i]` places after each, and notes where. */
export function listNeighbours(
  from: int,
  to: int,
  firsts: Ints,
  lasts: Ints,
  columns: Ints,
  slots: Ints,
  starts: Ints,
  neighbours: Ints,
): void {
  for (let i = from, count = starts[from]; i < to; i++) {
    for (let k = firsts[i], end = lasts[i]; k < end; k++) {
      const j = columns[k];
      neighbours[count] = j;
      count += bit(j !== i);
    }
    const room = slots[i];
    slots[i] = count;
    count += room;
    starts[i + 1] = count;
  }
}

function scrambled(v: int): int {
  const mixed = wrappedProduct(v + 1, 0x2c1b3c6d);
  return mixed ^ (mixed >> 15);
}

/** A number for each vertex that depends only on the set of the vertex and its neighbours. */
export function hashNeighbourhoods(
  from: int,
  to: int,
  starts: Ints,
  neighbours: Ints,
  hashes: Ints,
): void {
  for (let v = from; v < to; v++) {
    let hash = scrambled(v);
    for (let k = starts[v], end = starts[v + 1]; k < end; k++) {
      hash = (hash + scrambled(neighbours[k])) | 0;
    }
    hashes[v] = hash;
  }
}
