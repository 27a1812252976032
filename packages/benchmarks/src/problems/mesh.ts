import { createRandom } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import { reverseCuthillMcKee } from "@krylov/sparse";
import type { CsrMatrix } from "@krylov/sparse";
import Delaunator from "delaunator";
import { groundedLaplacian } from "./laplacian.js";

/**
 * Diffusion on the Delaunay triangulation of n random points, held at zero beyond its hull, in
 * reverse Cuthill-McKee order.
 */
export function mesh(n: number): CsrMatrix {
  const random = createRandom(DEFAULT_SEED);
  const { triangles, halfedges, hull } = new Delaunator(
    new Float64Array(2 * n).map(random.uniform),
  );
  const edges: number[] = [];
  halfedges.forEach((twin, edge) => {
    if (twin < edge) edges.push(triangles[edge], triangles[edge % 3 === 2 ? edge - 2 : edge + 1]);
  });

  const place = new Int32Array(n);
  reverseCuthillMcKee(groundedLaplacian(n, edges, [])).forEach((node, i) => (place[node] = i));
  const renumber = (nodes: ArrayLike<number>): Int32Array =>
    Int32Array.from(nodes, (node) => place[node]);
  return groundedLaplacian(n, renumber(edges), renumber(hull));
}
