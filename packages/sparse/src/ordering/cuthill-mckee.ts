import { Arena } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { PAUSE_WORK } from "@krylov/kernels/portable";
import { squareEntries, stagedGraph } from "./graph.js";
import type { Graph } from "./graph.js";

/** The reverse Cuthill-McKee order of a graph, one connected component after another. */
function* orderComponents({ size, starts, neighbours }: Graph): Work<Int32Array> {
  const order = new Int32Array(size);
  const level = new Int32Array(size).fill(-1);
  const degree = (v: number): number => starts[v + 1] - starts[v];
  const byDegree = (u: number, v: number): number => degree(u) - degree(v) || u - v;
  let [next, end, effort] = [0, 0, 0];

  /** Lists the neighbours of the listed vertices, until none are left or it is time for a pause. */
  function spread(sorted: boolean): void {
    for (; next < end && effort < PAUSE_WORK; next++) {
      const v = order[next];
      const children = end;
      for (let k = starts[v]; k < starts[v + 1]; k++) {
        const u = neighbours[k];
        if (level[u] >= 0) continue;
        level[u] = level[v] + 1;
        order[end++] = u;
      }
      if (sorted && end - children > 1) order.subarray(children, end).sort(byDegree);
      effort += 16 + 2 * degree(v);
    }
  }

  /** Lists the component of `root` breadth first, from place `first` to `end`. */
  function* search(root: number, first: number, sorted: boolean): Work<void> {
    [next, end] = [first, first + 1];
    order[first] = root;
    level[root] = 0;
    for (spread(sorted); next < end; spread(sorted)) {
      effort = 0;
      yield { phase: "ordering", share: (sorted ? next : first) / size };
    }
  }

  for (let seed = 0, first = 0; seed < size; seed++) {
    if (level[seed] >= 0) continue;
    // George and Liu: move to a thin vertex of the last level for as long as the levels get deeper.
    let root = seed;
    for (let depth = -1; ;) {
      yield* search(root, first, false);
      const reached = level[order[end - 1]];
      let far = order[end - 1];
      for (let k = first; k < end; k++) {
        if (level[order[k]] === reached && byDegree(order[k], far) < 0) far = order[k];
        level[order[k]] = -1;
      }
      if (reached <= depth) break;
      depth = reached;
      root = far;
    }
    yield* search(root, first, true);
    first = end;
  }
  return order.reverse();
}

/** {@link reverseCuthillMcKee} for checked entries, of which row `rowOrder[i]` counts as row i. */
export function* bandOrder(A: CsrData, rowOrder?: Int32Array): Work<Int32Array> {
  const arena = new Arena();
  try {
    return yield* orderComponents(yield* stagedGraph(arena, A, rowOrder));
  } finally {
    arena.dispose();
  }
}

/**
 * An order of the rows and columns that brings the entries near the diagonal. That speeds up
 * products and usually helps incomplete factorizations. Only the pattern of A + Aᵀ counts.
 *
 * @returns `order[k]` is the row and column of A that comes k-th.
 * @example
 * const order = reverseCuthillMcKee(A);
 */
export function reverseCuthillMcKee(A: MatrixLike): Int32Array {
  return runToEnd(bandOrder(squareEntries(A, "reverseCuthillMcKee")));
}
