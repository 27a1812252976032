import type { MatrixLike } from "@krylov/core";
import { graphOf, squareEntries } from "./graph.js";
import type { Graph } from "./graph.js";

/** The reverse Cuthill-McKee order of a graph, one connected component after another. */
export function bandOrder({ size, starts, neighbours }: Graph): Int32Array {
  const order = new Int32Array(size);
  const level = new Int32Array(size).fill(-1);
  const degree = (v: number): number => starts[v + 1] - starts[v];
  const byDegree = (u: number, v: number): number => degree(u) - degree(v) || u - v;

  /** Lists the component of `root` breadth first from place `first`, and returns its end. */
  function search(root: number, first: number, sorted: boolean): number {
    let end = first;
    order[end++] = root;
    level[root] = 0;
    for (let next = first; next < end; next++) {
      const v = order[next];
      const children = end;
      for (let k = starts[v]; k < starts[v + 1]; k++) {
        const u = neighbours[k];
        if (level[u] >= 0) continue;
        level[u] = level[v] + 1;
        order[end++] = u;
      }
      if (sorted && end - children > 1) order.subarray(children, end).sort(byDegree);
    }
    return end;
  }

  for (let seed = 0, first = 0; seed < size; seed++) {
    if (level[seed] >= 0) continue;
    // George and Liu: move to a thin vertex of the last level for as long as the levels get deeper.
    let root = seed;
    for (let depth = -1; ;) {
      const end = search(root, first, false);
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
    first = search(root, first, true);
  }
  return order.reverse();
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
  return bandOrder(graphOf(squareEntries(A, "reverseCuthillMcKee")));
}
