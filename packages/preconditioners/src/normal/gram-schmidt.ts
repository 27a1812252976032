import type { CsrData, Field } from "@krylov/core";
import { Accumulator } from "./accumulator.js";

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

/** A matrix that grows by rows. */
class Rows {
  readonly starts = [0];
  readonly columns: number[] = [];
  readonly re: number[] = [];
  readonly im: number[] = [];

  append(row: Accumulator, places: readonly number[], factor: number): void {
    for (const j of places) {
      this.columns.push(j);
      this.re.push(factor * row.re[j]);
      this.im.push(factor * row.im[j]);
    }
    this.starts.push(this.columns.length);
  }

  toCsr(cols: number, field: Field): CsrData {
    const { starts, columns, re, im } = this;
    const values =
      field === "real"
        ? Float64Array.from(re)
        : new Float64Array(2 * re.length).map((_, k) => (k % 2 ? im : re)[k >> 1]);
    const [rowPointers, columnIndices] = [Int32Array.from(starts), Int32Array.from(columns)];
    return { rows: starts.length - 1, cols, field, rowPointers, columnIndices, values };
  }
}

/** Gram-Schmidt on rows of length 1, keeping the largest entries of each row of L and of Q. */
export function incompleteLq(B: CsrData, entriesL: number, entriesQ: number): IncompleteLq {
  const { rows, cols, field, rowPointers, columnIndices, values } = B;
  const [L, Q] = [new Rows(), new Rows()];
  const [l, q] = [new Accumulator(rows), new Accumulator(cols)];
  const pivots = new Float64Array(rows).fill(1);
  let replacedPivots = 0;
  // The entries of Q are linked by columns, so that a row meets only the rows that it overlaps.
  const newest = new Int32Array(cols).fill(-1);
  const [older, rowOf]: number[][] = [[], []];

  for (let i = 0; i < rows; i++) {
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const re = field === "real" ? values[k] : values[2 * k];
      const im = field === "real" ? 0 : values[2 * k + 1];
      q.add(columnIndices[k], re, im);
      for (let m = newest[columnIndices[k]]; m >= 0; m = older[m]) {
        l.add(rowOf[m], re * Q.re[m] + im * Q.im[m], im * Q.re[m] - re * Q.im[m]);
      }
    }
    const earlier = l.takeLargest(entriesL);
    L.append(l, earlier, 1);
    for (const j of earlier) {
      const [re, im] = [l.re[j], l.im[j]];
      for (let m = Q.starts[j]; m < Q.starts[j + 1]; m++) {
        q.add(Q.columns[m], im * Q.im[m] - re * Q.re[m], -re * Q.im[m] - im * Q.re[m]);
      }
    }

    let places = q.takeLargest(entriesQ);
    const length = Math.sqrt(places.reduce((sum, j) => sum + q.square(j), 0));
    if (length > DEPENDENT) pivots[i] = length;
    else {
      replacedPivots++;
      places = [];
    }
    Q.append(q, places, 1 / pivots[i]);
    for (const j of places) {
      older.push(newest[j]);
      newest[j] = rowOf.push(i) - 1;
    }
  }
  return { L: L.toCsr(rows, field), pivots, Q: Q.toCsr(cols, field), replacedPivots };
}
