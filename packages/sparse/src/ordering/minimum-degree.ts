import { Arena } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import {
  DENSE_COUNT,
  EFFORT,
  ENTRIES,
  orderingKernels,
  PLACED_COUNT,
  recordsLength,
  WORK,
  WORK_AHEAD,
} from "@krylov/kernels/ordering";
import { inParts, nextPart, PAUSE_WORK } from "@krylov/kernels/portable";
import { squareEntries, stagedGraph } from "./graph.js";
import type { Graph } from "./graph.js";

/**
 * An order of elimination, and upper bounds on what a Cholesky factorization in it takes. They are
 * close, except that dense rows count as full.
 */
export interface Elimination {
  readonly order: Int32Array;
  /** The entries below the diagonal of the factor. */
  readonly entries: number;
  /** Multiply-adds. */
  readonly work: number;
}

/** The options of {@link fillOrder}. */
export interface FillOptions {
  /** Order B, whose row i is row `rowOrder[i]` of A. */
  readonly rowOrder?: Int32Array;
  /**
   * Give up as soon as the factorization is seen to take more multiply-adds, or the ordering is so
   * unusually slow that it has itself taken a quarter of their time, as on a power-law graph.
   */
  readonly mostWork?: number;
}

/** The vertices from which the median degree is taken. */
const SAMPLES = 63;
/** Meshes take fewer operations than this for each vertex and neighbour. */
const USUAL_EFFORT = 20;
/** An operation of the ordering takes as long as a hundred multiply-adds in dense blocks. */
const WORK_PER_EFFORT = 400;

/**
 * The degree above which a vertex is left to the end. Each pivot beside a vertex reads its whole list,
 * so a few long ones would take most of the time.
 */
function densestDegree({ size, starts }: Graph): number {
  const degrees = Int32Array.from({ length: Math.min(size, SAMPLES) }, (_, k) => {
    // The golden ratio keeps the samples out of step with any grid.
    const vertex = Math.floor(size * ((0.5 + 0.618034 * k) % 1));
    return starts[vertex + 1] - starts[vertex];
  });
  const median = degrees.sort()[degrees.length >> 1] ?? 0;
  const root = Math.sqrt(size);
  return Math.floor(Math.min(10 * root, Math.max(2 * root, 16 * median, 16)));
}

/**
 * An order in which the Cholesky factor of the pattern of A + Aᵀ has little fill. It is not a
 * postorder of the elimination tree.
 */
export function fillOrder(A: CsrData, options?: Omit<FillOptions, "mostWork">): Work<Elimination>;
export function fillOrder(A: CsrData, options: FillOptions): Work<Elimination | undefined>;
export function* fillOrder(A: CsrData, options: FillOptions = {}): Work<Elimination | undefined> {
  const { rowOrder, mostWork = Infinity } = options;
  const n = A.rows;
  const arena = new Arena();
  try {
    const kernels = arena.kernels(orderingKernels);
    const graph = yield* stagedGraph(arena, A, rowOrder, (count) => 2 * n + (count >> 2));
    const { starts, neighbours: pool } = graph;
    const [g, chains, members, order] = [recordsLength(n), n, n, n].map((k) => arena.int32(k));
    const pass = (run: (from: number, to: number) => void): Work<number> =>
      inParts("ordering", n, starts[n], run);
    const densest = densestDegree(graph);
    yield* pass((from, to) =>
      kernels.startRecords(from, to, n, starts, densest, g, members, order),
    );
    yield* pass((from, to) => kernels.hashNeighbourhoods(from, to, starts, pool, chains));
    yield* pass((from, to) => kernels.mergeAlike(from, to, starts, pool, chains, g, members));
    yield* pass((from, to) => kernels.startLists(from, to, n, starts, pool, g));

    const mostEffort = USUAL_EFFORT * (starts[n] + n) + mostWork / WORK_PER_EFFORT;
    chains.fill(0);
    const totals = arena.float64(6);
    const advance = (allowed: number): boolean =>
      kernels.eliminatePivots(allowed, n, g, pool, pool.length, chains, members, order, totals);
    for (let paused = 0; advance(nextPart(totals[EFFORT]));) {
      if (totals[WORK] + totals[WORK_AHEAD] > mostWork || totals[EFFORT] > mostEffort)
        return undefined;
      if (totals[EFFORT] - paused < PAUSE_WORK) continue;
      paused = totals[EFFORT];
      yield { phase: "ordering", share: totals[PLACED_COUNT] / n };
    }
    if (totals[WORK] > mostWork) return undefined;

    const dense = totals[DENSE_COUNT];
    const pairs = (dense * (dense + 1)) / 2;
    return {
      order: order.slice(),
      entries: totals[ENTRIES] + dense * (n - dense - 1) + pairs,
      work: totals[WORK] + dense * totals[ENTRIES] + pairs * (n - dense + (dense - 1) / 3),
    };
  } finally {
    arena.dispose();
  }
}

/**
 * An order of the rows and columns in which a complete factorization makes little fill. Only the
 * pattern of A + Aᵀ counts.
 *
 * @returns `order[k]` is the row and column of A that comes k-th.
 * @example
 * const order = approximateMinimumDegree(A);
 */
export function approximateMinimumDegree(A: MatrixLike): Int32Array {
  return runToEnd(fillOrder(squareEntries(A, "approximateMinimumDegree"))).order;
}
