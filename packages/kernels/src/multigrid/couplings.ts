// What multigrid reads from a level's matrix A. `scale` is 1/√diag(A), and `mode` is a vector that A
// nearly annihilates. Rows need not be sorted, and A may have more columns than rows.
import { bit, columnsOf, larger, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Ints, Rows } from "../portable/types.js";

/** A row whose other entries add up to less than this share of its diagonal needs no coarse level. */
const DOMINATED = 0.1;
/** A row that takes the mode below minus this share of its diagonal shows that it is no mode. */
const CONTRADICTED = 0.3;

/** Writes the diagonal, and the row pointers of the strictly lower triangle. */
export function readDiagonal(from: int, to: int, A: Rows, diagonal: Doubles, lower: Ints): void {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  for (let i = from, count = lower[from]; i < to; i++) {
    let place = 0;
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      count += bit(j < i);
      place |= (k + 1) & -bit(j === i);
    }
    diagonal[i] = place > 0 ? values[place - 1] : 0;
    lower[i + 1] = count;
  }
}

/** Fills L with the strictly lower triangle of scale∘A∘scale. Its arrays need one spare place. */
export function scaleLower(from: int, to: int, A: Rows, scale: Doubles, L: Rows): void {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  const lowerPointers = pointersOf(L);
  const lowerColumns = columnsOf(L);
  const lowerValues = valuesOf(L);
  for (let i = from; i < to; i++) {
    const factor = scale[i];
    for (let k = pointers[i], m = lowerPointers[i], end = lowerPointers[i + 1]; m < end; k++) {
      const j = columns[k];
      lowerColumns[m] = j;
      lowerValues[m] = factor * values[k] * scale[j];
      m += bit(j < i);
    }
  }
}

/**
 * Writes gauges g by which the strength of a coupling is −a_ij·g_i·g_j: its size over the geometric
 * mean of the largest ones of its two rows, once A has a unit diagonal and the mode is positive.
 * Only a row that its diagonal dominates gets 0.
 * Returns the rows that contradict the mode.
 */
export function gaugeRows(
  from: int,
  to: int,
  A: Rows,
  scale: Doubles,
  mode: Doubles,
  signs: Doubles,
  gauges: Doubles,
): int {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  let contradictions = 0;
  for (let i = from; i < to; i++) {
    const own = signs[i];
    let largest: number = 0;
    let sum: number = 0;
    let size: number = 0;
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      const term = values[k] * mode[j];
      sum += term;
      size += Math.abs(term);
      largest = larger(-own * values[k] * signs[j], largest);
    }
    // Both sums are compared with a_ii·|mode_i|.
    const unit = Math.abs(mode[i]);
    const square = scale[i] * scale[i];
    if (size * square <= (1 + DOMINATED) * unit) gauges[i] = 0;
    else gauges[i] = largest > 0 ? own / Math.sqrt(largest) : own;
    contradictions += bit((mode[i] < 0 ? -sum : sum) * square < -CONTRADICTED * unit);
  }
  return contradictions;
}

/** Part of a Gauss-Seidel sweep on A·mode = 0, over the rows i or, if `backward`, n − 1 − i. */
export function relaxMode(
  from: int,
  to: int,
  n: int,
  backward: boolean,
  A: Rows,
  scale: Doubles,
  mode: Doubles,
): void {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  for (let step = from; step < to; step++) {
    const i = backward ? n - 1 - step : step;
    let sum: number = 0;
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      sum += values[k] * mode[columns[k]];
    }
    mode[i] -= sum * scale[i] * scale[i];
  }
}

/**
 * Writes rows of the graph of the nodes: minus the Frobenius norms of the blocks of scale∘A∘scale,
 * and 2 on the diagonal, so that with a scale of ones `gaugeRows` finds no node dominated. It follows the rules of `multiplyRows`.
 */
export function coupleNodes(
  from: int,
  to: int,
  capacity: int,
  marks: Ints,
  sums: Doubles,
  graph: Rows,
  A: Rows,
  scale: Doubles,
  nodeStarts: Ints,
  nodeOf: Ints,
): int {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  const outPointers = pointersOf(graph);
  const outColumns = columnsOf(graph);
  const outValues = valuesOf(graph);
  for (let p = from, count = outPointers[from]; p < to; p++) {
    if (count > capacity) return p;
    const start = count;
    for (let i = nodeStarts[p]; i < nodeStarts[p + 1]; i++) {
      const factor = scale[i];
      for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
        const j = columns[k];
        const q = nodeOf[j];
        const value = factor * values[k] * scale[j];
        outColumns[count] = q;
        count += bit(marks[q] !== p);
        marks[q] = p;
        sums[q] += value * value;
      }
    }
    for (let k = start; k < count; k++) {
      const q = outColumns[k];
      outValues[k] = q === p ? 2 : -Math.sqrt(sums[q]);
      sums[q] = 0;
    }
    outPointers[p + 1] = count;
  }
  return to;
}

/** Copies the entries of A that couple unknowns of one kind. It returns the first row not done, as `multiplyRows` does. */
export function selectOwnKind(
  from: int,
  to: int,
  capacity: int,
  out: Rows,
  A: Rows,
  kinds: Ints,
): int {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  const outPointers = pointersOf(out);
  const outColumns = columnsOf(out);
  const outValues = valuesOf(out);
  for (let i = from, count = outPointers[from]; i < to; i++) {
    if (count > capacity) return i;
    const kind = kinds[i];
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      outColumns[count] = j;
      outValues[count] = values[k];
      count += bit(kinds[j] === kind);
    }
    outPointers[i + 1] = count;
  }
  return to;
}
