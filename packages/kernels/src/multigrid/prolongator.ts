// The prolongator of smoothed aggregation. Its rows belong to the unknowns of scale∘A∘scale.
import { bit, columnsOf, larger, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Ints, Rows } from "../portable/types.js";

/** A vector that keeps less of its length on an aggregate depends on the earlier ones there. */
const DEPENDENT = 1e-8;

/** Entries of P below this share of their row are dropped, which bounds the length of a row. */
const TRUNCATED = 0.08;
/** The least that dropping weak couplings leaves of a unit diagonal. */
const LEAST_DIAGONAL = 0.5;

/**
 * Writes rows of P for a single mode, which is zero outside the aggregates. Column c starts as the
 * mode on aggregate c, and takes one Jacobi step, damped by `omega`, with the strong couplings of A.
 * Weak couplings, and entries of P that are small in their row, count for the row's own aggregate, so
 * the row sums stay and the coarse mode is constant. `settings` holds the threshold and omega. It follows
 * the rules of `multiplyRows`.
 */
export function smoothMode(
  from: int,
  to: int,
  capacity: int,
  marks: Ints,
  sums: Doubles,
  P: Rows,
  A: Rows,
  scale: Doubles,
  mode: Doubles,
  gauges: Doubles,
  owners: Ints,
  settings: Doubles,
): int {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  const outPointers = pointersOf(P);
  const outColumns = columnsOf(P);
  const outValues = valuesOf(P);
  const threshold = settings[0];
  const omega = settings[1];
  for (let i = from, count = outPointers[from]; i < to; i++) {
    if (count > capacity) return i;
    const own = owners[i];
    if (own >= 0 && mode[i] !== 0) {
      const start = count;
      const gauge = -gauges[i];
      let residual: number = 0;
      marks[own] = i;
      outColumns[count++] = own;
      for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
        const j = columns[k];
        const term = values[k] * mode[j];
        const other = owners[j];
        residual += term;
        if (!(gauge * values[k] * gauges[j] > threshold) || other < 0) continue;
        outColumns[count] = other;
        count += bit(marks[other] !== i);
        marks[other] = i;
        sums[other] -= term;
      }
      // In these units the diagonal of A is 1, and so is the mode in this row.
      const unit = (scale[i] * scale[i]) / mode[i];
      let diagonal = larger(unit * residual, 0);
      for (let k = start; k < count; k++) diagonal += unit * sums[outColumns[k]];
      const step = (omega * unit) / larger(diagonal, LEAST_DIAGONAL);
      const size = mode[i] / scale[i];
      let rest = 1 - (residual * unit > 0 ? step * residual : 0);
      const end = count;
      count = start + 1;
      sums[own] = 0;
      for (let k = count; k < end; k++) {
        const c = outColumns[k];
        const share = step * sums[c];
        const isKept = bit(share > TRUNCATED);
        sums[c] = 0;
        outColumns[count] = c;
        outValues[count] = size * share;
        rest -= share * isKept;
        count += isKept;
      }
      outValues[start] = size * rest;
    }
    outPointers[i + 1] = count;
  }
  return to;
}

/**
 * Factors the modes on each aggregate as Q·R by Gram-Schmidt. The aggregate's unknowns are
 * `members[starts[a]…]`. `Q` holds `count` numbers for each unknown, and starts as the modes; `R` gets
 * as many for each coarse unknown, and starts as zeros. `coarseStarts` gets the running rank.
 */
export function orthonormalizeModes(
  from: int,
  to: int,
  count: int,
  starts: Ints,
  members: Ints,
  Q: Doubles,
  R: Doubles,
  coarseStarts: Ints,
): void {
  for (let a = from; a < to; a++) {
    const first = starts[a];
    const last = starts[a + 1];
    const column = coarseStarts[a];
    let rank = 0;
    for (let c = 0; c < count; c++) {
      const before = Math.sqrt(overlap(Q, count, members, first, last, c, c));
      for (let r = 0; r < rank; r++) {
        const share = overlap(Q, count, members, first, last, r, c);
        R[count * (column + r) + c] = share;
        for (let m = first; m < last; m++) {
          const row = count * members[m];
          Q[row + c] -= share * Q[row + r];
        }
      }
      const length = Math.sqrt(overlap(Q, count, members, first, last, c, c));
      if (!(length > DEPENDENT * before) || rank === last - first) continue;
      for (let m = first; m < last; m++) {
        const row = count * members[m];
        Q[row + rank] = Q[row + c] / length;
      }
      R[count * (column + rank) + c] = length;
      rank++;
    }
    coarseStarts[a + 1] = column + rank;
  }
}

function overlap(
  Q: Doubles,
  count: int,
  members: Ints,
  from: int,
  to: int,
  a: int,
  b: int,
): number {
  let sum: number = 0;
  for (let m = from; m < to; m++) sum += Q[count * members[m] + a] * Q[count * members[m] + b];
  return sum;
}

/**
 * Writes the values of `identity`·I + `factor`·scale∘A∘scale on the pattern of A. A row of more than
 * `longest` entries gets only the identity.
 */
export function combineWithIdentity(
  from: int,
  to: int,
  A: Rows,
  scale: Doubles,
  identity: number,
  factor: number,
  longest: int,
  out: Doubles,
): void {
  const pointers = pointersOf(A);
  const columns = columnsOf(A);
  const values = valuesOf(A);
  for (let i = from; i < to; i++) {
    const end = pointers[i + 1];
    const weight = end - pointers[i] > longest ? 0 : factor * scale[i];
    for (let k = pointers[i]; k < end; k++) {
      const j = columns[k];
      out[k] = weight * values[k] * scale[j] + identity * bit(j === i);
    }
  }
}
