// Groups the steps into fronts. A front eliminates its own variables, and passes a dense block on its
// border, the later variables that they touch, to its parent (Duff and Reid, 1983).
import { blockLength } from "../frontal/layout.js";
import { larger, whole } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";

// Costs in nanoseconds. Merging a child into its parent saves a front and a block, and stores zeros.
const FRONT_COST = 150.0;
const BLOCK_ENTRY_COST = 1.0;
const ZERO_COST = 6.0;
const MULTIPLY_ADD_COST = 0.1;

/** Lists the children of each node, with the one that has the highest weight first. */
function linkChildren(n: int, parents: Ints, weights: Ints, children: Ints, siblings: Ints): void {
  for (let j = 0; j < n; j++) children[j] = -1;
  for (let j = 0; j < n; j++) {
    if (parents[j] < 0) continue;
    const head = children[parents[j]];
    const leads = head < 0 || weights[j] >= weights[head];
    siblings[j] = leads ? head : siblings[head];
    if (leads) children[parents[j]] = j;
    else siblings[head] = j;
  }
}

/**
 * Merges steps into their parents where that costs less than it saves. `pivots` becomes the number of
 * steps in the front that ends at each step, or 0. Returns the number of fronts.
 */
export function mergeSteps(
  n: int,
  parents: Ints,
  lengths: Ints,
  pivots: Ints,
  children: Ints,
  siblings: Ints,
  zeros: Doubles,
): int {
  linkChildren(n, parents, lengths, children, siblings);
  let fronts = n;
  for (let j = 0; j < n; j++) {
    pivots[j] = 1;
    zeros[j] = 0;
    for (let child = children[j]; child >= 0; child = siblings[child]) {
      const border: number = lengths[child] - 1;
      const size: number = lengths[j] - 1 + pivots[j];
      const added = (size - border) * pivots[child];
      const all = zeros[j] + zeros[child] + added;
      const saved = FRONT_COST + (BLOCK_ENTRY_COST * border * border) / 2;
      if (added > 0 && all * (ZERO_COST + MULTIPLY_ADD_COST * size) > saved) continue;
      zeros[j] = all;
      pivots[j] += pivots[child];
      pivots[child] = 0;
      fronts--;
    }
  }
  return fronts;
}

/** Numbers the fronts by their last steps, and finds the front of each step and its parent. */
export function linkFronts(
  n: int,
  fronts: int,
  parents: Ints,
  pivots: Ints,
  frontOf: Ints,
  frontParents: Ints,
): void {
  for (let j = n - 1; j >= 0; j--) {
    const above = parents[j] < 0 ? -1 : frontOf[parents[j]];
    if (pivots[j] > 0) frontParents[--fronts] = above;
    frontOf[j] = pivots[j] > 0 ? fronts : above;
  }
}

/** For fronts in their final order: their parents, and two places on, their pivots and borders. */
export function sizeFronts(
  n: int,
  parents: Ints,
  pivots: Ints,
  lengths: Ints,
  frontOf: Ints,
  frontParents: Ints,
  starts: Ints,
  borderAt: Ints,
): void {
  for (let j = 0; j < n; j++) {
    if (pivots[j] === 0) continue;
    const front = frontOf[j];
    frontParents[front] = parents[j] < 0 ? -1 : frontOf[parents[j]];
    starts[front + 2] = pivots[j];
    borderAt[front + 2] = lengths[j] - 1;
  }
}

/**
 * Places the blocks on two stacks that grow towards each other, a front's on the one that does not
 * hold its children's, and links the children. `totals` gets the entries of L, the multiply-adds, the
 * room for the stacks, the largest front and the sum of the borders.
 */
export function planFronts(
  fronts: int,
  width: int,
  parents: Ints,
  pivots: Ints,
  borders: Ints,
  children: Ints,
  siblings: Ints,
  blockAt: Ints,
  stackOf: Ints,
  totals: Doubles,
): void {
  for (let s = fronts - 1; s >= 0; s--) {
    const parent = parents[s];
    children[s] = -1;
    stackOf[s] = parent < 0 ? 0 : 1 - stackOf[parent];
    siblings[s] = parent < 0 ? -1 : children[parent];
    if (parent >= 0) children[parent] = s;
  }
  let low = 0.0;
  let high = 0.0;
  for (let s = 0; s < fronts; s++) {
    const p: number = pivots[s];
    const c: number = borders[s];
    const m = p + c;
    totals[0] += p * m - (p * (p - 1)) / 2;
    totals[1] += ((m - 1) * m * (m + 1) - (c - 1) * c * (c + 1)) / 6;
    totals[3] = larger(m, totals[3]);
    totals[4] += c;
    if (stackOf[s] === 1) high += blockLength(borders[s], width);
    blockAt[s] = whole(stackOf[s] === 0 ? low : -high);
    if (stackOf[s] === 0) low += blockLength(borders[s], width);
    totals[2] = larger(low + high, totals[2]);
    for (let child = children[s]; child >= 0; child = siblings[child]) {
      if (stackOf[s] === 0) high -= blockLength(borders[child], width);
      else low -= blockLength(borders[child], width);
    }
  }
  for (let s = 0; s < fronts; s++) if (stackOf[s] === 1) blockAt[s] += whole(totals[2]);
}

/** Numbers the variables front by front, which turns the accumulated `starts` into pointers. */
export function numberVariables(n: int, frontOf: Ints, starts: Ints, variables: Ints): void {
  for (let j = 0; j < n; j++) {
    variables[j] = starts[frontOf[j] + 1];
    starts[frontOf[j] + 1] = variables[j] + 1;
  }
}

/** Adds each variable to the borders of the fronts between its edges and itself. `marks` is −1. */
export function listBorders(
  from: int,
  to: int,
  byLater: Ints,
  earlierEnds: Ints,
  steps: Ints,
  frontOf: Ints,
  parents: Ints,
  marks: Ints,
  borderAt: Ints,
  borders: Ints,
): void {
  for (let v = from; v < to; v++) {
    const step = steps[v];
    marks[frontOf[step]] = v;
    for (let q = byLater[step], end = byLater[step + 1]; q < end; q++) {
      for (let s = frontOf[earlierEnds[q]]; marks[s] !== v; s = parents[s]) {
        marks[s] = v;
        borders[borderAt[s + 1]] = v;
        borderAt[s + 1] += 1;
      }
    }
  }
}
