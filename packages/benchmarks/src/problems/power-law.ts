import { createRandom } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { groundedLaplacian } from "./laplacian.js";

/** The edges that each new node brings. */
const LINKS = 4;

/** The edges of a graph grown by preferential attachment, as pairs of nodes. */
function attachPreferentially(n: number): number[] {
  const random = createRandom(DEFAULT_SEED);
  const ends = [0, 1];
  for (let node = 2; node < n; node++) {
    const earlier = ends.length;
    for (let link = 0; link < LINKS; link++) ends.push(node, ends[random.integer(earlier)]);
  }
  return ends;
}

/** A graph whose degrees follow a power law: its adjacency matrix, or its Laplacian with one node grounded. */
export function powerLawGraph(n: number, matrix: "laplacian" | "adjacency"): CsrMatrix {
  const ends = attachPreferentially(n);
  if (matrix === "laplacian") return groundedLaplacian(n, ends, [n - 1]);
  const others = ends.map((_, k) => ends[k ^ 1]);
  return CsrMatrix.fromTriplets(n, n, ends, others, new Float64Array(ends.length).fill(1));
}

/** Documents by terms. Terms are drawn by Zipf's law, and an entry is log(1 + count). */
export function termCounts(documents: number, terms: number, words: number): CsrMatrix {
  const random = createRandom(DEFAULT_SEED);
  const i = new Int32Array(documents * words).map((_, k) => k / words);
  // The most frequent ranks are left out, as stop words are.
  const skipped = 10;
  const j = i.map(() => skipped * ((terms + skipped) / skipped) ** random.uniform() - skipped);
  const A = CsrMatrix.fromTriplets(documents, terms, i, j, new Float64Array(i.length).fill(1));
  A.values.set(A.values.map(Math.log1p));
  return A;
}
