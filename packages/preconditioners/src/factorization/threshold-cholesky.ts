import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { Allowance } from "./allowance.js";
import { PHASE } from "./on-pattern.js";
import type { Outcome } from "./on-pattern.js";
import { GrowingRows, WorkingRow } from "./sparse-rows.js";

/** How {@link choleskyByThreshold} eliminates. */
export interface CholeskyRule {
  readonly dropTolerance: number;
  /** The most entries in both factors. */
  readonly maxEntries: number;
  /** Move what is dropped to the diagonal. */
  readonly modified: boolean;
  /** Factor A + shift·diag(A). */
  readonly shift: number;
}

/** A pivot that is this small beside the diagonal entry it came from is rounding error. */
const NEGLIGIBLE = 1e-14;

/**
 * A ≈ (I + U)ᴴ·D·(I + U), row by row. An updated entry of row i is kept if it is at least the
 * tolerance times Σ |a_ij| over j ≥ i.
 */
export function* choleskyByThreshold(A: CsrData, rule: CholeskyRule): Work<Outcome> {
  const { rows: n, field, rowPointers, columnIndices } = A;
  const width = widthOf(field);
  const row = new WorkingRow(n, field);
  const upper = new GrowingRows(n, field, columnIndices.length);
  const allowance = new Allowance(rule.dropTolerance, (rule.maxEntries - n) / 2, n);
  const pivots = new Float64Array(n);
  const inverseDiagonal = new Float64Array(width * n);
  const dropped = new Float64Array(n);
  const kept = new Int32Array(n);
  // Each finished row waits in a list under the column of its first entry that is still ahead.
  const cursor = new Int32Array(n);
  const waiting = new Int32Array(n).fill(-1);
  const behind = new Int32Array(n);
  const wait = (k: number, place: number): void => {
    if (place === upper.rowPointers[k + 1]) return;
    cursor[k] = place;
    behind[k] = waiting[upper.columnIndices[place]];
    waiting[upper.columnIndices[place]] = k;
  };
  const subtractWaiting = (i: number): void => {
    for (let k = waiting[i], next; k >= 0; k = next) {
      const place = cursor[k];
      const im = width === 2 ? pivots[k] * upper.values[2 * place + 1] : 0;
      row.add(upper, place, upper.rowPointers[k + 1], -pivots[k] * upper.values[width * place], im);
      next = behind[k];
      wait(k, place + 1);
    }
  };
  let replacedPivots = 0;

  /** Tells whether the pivot is usable. */
  const eliminate = (i: number): boolean => {
    let first = rowPointers[i];
    while (first < rowPointers[i + 1] && columnIndices[first] < i) first++;
    row.clear();
    row.add(A, first, rowPointers[i + 1], 1, 0);
    let size = 0;
    for (let k = 0; k < row.count; k++) size += row.size(row.columns[k]);
    const diagonal = (row.re[i] *= 1 + rule.shift);
    const isEmpty = size === 0 && waiting[i] < 0;

    subtractWaiting(i);

    let count = 0;
    for (let k = 0; k < row.count; k++) {
      const j = row.columns[k];
      if (j !== i && row.size(j) > 0 && row.size(j) >= allowance.tolerance * size)
        kept[count++] = j;
    }
    count = row.keepLargest(kept, count, allowance.grant(count, upper.count, n - i));
    kept.subarray(0, count).sort();
    let pivot = row.re[i];
    if (rule.modified) {
      for (let k = 0; k < row.count; k++) {
        const j = row.columns[k];
        if (j === i || includes(kept, count, j)) continue;
        dropped[i] += row.re[j];
        dropped[j] += row.re[j];
      }
      pivot += dropped[i];
    }
    if (isEmpty) {
      pivot = i > 0 ? pivots[i - 1] : 1;
      replacedPivots++;
    }

    pivots[i] = pivot;
    const inverse = (inverseDiagonal[width * i] = 1 / pivot);
    for (let k = 0; k < count; k++) upper.push(kept[k], row, kept[k], inverse, 0);
    const isUsable = pivot > NEGLIGIBLE * Math.abs(diagonal);
    if (!isUsable || !Number.isFinite(upper.total + inverse)) return false;
    upper.rowPointers[i + 1] = upper.count;
    wait(i, upper.rowPointers[i]);
    return true;
  };

  for (let i = 0; i < n; i++) {
    if (!eliminate(i)) return { failedRow: i };
    if (row.needsPause()) yield { phase: PHASE, share: i / n };
  }
  return { factors: { inverseDiagonal, upper: yield* upper.toCsr() }, replacedPivots };
}

/** Whether j is among the first `count` of the rising `columns`. */
function includes(columns: Int32Array, count: number, j: number): boolean {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < count && columns[low] === j;
}
