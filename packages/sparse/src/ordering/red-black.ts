import { KrylovError, resolveOptions } from "@krylov/core";
import type { CsrData, MatrixLike, OptionSpecs } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "../csr-matrix.js";
import { graphOf, squareEntries } from "./graph.js";
import type { Graph } from "./graph.js";

/** Options of {@link redBlackOrdering}. */
export interface RedBlackOptions {
  /** This many consecutive unknowns share a colour: the length of a grid line, say. */
  blockSize: number;
}

/** Two sets of unknowns, each coupled only to the other and within its own blocks. */
export interface RedBlackOrdering {
  /** `order[k]` is the row and column of A that comes k-th. Within a colour they keep their order. */
  readonly order: Int32Array;
  /** The number of red unknowns, which come first and are never the majority. */
  readonly redCount: number;
}

const specs: OptionSpecs<RedBlackOptions> = {
  blockSize: {
    type: "integer",
    min: 1,
    default: 1,
    summary: "Consecutive unknowns that share a colour",
  },
};

/** The blocks that are coupled by an entry that is not zero. */
function blockGraph(A: CsrData, blockSize: number): Graph {
  const width = widthOf(A.field);
  const [from, to]: number[][] = [[], []];
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      if (A.values[width * k] === 0 && A.values[width * k + width - 1] === 0) continue;
      from.push(Math.floor(i / blockSize));
      to.push(Math.floor(A.columnIndices[k] / blockSize));
    }
  }
  const blocks = Math.ceil(A.rows / blockSize);
  return graphOf(
    CsrMatrix.fromTriplets(blocks, blocks, from, to, new Float64Array(to.length).fill(1)),
  );
}

/**
 * The order that brings A to the form [S Q; R T] with diagonal, or block diagonal, S and T. A matrix
 * whose graph has a cycle of odd length has none, and is refused.
 *
 * @example
 * const { order, redCount } = redBlackOrdering(poisson2d(10));
 */
export function redBlackOrdering(
  A: MatrixLike,
  options?: Partial<RedBlackOptions>,
): RedBlackOrdering {
  const { blockSize } = resolveOptions("redBlackOrdering", specs, options);
  const entries = squareEntries(A, "redBlackOrdering");
  const { size, starts, neighbours } = blockGraph(entries, blockSize);
  // 1 is red, −1 is black, and 0 is not yet reached.
  const colours = new Int8Array(size);
  for (let root = 0; root < size; root++) {
    if (colours[root] !== 0) continue;
    colours[root] = 1;
    const component = [root];
    let surplus = 0;
    for (const v of component) {
      surplus += colours[v] * Math.min(blockSize, entries.rows - v * blockSize);
      for (let k = starts[v]; k < starts[v + 1]; k++) {
        const u = neighbours[k];
        if (colours[u] === colours[v]) {
          const [row, column] = [v * blockSize, u * blockSize];
          const message = `A has no red-black ordering: the coupling of ${blockSize > 1 ? "the blocks at " : ""}rows ${row} and ${column} closes a cycle of odd length.`;
          throw new KrylovError("unsupported", message, { argument: "A", row, column });
        }
        if (colours[u] === 0) component.push(u);
        colours[u] = -colours[v];
      }
    }
    if (surplus > 0) for (const v of component) colours[v] *= -1;
  }

  const order = new Int32Array(entries.rows);
  const isRed = (i: number): boolean => colours[Math.floor(i / blockSize)] > 0;
  let redCount = 0;
  for (let i = 0; i < order.length; i++) if (isRed(i)) order[redCount++] = i;
  for (let i = 0, k = redCount; i < order.length; i++) if (!isRed(i)) order[k++] = i;
  return { order, redCount };
}
