import type { CsrData } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { PHASE } from "../factorization/on-pattern.js";
import { GrowingRows, WorkingRow } from "../factorization/sparse-rows.js";

/** B ≈ (L + diag(pivots))·Q. */
export interface IncompleteLq {
  /** Strictly lower. */
  readonly L: CsrData;
  readonly pivots: Float64Array;
  /** Each row has length 1, or is empty where the pivot was replaced. */
  readonly Q: CsrData;
  readonly replacedPivots: number;
}

/** A unit row with less than this left after the projections depends on the earlier ones. */
const DEPENDENT = 1e-10;

/** The columns of the `most` largest nonzeros of a row, in rising order, at the front of `chosen`. */
function largestOf(row: WorkingRow, most: number, chosen: Int32Array): Int32Array {
  let count = 0;
  for (let k = 0; k < row.count; k++) {
    if (row.size(row.columns[k]) > 0) chosen[count++] = row.columns[k];
  }
  return chosen.subarray(0, row.keepLargest(chosen, count, most)).sort();
}

/** Gram-Schmidt on rows of length 1, keeping the largest entries of each row of L and of Q. */
export function* incompleteLq(B: CsrData, entriesL: number, entriesQ: number): Work<IncompleteLq> {
  const { rows, cols, field, rowPointers, columnIndices } = B;
  const [L, Q] = [0, 1].map(() => new GrowingRows(rows, field, columnIndices.length));
  const [l, q] = [new WorkingRow(rows, field), new WorkingRow(cols, field)];
  const chosen = new Int32Array(Math.max(rows, cols));
  const pivots = new Float64Array(rows).fill(1);
  let replacedPivots = 0;
  // The entries of Q are linked by columns, so that a row meets only the rows that it overlaps.
  const newest = new Int32Array(cols).fill(-1);
  const [older, rowOf]: number[][] = [[], []];

  const orthogonalize = (i: number): void => {
    q.add(B, rowPointers[i], rowPointers[i + 1], 1, 0);
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const j = columnIndices[k];
      const [re, im] = [q.re[j], q.im[j]];
      for (let m = newest[j]; m >= 0; m = older[m]) {
        const a = Q.values[field === "real" ? m : 2 * m];
        const b = field === "real" ? 0 : Q.values[2 * m + 1];
        l.addEntry(rowOf[m], re * a + im * b, im * a - re * b);
      }
    }
    for (const j of largestOf(l, entriesL, chosen)) {
      L.push(j, l, j, 1, 0);
      q.add(Q, Q.rowPointers[j], Q.rowPointers[j + 1], -l.re[j], -l.im[j]);
    }

    const places = largestOf(q, entriesQ, chosen);
    const length = Math.sqrt(places.reduce((sum, j) => sum + q.re[j] ** 2 + q.im[j] ** 2, 0));
    if (length > DEPENDENT) {
      pivots[i] = length;
      for (const j of places) {
        Q.push(j, q, j, 1 / length, 0);
        older.push(newest[j]);
        newest[j] = rowOf.push(i) - 1;
      }
    } else replacedPivots++;
    L.rowPointers[i + 1] = L.count;
    Q.rowPointers[i + 1] = Q.count;
    l.clear();
    q.clear();
  };
  for (let i = 0; i < rows; i++) {
    orthogonalize(i);
    if (l.needsPause() || q.needsPause()) yield { phase: PHASE, share: i / rows };
  }
  return { L: yield* L.toCsr(), pivots, Q: { ...(yield* Q.toCsr()), cols }, replacedPivots };
}
