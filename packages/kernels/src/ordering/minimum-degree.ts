// Approximate minimum degree (Amestoy, Davis and Duff, 1996), with the pivot chosen by the mean fill
// that the degree implies (Rothberg and Eisenstat, 1998).
//
// Elimination is followed on a quotient graph. An eliminated vertex becomes an element, which stands
// for the clique on its list of variables. A variable lists its elements and then the variables to
// which no element joins it. Variables with equal lists are merged, and then have a weight above 1.
//
// The lists are in `pool`. All else is in `g`: a header, a record of 8 integers for each vertex, and
// the first variable of each score. A vertex is named by the place of its record, and 0 names none.
import { bit, least, most, whole } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";

const START = 0;
/** Zero for an absorbed element and a merged variable. */
const LENGTH = 1;
const ELEMENTS = 2;
/** The vertices that a live variable stands for, negated while it is in the pivot's element; else 0. */
const WEIGHT = 3;
/** For a variable, a bound on its external degree. For an element, the weight of its list. */
const DEGREE = 4;
/** For an element, the stamp plus its weight outside the pivot's element. Zero once it is absorbed. */
const MARK = 5;
/** The next variable of equal score or, during an update, of equal hash. */
const NEXT = 6;
/** The place in `g` that names this variable in its list or, during an update, its hash. */
const LINK = 7;

// The header, after a record that takes the writes to "none".
const PLACED = 8;
/** The vertices from this place of the order on are so well connected that they are left to the end. */
const DENSE = 9;
const USED = 10;
const STAMP = 11;
const LOWEST = 12;
const HEADER = 16;

// The places in `totals`.
/** The entries below the diagonal of the factor, and the multiply-adds, without the dense rows. */
export const ENTRIES = 0;
export const WORK = 1;
/** The multiply-adds that the columns still to come will take if none is shorter than the last. */
export const WORK_AHEAD = 2;
/** The operations of the ordering itself. */
export const EFFORT = 3;
export const PLACED_COUNT = 4;
export const DENSE_COUNT = 5;

/** The length of `g` for n vertices. It starts as zeros. */
export function recordsLength(n: int): int {
  return HEADER + 9 * n + 1;
}

function recordOf(vertex: int): int {
  return HEADER + (vertex << 3);
}

function vertexOf(record: int): int {
  return (record - HEADER) >> 3;
}

/** Joins two circular lists of the vertices that a variable stands for. */
function joinMembers(members: Ints, a: int, b: int): void {
  const after = members[a];
  members[a] = members[b];
  members[b] = after;
}

function place(g: Ints, members: Ints, order: Ints, v: int, weight: int): void {
  const end = g[PLACED] + weight;
  for (let k = end - weight, vertex = vertexOf(v); k < end; k++, vertex = members[vertex]) {
    order[k] = vertex;
  }
  g[PLACED] = end;
}

/**
 * Files a variable under its score. Eliminating it joins its `degree` neighbours, of which `joined`
 * form a clique already. The score is the root of twice that fill per vertex, in quarters: whole
 * steps leave many ties on regular meshes, which costs up to twice the work.
 */
function file(g: Ints, n: int, v: int, degree: int, joined: int, weight: int): void {
  const all: number = degree;
  const fill = (all - joined) * (all + joined);
  const score = least(n, whole(4 * Math.sqrt(fill / weight)));
  const link = recordOf(n) + score;
  const next = g[link];
  g[v + NEXT] = next;
  g[v + LINK] = link;
  g[next + LINK] = v + NEXT;
  g[link] = v;
  g[LOWEST] = least(g[LOWEST], score);
}

/** Gives each vertex the weight 1, but sets those with more than `densest` neighbours aside. */
export function startRecords(
  from: int,
  to: int,
  n: int,
  starts: Ints,
  densest: int,
  g: Ints,
  members: Ints,
  order: Ints,
): void {
  if (from === 0) {
    g[DENSE] = n;
    g[STAMP] = 2;
  }
  for (let vertex = from; vertex < to; vertex++) {
    const isDense = starts[vertex + 1] - starts[vertex] > densest;
    members[vertex] = vertex;
    g[recordOf(vertex) + WEIGHT] = bit(!isDense);
    if (isDense) {
      g[DENSE] -= 1;
      order[g[DENSE]] = vertex;
    }
  }
}

/** Merges neighbours that have the same other neighbours, such as the unknowns of one mesh node. */
export function mergeAlike(
  from: int,
  to: int,
  starts: Ints,
  pool: Ints,
  hashes: Ints,
  g: Ints,
  members: Ints,
): void {
  for (let a = from; a < to; a++) {
    const v = recordOf(a);
    if (g[v + WEIGHT] === 0) continue;
    const first = starts[a];
    const end = starts[a + 1];
    const hash = hashes[a];
    for (let k = first; k < end; k++) {
      const b = pool[k];
      if (hashes[b] !== hash || b < a || g[recordOf(b) + WEIGHT] === 0) continue;
      if (starts[b + 1] - starts[b] !== end - first) continue;
      if (g[v + MARK] !== v) {
        for (let m = first; m < end; m++) g[recordOf(pool[m]) + MARK] = v;
        g[v + MARK] = v;
      }
      let m = starts[b];
      while (m < starts[b + 1] && g[recordOf(pool[m]) + MARK] === v) m++;
      if (m < starts[b + 1]) continue;
      g[v + WEIGHT] += 1;
      g[recordOf(b) + WEIGHT] = 0;
      joinMembers(members, a, b);
    }
  }
}

/** Turns the graph in `pool` into the lists of the live variables, and scores them. */
export function startLists(from: int, to: int, n: int, starts: Ints, pool: Ints, g: Ints): void {
  let used = g[USED];
  for (let vertex = from; vertex < to; vertex++) {
    const v = recordOf(vertex);
    g[v + MARK] = 1;
    if (g[v + WEIGHT] === 0) continue;
    g[v + START] = used;
    let degree = 0;
    for (let k = starts[vertex], end = starts[vertex + 1]; k < end; k++) {
      const u = recordOf(pool[k]);
      const weight = g[u + WEIGHT];
      pool[used] = u;
      used += bit(weight > 0);
      degree += weight;
    }
    g[v + LENGTH] = used - g[v + START];
    g[v + DEGREE] = degree;
    file(g, n, v, degree, 0, g[v + WEIGHT]);
  }
  g[USED] = used;
}

/** Moves the live lists to the front of the pool. Each is found by its negated owner in its first place. */
function compact(g: Ints, n: int, pool: Ints): void {
  for (let v = HEADER, end = recordOf(n); v < end; v += 8) {
    if (g[v + LENGTH] === 0) continue;
    const start = g[v + START];
    g[v + START] = pool[start];
    pool[start] = -v;
  }
  let used = 0;
  for (let k = 0, end = g[USED]; k < end;) {
    const v = -pool[k++];
    if (v <= 0) continue;
    pool[used] = g[v + START];
    g[v + START] = used++;
    for (const last = k + g[v + LENGTH] - 1; k < last; k++) pool[used++] = pool[k];
  }
  g[USED] = used;
}

/** Lists the pivot's neighbours, takes them from the scores, and absorbs the pivot's elements. */
function formElement(g: Ints, pool: Ints, pivot: int): void {
  const start = g[pivot + START];
  const elements = g[pivot + ELEMENTS];
  // Without elements the list only shrinks, and stays where it is.
  const first = elements === 0 ? start : g[USED];
  let count = first;
  for (let m = 0; m <= elements; m++) {
    const source = m < elements ? pool[start + m] : pivot;
    const end = g[source + START] + g[source + LENGTH];
    for (let k = m < elements ? g[source + START] : start + elements; k < end; k++) {
      const v = pool[k];
      const weight = g[v + WEIGHT];
      if (weight <= 0) continue;
      g[v + WEIGHT] = -weight;
      pool[count++] = v;
      const next = g[v + NEXT];
      const link = g[v + LINK];
      g[link] = next;
      g[next + LINK] = link;
    }
    g[source + LENGTH] = 0;
    g[source + MARK] = 0;
  }
  g[pivot + START] = first;
  g[pivot + LENGTH] = count - first;
  g[pivot + MARK] = 1;
  if (elements > 0) g[USED] = count;
}

/** Finds the weight outside the pivot's element of each element that meets it. Returns the largest. */
function measureElements(g: Ints, pool: Ints, first: int, last: int): int {
  const stamp = g[STAMP];
  let largest = 0;
  for (let m = first; m < last; m++) {
    const v = pool[m];
    const weight = g[v + WEIGHT];
    for (let k = g[v + START], end = k + g[v + ELEMENTS]; k < end; k++) {
      const element = pool[k];
      const mark = g[element + MARK];
      const degree = g[element + DEGREE];
      const before = mark >= stamp ? mark : degree + stamp;
      largest = most(largest, degree);
      g[element + MARK] = (before + weight) & -bit(mark !== 0);
    }
  }
  return largest;
}

/**
 * Drops from the list of v what the pivot's element covers, and adds that element. Returns the weight
 * of its neighbours outside that element.
 */
function prune(g: Ints, pool: Ints, pivot: int, v: int): int {
  const stamp = g[STAMP];
  const first = g[v + START];
  let kept = first;
  let beyond = 0;
  let hash = 0;
  let k = first;
  for (const end = first + g[v + ELEMENTS]; k < end; k++) {
    const element = pool[k];
    const outside = g[element + MARK] - stamp;
    if (outside > 0) {
      beyond = least(beyond + outside, 0x3fffffff);
      hash = (hash + element) | 0;
      pool[kept++] = element;
    } else {
      g[element + MARK] = 0;
      g[element + LENGTH] = 0;
    }
  }
  const slot = kept;
  for (const end = first + g[v + LENGTH]; k < end; k++) {
    const u = pool[k];
    const weight = g[u + WEIGHT];
    const live = -bit(weight > 0);
    beyond += weight & live;
    hash = (hash + (u & live)) | 0;
    pool[kept] = u;
    kept -= live;
  }
  // There is room, since the pivot or one of its elements has left the list.
  pool[kept] = pool[slot];
  pool[slot] = pool[first];
  pool[first] = pivot;
  g[v + ELEMENTS] = slot + 1 - first;
  g[v + LENGTH] = kept + 1 - first;
  g[v + LINK] = hash >> 3;
  return beyond;
}

/** Merges the variables with equal lists in the chain that starts at `first`. */
function mergeEqual(g: Ints, pool: Ints, members: Ints, first: int): void {
  for (let v = first; v !== 0; v = g[v + NEXT]) {
    const length = g[v + LENGTH];
    let stamp = 0;
    for (let before = v, u = g[v + NEXT]; u !== 0; u = g[u + NEXT]) {
      let k = 0;
      if (g[u + LINK] === g[v + LINK] && g[u + LENGTH] === length) {
        // Every list starts with the pivot, which needs no comparing.
        if (stamp === 0) {
          stamp = g[STAMP];
          g[STAMP] = stamp + 1;
          for (let m = 1; m < length; m++) g[pool[g[v + START] + m] + MARK] = stamp;
        }
        k = 1;
        while (k < length && g[pool[g[u + START] + k] + MARK] === stamp) k++;
      }
      if (k < length) before = u;
      else {
        g[v + WEIGHT] += g[u + WEIGHT];
        g[u + WEIGHT] = 0;
        g[u + LENGTH] = 0;
        g[before + NEXT] = g[u + NEXT];
        joinMembers(members, vertexOf(u), vertexOf(v));
      }
    }
  }
}

/** Drops the merged variables from the pivot's element, and scores the others again. */
function rescore(g: Ints, n: int, pool: Ints, pivot: int, total: int): void {
  const first = g[pivot + START];
  const last = first + g[pivot + LENGTH];
  const left = g[DENSE] - g[PLACED];
  let count = first;
  for (let m = first; m < last; m++) {
    const v = pool[m];
    const weight = -g[v + WEIGHT];
    if (weight === 0) continue;
    const degree = least(g[v + DEGREE] + total, left) - weight;
    g[v + WEIGHT] = weight;
    g[v + DEGREE] = degree;
    file(g, n, v, degree, total - weight, weight);
    pool[count++] = v;
  }
  g[pivot + LENGTH] = count - first;
  g[pivot + DEGREE] = total;
  if (last === g[USED]) g[USED] = count;
}

/** Starts the stamps again, before they overflow. */
function resetMarks(g: Ints, n: int): void {
  for (let v = HEADER, end = recordOf(n); v < end; v += 8) g[v + MARK] = bit(g[v + MARK] !== 0);
  g[STAMP] = 2;
}

/**
 * Eliminates pivots until about `allowed` operations are spent, and tells whether any are left.
 * `chains` is n zeros, and `pool` has `capacity` places, at least n more than the graph takes.
 */
export function eliminatePivots(
  allowed: int,
  n: int,
  g: Ints,
  pool: Ints,
  capacity: int,
  chains: Ints,
  members: Ints,
  order: Ints,
  totals: Doubles,
): boolean {
  const scores = recordOf(n);
  let effort = 0;
  while (g[PLACED] < g[DENSE] && effort < allowed) {
    let lowest = g[LOWEST];
    while (g[scores + lowest] === 0) lowest++;
    g[LOWEST] = lowest;
    const pivot = g[scores + lowest];
    g[scores + lowest] = g[pivot + NEXT];
    g[g[pivot + NEXT] + LINK] = scores + lowest;
    const before = g[PLACED];
    place(g, members, order, pivot, g[pivot + WEIGHT]);
    g[pivot + WEIGHT] = 0;
    if (g[USED] + g[pivot + DEGREE] > capacity) {
      compact(g, n, pool);
      effort += n;
    }
    if (g[STAMP] > 0x3fffffff) resetMarks(g, n);

    formElement(g, pool, pivot);
    const first = g[pivot + START];
    const last = first + g[pivot + LENGTH];
    const largest = measureElements(g, pool, first, last);
    let mask = 0;
    while (mask < 2 * (last - first) && 2 * mask + 1 < n) mask = 2 * mask + 1;
    let total = 0;
    for (let m = first; m < last; m++) {
      const v = pool[m];
      const weight = -g[v + WEIGHT];
      effort += 8 + g[v + LENGTH];
      const beyond = prune(g, pool, pivot, v);
      if (beyond === 0) {
        // It has no neighbour but the pivot's, so it follows the pivot without fill.
        place(g, members, order, v, weight);
        g[v + WEIGHT] = 0;
        g[v + LENGTH] = 0;
        continue;
      }
      total += weight;
      g[v + DEGREE] = least(g[v + DEGREE], beyond);
      const chain = g[v + LINK] & mask;
      g[v + NEXT] = chains[chain];
      chains[chain] = v;
    }
    g[STAMP] += largest + 1;
    for (let m = first; m < last; m++) {
      const chain = g[pool[m] + LINK] & mask;
      const head = chains[chain];
      chains[chain] = 0;
      if (head !== 0 && g[head + NEXT] !== 0) mergeEqual(g, pool, members, head);
    }
    rescore(g, n, pool, pivot, total);

    // The new columns have total, total + 1, … entries below the diagonal.
    const below: number = total;
    const count: number = g[PLACED] - before;
    const entries = count * (below + (count - 1) / 2);
    const squares = (entries * entries) / count + (count * (count * count - 1)) / 12;
    totals[ENTRIES] += entries;
    totals[WORK] += (squares + entries) / 2;
    totals[WORK_AHEAD] = (below * below * below) / 6;
    effort += 8;
  }
  totals[EFFORT] += effort;
  totals[PLACED_COUNT] = g[PLACED];
  totals[DENSE_COUNT] = n - g[DENSE];
  return g[PLACED] < g[DENSE];
}
