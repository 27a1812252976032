import { createRandom } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";

/**
 * The Laplacian of a graph with weights from (0.5, 1.5). `edges` lists pairs of nodes; each node of
 * `grounded` has one more edge to a node held at zero, which makes the matrix definite.
 */
export function groundedLaplacian(
  n: number,
  edges: ArrayLike<number>,
  grounded: Iterable<number>,
): CsrMatrix {
  const random = createRandom(DEFAULT_SEED);
  const [i, j, values]: number[][] = [[], [], []];
  for (let k = 0; k < edges.length; k += 2) {
    const weight = 0.5 + random.uniform();
    i.push(edges[k], edges[k + 1], edges[k], edges[k + 1]);
    j.push(edges[k], edges[k + 1], edges[k + 1], edges[k]);
    values.push(weight, weight, -weight, -weight);
  }
  for (const node of grounded) {
    i.push(node);
    j.push(node);
    values.push(1);
  }
  return CsrMatrix.fromTriplets(n, n, i, j, values);
}
