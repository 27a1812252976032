import type { CsrData } from "@krylov/core";
import type { Aggregation } from "./aggregate.js";

/** The unknowns of a level, grouped into nodes, and the vectors that A nearly annihilates. */
export interface Modes {
  readonly nodeStarts: Int32Array;
  readonly vectors: readonly Float64Array[];
}

/** A vector that keeps less of its length on an aggregate depends on the earlier ones there. */
const DEPENDENT = 1e-8;

/** The unknowns in order of their aggregates, and where each aggregate starts among them. */
function membersOf(
  { count, of }: Aggregation,
  nodeStarts: Int32Array,
): { members: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(count + 2);
  for (let p = 0; p < of.length; p++) {
    if (of[p] >= 0) starts[of[p] + 2] += nodeStarts[p + 1] - nodeStarts[p];
  }
  for (let a = 2; a <= count + 1; a++) starts[a] += starts[a - 1];
  const members = new Int32Array(starts[count + 1]);
  for (let p = 0; p < of.length; p++) {
    if (of[p] < 0) continue;
    for (let i = nodeStarts[p]; i < nodeStarts[p + 1]; i++) members[starts[of[p] + 1]++] = i;
  }
  return { members, starts };
}

/**
 * Factors the modes as T·(coarse modes) by a QR factorization on each aggregate, which becomes a
 * coarse node with as many unknowns as the modes have rank there.
 */
export function tentativeProlongator(
  aggregation: Aggregation,
  { nodeStarts, vectors }: Modes,
): { T: CsrData; coarse: Modes } {
  const rows = nodeStarts[nodeStarts.length - 1];
  const { members, starts } = membersOf(aggregation, nodeStarts);
  const Q = vectors.map(() => new Float64Array(rows));
  const R = vectors.map(() => new Float64Array(aggregation.count * vectors.length));
  const coarseStarts = [0];
  const firstColumns = new Int32Array(rows);
  const rowPointers = new Int32Array(rows + 1);
  let cols = 0;

  const dot = (a: number, x: Float64Array, y: Float64Array): number => {
    let sum = 0;
    for (let m = starts[a]; m < starts[a + 1]; m++) sum += x[members[m]] * y[members[m]];
    return sum;
  };
  for (let a = 0; a < aggregation.count; a++) {
    const [from, to] = [starts[a], starts[a + 1]];
    let rank = 0;
    for (let c = 0; c < vectors.length; c++) {
      const q = Q[rank];
      for (let m = from; m < to; m++) q[members[m]] = vectors[c][members[m]];
      const before = Math.sqrt(dot(a, q, q));
      for (let r = 0; r < rank; r++) {
        const overlap = (R[c][cols + r] = dot(a, Q[r], q));
        for (let m = from; m < to; m++) q[members[m]] -= overlap * Q[r][members[m]];
      }
      const length = Math.sqrt(dot(a, q, q));
      if (!(length > DEPENDENT * before) || rank === to - from) continue;
      for (let m = from; m < to; m++) q[members[m]] /= length;
      R[c][cols + rank++] = length;
    }
    for (let m = from; m < to; m++) {
      firstColumns[members[m]] = cols;
      rowPointers[members[m] + 1] = rank;
    }
    if (rank > 0) coarseStarts.push((cols += rank));
  }

  for (let i = 0; i < rows; i++) rowPointers[i + 1] += rowPointers[i];
  const columnIndices = new Int32Array(rowPointers[rows]);
  const values = new Float64Array(rowPointers[rows]);
  for (let i = 0; i < rows; i++) {
    for (let k = rowPointers[i], r = 0; k < rowPointers[i + 1]; k++, r++) {
      columnIndices[k] = firstColumns[i] + r;
      values[k] = Q[r][i];
    }
  }
  return {
    T: { rows, cols, field: "real", rowPointers, columnIndices, values },
    coarse: { nodeStarts: Int32Array.from(coarseStarts), vectors: R.map((r) => r.slice(0, cols)) },
  };
}
