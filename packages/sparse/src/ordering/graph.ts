import { entriesOf, KrylovError } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { checkEntries } from "@krylov/core/internal";

/** An undirected graph without loops. The neighbours of v are at `starts[v]`…`starts[v + 1]`. */
export interface Graph {
  readonly size: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** The checked entries of a matrix that `user` needs to be square. */
export function squareEntries(input: MatrixLike, user: string): CsrData {
  const A = entriesOf(input, user);
  if (A.rows !== A.cols) {
    const message = `${user} needs a square matrix, not ${A.rows}×${A.cols}.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  checkEntries(A);
  return A;
}

/** The graph of B + Bᵀ, where row i of B is row `rowOrder[i]` of A. */
export function graphOf(A: CsrData, rowOrder?: Int32Array): Graph {
  const { rows: size, rowPointers, columnIndices } = A;
  const starts = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    const row = rowOrder ? rowOrder[i] : i;
    starts[i + 1] += rowPointers[row + 1] - rowPointers[row];
  }
  for (let k = 0; k < columnIndices.length; k++) starts[columnIndices[k] + 1]++;
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];

  const ends = starts.slice(0, size);
  const neighbours = new Int32Array(starts[size]);
  for (let i = 0; i < size; i++) {
    const row = rowOrder ? rowOrder[i] : i;
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      const j = columnIndices[k];
      neighbours[ends[i]++] = j;
      neighbours[ends[j]++] = i;
    }
  }

  const seenFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (let i = 0, k = 0; i < size; i++) {
    seenFrom[i] = i;
    for (; k < ends[i]; k++) {
      const j = neighbours[k];
      if (seenFrom[j] !== i) neighbours[count++] = j;
      seenFrom[j] = i;
    }
    starts[i + 1] = count;
  }
  return { size, starts, neighbours: neighbours.subarray(0, count) };
}
