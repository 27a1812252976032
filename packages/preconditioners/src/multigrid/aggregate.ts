import type { CsrData } from "@krylov/core";

/** The aggregate of each node, or −1 for a node that is coupled to no other. */
export interface Aggregation {
  readonly count: number;
  readonly of: Int32Array;
}

/** The couplings between nodes: the Frobenius norms of the blocks of A. Rows are not sorted. */
export function nodeGraph(A: CsrData, nodeStarts: Int32Array): CsrData {
  const nodes = nodeStarts.length - 1;
  if (nodes === A.rows) return A;
  const nodeOf = new Int32Array(A.rows);
  for (let p = 0; p < nodes; p++) nodeOf.fill(p, nodeStarts[p], nodeStarts[p + 1]);
  const rowPointers = new Int32Array(nodes + 1);
  const columnIndices = new Int32Array(A.values.length);
  const values = new Float64Array(A.values.length);
  const slots = new Int32Array(nodes).fill(-1);
  for (let p = 0, count = 0; p < nodes; p++) {
    for (let k = A.rowPointers[nodeStarts[p]]; k < A.rowPointers[nodeStarts[p + 1]]; k++) {
      const q = nodeOf[A.columnIndices[k]];
      if (slots[q] < rowPointers[p]) columnIndices[(slots[q] = count++)] = q;
      values[slots[q]] += A.values[k] * A.values[k];
    }
    for (let k = rowPointers[p]; k < count; k++) values[k] = Math.sqrt(values[k]);
    rowPointers[p + 1] = count;
  }
  return { rows: nodes, cols: nodes, field: "real", rowPointers, columnIndices, values };
}

/**
 * Marks the couplings above `threshold` times the geometric mean of the largest ones of their two
 * nodes. Unlike a comparison with the diagonal, this does not depend on the width of the stencil.
 */
export function strongCouplings(graph: CsrData, threshold: number): Uint8Array {
  const { rows, rowPointers, columnIndices, values } = graph;
  const roots = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let largest = 0;
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      if (columnIndices[k] !== i && Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
    }
    roots[i] = Math.sqrt(largest);
  }
  const strong = new Uint8Array(rowPointers[rows]);
  for (let i = 0; i < rows; i++) {
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const j = columnIndices[k];
      if (j !== i && Math.abs(values[k]) > threshold * roots[i] * roots[j]) strong[k] = 1;
    }
  }
  return strong;
}

/** Groups the nodes into neighbourhoods of the strong couplings. */
export function aggregate(graph: CsrData, strong: Uint8Array): Aggregation {
  const { rows, rowPointers, columnIndices, values } = graph;
  const cores = new Int32Array(rows).fill(-1);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    if (cores[i] >= 0) continue;
    const end = rowPointers[i + 1];
    let neighbours = 0;
    let k = rowPointers[i];
    for (; k < end && !(strong[k] && cores[columnIndices[k]] >= 0); k++) neighbours += strong[k];
    if (k < end || neighbours === 0) continue;
    for (k = rowPointers[i]; k < end; k++) if (strong[k]) cores[columnIndices[k]] = count;
    cores[i] = count++;
  }

  // The others join the aggregate they are most strongly coupled to. A first round looks only at
  // the cores, so that no aggregate grows along a chain.
  const of = cores.slice();
  for (const placed of [cores, of]) {
    for (let i = 0; i < rows; i++) {
      if (of[i] >= 0) continue;
      let best = 0;
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        const target = placed[columnIndices[k]];
        if (target < 0 || columnIndices[k] === i || !(Math.abs(values[k]) > best)) continue;
        best = Math.abs(values[k]);
        of[i] = target;
      }
    }
  }
  return { count, of };
}
