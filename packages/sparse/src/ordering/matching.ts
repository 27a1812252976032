// The largest product of a diagonal: Olschowka and Neumaier (1996), Duff and Koster (2001).
//
// With the costs c_ij = −log|a_ij| it is an assignment problem. Potentials u and v keep every
// c_ij − u_i − v_j at or above zero, and at zero on the matching; exp(u) and exp(v) are the scales.
import type { CsrData, MatrixLike } from "@krylov/core";
import { findEntry } from "@krylov/core/internal";
import { balance, moduli } from "./equilibrate.js";
import type { Scaling } from "./equilibrate.js";
import { squareEntries } from "./graph.js";
import { MinHeap } from "./min-heap.js";

/** The result of {@link weightedMatching}. The scales are indexed as the rows and columns of A. */
export interface Matching extends Scaling {
  /** `rowOrder[j]` is the row of A that moves to place j. */
  readonly rowOrder: Int32Array;
  /** The nonzeros on the new diagonal. Fewer than n mean that A is singular whatever its values. */
  readonly structuralRank: number;
}

/** Potentials that spread wider than this would let scaled vectors overflow. */
const WIDEST_SPREAD = 200;

class Assignment {
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** The row matched to each column and the column matched to each row, or −1. */
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  private readonly A: CsrData;
  private readonly costs: Float64Array;
  /** −∞ for a column from which no free one can be reached. */
  private readonly distance: Float64Array;
  private readonly cameFrom: Int32Array;
  private readonly settledBy: Int32Array;
  private readonly heap = new MinHeap();

  constructor(A: CsrData, bias: number) {
    const n = A.rows;
    this.A = A;
    this.costs = moduli(A).map((size) => -Math.log(size));
    for (let i = 0; i < n; i++) {
      const k = findEntry(A, i, i);
      if (k >= 0) this.costs[k] -= Math.log(bias);
    }
    this.u = new Float64Array(n);
    this.v = new Float64Array(n).fill(Infinity);
    this.rowOf = new Int32Array(n).fill(-1);
    this.columnOf = new Int32Array(n).fill(-1);
    this.distance = new Float64Array(n).fill(Infinity);
    this.cameFrom = new Int32Array(n);
    this.settledBy = new Int32Array(n).fill(-1);
    this.start();
  }

  /** Finds feasible potentials, and matches greedily on the edges they make tight. */
  private start(): void {
    const { u, v, costs, rowOf, columnOf } = this;
    const { rows: n, rowPointers, columnIndices } = this.A;
    for (let i = 0; i < n; i++) {
      let least = Infinity;
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) least = Math.min(least, costs[k]);
      u[i] = least < Infinity ? least : 0;
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        v[columnIndices[k]] = Math.min(v[columnIndices[k]], costs[k] - u[i]);
      }
    }
    for (let j = 0; j < n; j++) if (v[j] === Infinity) v[j] = 0;
    // Diagonal entries go first, so that among equally good matchings A keeps its own.
    for (const diagonalOnly of [true, false]) {
      for (let i = 0; i < n; i++) {
        for (let k = rowPointers[i]; k < rowPointers[i + 1] && columnOf[i] < 0; k++) {
          const j = columnIndices[k];
          if (rowOf[j] >= 0 || (diagonalOnly && j !== i) || costs[k] - u[i] > v[j]) continue;
          rowOf[j] = i;
          columnOf[i] = j;
        }
      }
    }
  }

  /** Matches a free row along the shortest alternating path to a free column, by Dijkstra's search. */
  augment(root: number): void {
    const { u, v, costs, rowOf, columnOf, distance, cameFrom, settledBy, heap } = this;
    const { rowPointers, columnIndices } = this.A;
    const reached: number[] = [];
    let free = -1;
    let shortest = Infinity;
    heap.size = 0;
    for (let i = root, travelled = 0; travelled < shortest;) {
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        const j = columnIndices[k];
        const length = travelled + Math.max(0, costs[k] - u[i] - v[j]);
        if (length >= distance[j] || length >= shortest) continue;
        if (distance[j] === Infinity) reached.push(j);
        distance[j] = length;
        cameFrom[j] = i;
        if (rowOf[j] >= 0) heap.push(length, j);
        else [free, shortest] = [j, length];
      }
      let next = -1;
      while (heap.size > 0 && (next < 0 || settledBy[next] === root)) next = heap.pop();
      if (next < 0 || settledBy[next] === root) break;
      settledBy[next] = root;
      travelled = distance[next];
      i = rowOf[next];
    }

    if (free >= 0) u[root] += shortest;
    for (const j of reached) {
      if (free >= 0 && distance[j] < shortest) {
        u[rowOf[j]] += shortest - distance[j];
        v[j] -= shortest - distance[j];
      }
      distance[j] = free >= 0 ? Infinity : -Infinity;
    }
    for (let j = free; j >= 0;) {
      const i = (rowOf[j] = cameFrom[j]);
      [columnOf[i], j] = [j, columnOf[i]];
    }
  }
}

/** The scales exp(u) and exp(v), brought to a common size, unless they are extreme. */
function scalingOf({ u, v }: Assignment): Scaling | undefined {
  const [meanU, meanV] = [u, v].map((w) => w.reduce((sum, value) => sum + value, 0) / w.length);
  const isNarrow = (w: Float64Array, mean: number): boolean =>
    w.every((value) => Math.abs(value - mean) < WIDEST_SPREAD);
  if (!isNarrow(u, meanU) || !isNarrow(v, meanV)) return undefined;
  const offset = (meanU - meanV) / 2;
  return {
    rowScale: u.map((value) => Math.exp(value - offset)),
    columnScale: v.map((value) => Math.exp(value + offset)),
  };
}

/** The bias for a factorization: moving rows spoils a symmetric pattern, which costs much fill. */
export const DIAGONAL_BIAS = 20;

/** {@link weightedMatching} for checked entries, of which the diagonal ones count `bias` times. */
export function matchRows(A: CsrData, bias: number = 1): Matching {
  const assignment = new Assignment(A, bias);
  const { rowOf, columnOf } = assignment;
  for (let i = 0; i < A.rows; i++) if (columnOf[i] < 0) assignment.augment(i);

  // A row that is left over stays where it is if it can, and otherwise takes any free place.
  const structuralRank = rowOf.reduce((count, row) => count + Number(row >= 0), 0);
  for (let i = 0; i < A.rows; i++) if (columnOf[i] < 0 && rowOf[i] < 0) columnOf[i] = rowOf[i] = i;
  for (let i = 0, j = 0; i < A.rows; i++) {
    if (columnOf[i] >= 0) continue;
    while (rowOf[j] >= 0) j++;
    rowOf[j] = i;
  }
  const scaling = (structuralRank === A.rows && scalingOf(assignment)) || balance(A);
  return { rowOrder: rowOf, ...scaling, structuralRank };
}

/**
 * The order of the rows that gives the diagonal the largest product of moduli, with scales that make
 * those entries 1 and no other larger. If A is structurally singular, or such scales would be
 * extreme, the scales are those of {@link equilibrate}.
 *
 * @example
 * const { rowOrder, rowScale, columnScale } = weightedMatching(A);
 */
export function weightedMatching(A: MatrixLike): Matching {
  return matchRows(squareEntries(A, "weightedMatching"));
}
