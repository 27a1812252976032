// From an order of elimination to the tree of fronts. A step is a place in that order; a variable is a
// place in the final one, which takes the fronts one after the other.
import type { Arena, CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import type { FrontTree } from "@krylov/kernels/frontal";
import { inParts, PAUSE_WORK } from "@krylov/kernels/portable";
import { symbolicKernels } from "@krylov/kernels/symbolic";

/** The size of a tree of fronts, which is known before its borders are listed. */
export interface TreeSize extends Pick<
  FrontTree,
  "n" | "fronts" | "width" | "sides" | "entries" | "work" | "largest" | "stack"
> {
  /** The variables in all borders, and the entries of A that are read. */
  readonly bordered: number;
  readonly edges: number;
}

/** The row and the column of A that each step eliminates, and how many triangles of A are read. */
export interface Order {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly sides: 1 | 2;
}

interface Edges {
  readonly byEarlier: Int32Array;
  readonly laterEnds: Int32Array;
  readonly sources: Int32Array;
  readonly byLater: Int32Array;
  readonly earlierEnds: Int32Array;
}

const PHASE = "analysing";

const ints = (arena: Arena, length: number): Int32Array =>
  arena.allocate<Int32Array>(Int32Array, length);

/** A pause after passes over this many numbers, if they are enough to take some milliseconds. */
function* rest(count: number): Work<void> {
  if (count >= PAUSE_WORK / 16) yield { phase: PHASE, share: 1 };
}

function* edgesOf(arena: Arena, A: CsrData, { rows, columns, sides }: Order): Work<Edges> {
  const { invert, countEdges, accumulate, listEdges } = arena.kernels(symbolicKernels);
  const n = A.rows;
  const [rowSteps, byEarlier, byLater] = [ints(arena, n), arena.int32(n + 2), arena.int32(n + 2)];
  const columnSteps = columns === rows ? rowSteps : ints(arena, n);
  invert(n, rows, rowSteps);
  if (columns !== rows) invert(n, columns, columnSteps);
  const shared = [A.rowPointers, A.columnIndices, rowSteps, columnSteps, sides === 1] as const;
  const work = A.columnIndices.length;
  yield* inParts(PHASE, n, work, (from, to) => countEdges(from, to, ...shared, byEarlier, byLater));
  accumulate(n + 2, byEarlier);
  accumulate(n + 2, byLater);
  const [laterEnds, sources, earlierEnds] = [0, 1, 2].map(() => ints(arena, byLater[n + 1]));
  yield* inParts(PHASE, n, work, (from, to) =>
    listEdges(from, to, ...shared, byEarlier, byLater, laterEnds, sources, earlierEnds),
  );
  arena.release(rowSteps, columnSteps);
  return { byEarlier, laterEnds, sources, byLater, earlierEnds };
}

/** The parent of each step in the elimination tree, and the length of its column of L. */
function* columnsOf(arena: Arena, n: number, edges: Edges): Work<[Int32Array, Int32Array]> {
  const { growTree, postorder, invert, markRowSubtrees, sumSubtrees } =
    arena.kernels(symbolicKernels);
  const { byEarlier, laterEnds, byLater, earlierEnds } = edges;
  const [parents, lengths] = [ints(arena, n), arena.int32(n)];
  const [tops, ranks, firsts, byRank, lastFirsts] = [0, 1, 2, 3, 4].map(() => ints(arena, n));
  const work = laterEnds.length + 4 * n;
  yield* inParts(PHASE, n, work, (from, to) =>
    growTree(from, to, byLater, earlierEnds, parents, tops),
  );
  postorder(n, parents, ranks, firsts);
  invert(n, ranks, byRank);
  yield* rest(n);
  const marks = [ranks.fill(-1), lastFirsts.fill(-1), tops.fill(-1)] as const;
  yield* inParts(PHASE, n, work, (from, to) =>
    markRowSubtrees(from, to, byEarlier, laterEnds, parents, byRank, firsts, lengths, ...marks),
  );
  sumSubtrees(n, parents, lengths);
  arena.release(tops, ranks, firsts, byRank, lastFirsts);
  return [parents, lengths];
}

/** The fronts in a postorder: that of each step, and the parent and the counts of each. */
function* frontsOf(
  arena: Arena,
  parents: Int32Array,
  lengths: Int32Array,
): Work<Record<"frontOf" | "frontParents" | "starts" | "borderAt", Int32Array>> {
  const { mergeSteps, linkFronts, postorder, lookUp, sizeFronts } = arena.kernels(symbolicKernels);
  const n = parents.length;
  const [frontOf, pivots, first, second] = [0, 1, 2, 3].map(() => ints(arena, n));
  const zeros = arena.allocate<Float64Array>(Float64Array, n);
  const fronts = mergeSteps(n, parents, lengths, pivots, first, second, zeros);
  arena.release(zeros);
  yield* rest(n);
  const frontParents = ints(arena, fronts);
  const [starts, borderAt] = [arena.int32(fronts + 2), arena.int32(fronts + 2)];
  linkFronts(n, fronts, parents, pivots, frontOf, frontParents);
  postorder(fronts, frontParents, first, second);
  lookUp(0, n, first, frontOf, frontOf);
  sizeFronts(n, parents, pivots, lengths, frontOf, frontParents, starts, borderAt);
  arena.release(pivots, first, second, parents, lengths);
  return { frontOf, frontParents, starts, borderAt };
}

/** The tree for a staged matrix, in ordinary arrays; or undefined if its size is not accepted. */
export function* frontTree(
  arena: Arena,
  A: CsrData,
  order: Order,
  accept: (size: TreeSize) => boolean,
): Work<FrontTree | undefined> {
  const kernels = arena.kernels(symbolicKernels);
  const [n, width, { sides }] = [A.rows, widthOf(A.field), order];
  const edges = yield* edgesOf(arena, A, order);
  const { byEarlier, laterEnds, sources, byLater, earlierEnds } = edges;
  const { frontOf, frontParents, starts, borderAt } = yield* frontsOf(
    arena,
    ...(yield* columnsOf(arena, n, edges)),
  );

  const fronts = frontParents.length;
  const [children, siblings, blockAt, marks] = [0, 1, 2, 3].map(() => ints(arena, fronts));
  const totals = arena.float64(5);
  const counts = [starts.subarray(2), borderAt.subarray(2)] as const;
  kernels.planFronts(
    fronts,
    width,
    frontParents,
    ...counts,
    children,
    siblings,
    blockAt,
    marks,
    totals,
  );
  const [entries, products, stack, largest, bordered] = totals;
  const work = products * sides * width * width;
  const size = {
    n,
    fronts,
    width,
    sides,
    entries,
    work,
    stack,
    largest,
    bordered,
    edges: sources.length,
  };
  if (!accept(size)) return undefined;
  yield* rest(n);

  const [variables, steps, borders] = [ints(arena, n), ints(arena, n), ints(arena, bordered)];
  kernels.accumulate(fronts + 2, starts);
  kernels.accumulate(fronts + 2, borderAt);
  kernels.numberVariables(n, frontOf, starts, variables);
  kernels.invert(n, variables, steps);
  marks.fill(-1);
  yield* inParts(PHASE, n, size.edges + bordered, (from, to) =>
    kernels.listBorders(
      from,
      to,
      byLater,
      earlierEnds,
      steps,
      frontOf,
      frontParents,
      marks,
      borderAt,
      borders,
    ),
  );
  yield* inParts(PHASE, size.edges, 0, (from, to) =>
    kernels.lookUp(from, to, variables, laterEnds, laterEnds),
  );
  const byVariable = (byStep: Int32Array): Int32Array => {
    kernels.lookUp(0, n, byStep, steps, variables);
    return variables.slice();
  };
  const rowOrder = byVariable(order.rows);
  const edgeEnds = laterEnds.slice();
  yield* rest(size.edges);
  return {
    ...size,
    rowOrder,
    columnOrder: order.columns === order.rows ? rowOrder : byVariable(order.columns),
    starts: starts.slice(),
    children: children.slice(),
    siblings: siblings.slice(),
    borderAt: borderAt.slice(),
    borders: borders.slice(),
    blockAt: blockAt.slice(),
    steps: steps.slice(),
    edgeAt: byEarlier.slice(),
    edgeEnds,
    sources: sources.slice(),
  };
}
