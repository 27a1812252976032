import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";
import { invert } from "@krylov/kernels/triangular";
import { Allowance } from "./allowance.js";
import { MinHeap } from "./min-heap.js";
import { PHASE } from "./on-pattern.js";
import type { Outcome } from "./on-pattern.js";
import { naturalOrder } from "./orders.js";
import { GrowingRows, sortRows, WorkingRow } from "./sparse-rows.js";

/** How {@link luByThreshold} eliminates. */
export interface LuRule {
  /** Entries below this times the largest in their row of A are dropped. */
  readonly dropTolerance: number;
  /** The diagonal is the pivot if it is at least this times the largest candidate. */
  readonly pivotTolerance: number;
  /** The most entries in both factors. */
  readonly maxEntries?: number;
  /** A row of L takes only the first so many new entries that appear. */
  readonly lowerFill?: number;
  /** A row of U keeps at most so many entries more than A has there. */
  readonly upperFill?: number;
  /** Factor A + shift·diag(A). */
  readonly shift?: number;
  /** If A is an arranged Hermitian matrix: the column that mirrors each row. */
  readonly mirrors?: Int32Array;
}

/** A pivot that is this small beside the numbers that were summed in its row is rounding error. */
const NEGLIGIBLE = 1e-14;

/** Gaussian elimination by rows. Until the end, U keeps the column numbers of A. */
class RowElimination {
  /** The rows that are done. */
  steps = 0;
  private replacedPivots = 0;
  private readonly A: CsrData;
  private readonly rule: LuRule;
  readonly row: WorkingRow;
  private readonly lower: GrowingRows;
  private readonly upper: GrowingRows;
  private readonly inverseDiagonal: Float64Array;
  /** The largest entry in each row of I + U. */
  private readonly reach: Float64Array;
  private readonly allowance: Allowance;
  private readonly rowAt: Int32Array;
  private readonly columnAt: Int32Array;
  /** The step in which each column was the pivot, or −1. */
  private readonly stepOf: Int32Array;
  /** The column that counts as the diagonal of each row, and the row of each such column. */
  private readonly diagonalOf: Int32Array;
  private readonly ownerOf: Int32Array;
  private readonly pending = new MinHeap();
  /** The columns of the working row: first those that go to L, then those that go to U. */
  private readonly chosen: Int32Array;
  private lowerCount = 0;
  /** The largest entry in the latest row of A that was not zero. */
  private rowSize = 1;

  constructor(A: CsrData, rule: LuRule) {
    const { rows: n, field, columnIndices } = A;
    this.A = A;
    this.rule = rule;
    this.row = new WorkingRow(n, field);
    this.lower = new GrowingRows(n, field, columnIndices.length);
    this.upper = new GrowingRows(n, field, columnIndices.length);
    this.inverseDiagonal = new Float64Array(widthOf(field) * n);
    this.allowance = new Allowance(rule.dropTolerance, (rule.maxEntries ?? Infinity) - n, n);
    this.reach = new Float64Array(n);
    this.rowAt = new Int32Array(n);
    this.columnAt = new Int32Array(n);
    this.stepOf = new Int32Array(n).fill(-1);
    this.diagonalOf = naturalOrder(n);
    this.ownerOf = this.diagonalOf.slice();
    this.chosen = new Int32Array(n);
  }

  /** Makes row i the next row of the factors, unless it has no pivot and may wait. */
  take(i: number, mayWait: boolean): "done" | "dependent" | "overflow" {
    const { row, A } = this;
    row.clear();
    row.add(A, A.rowPointers[i], A.rowPointers[i + 1], 1, 0);
    row.re[i] *= 1 + (this.rule.shift ?? 0);
    row.im[i] *= 1 + (this.rule.shift ?? 0);
    let size = 0;
    let upperOriginals = 0;
    for (let k = 0; k < row.count; k++) {
      size = Math.max(size, row.size(row.columns[k]));
      if (this.stepOf[row.columns[k]] < 0) upperOriginals++;
    }
    if (size > 0) this.rowSize = size;
    const cutoff = this.allowance.tolerance * size;

    this.eliminate(cutoff);
    let column = this.choosePivot(i);
    let [re, im] = [row.re[column], row.im[column]];
    let most = Math.max(0, upperOriginals + (this.rule.upperFill ?? Infinity) - 1);
    if (row.size(column) <= NEGLIGIBLE * Math.max(size, this.largestTerm())) {
      // The mirror of a dependent row is a dependent column, which can be given up at once.
      const mirror = mayWait ? this.rule.mirrors?.[i] : this.diagonalOf[i];
      if (mirror === undefined || this.stepOf[mirror] >= 0) return "dependent";
      if (this.rule.pivotTolerance > 0) most = 0;
      [column, re, im] = [mirror, this.rowSize, 0];
      this.replacedPivots++;
    }
    invert(this.inverseDiagonal, this.steps, re, im, widthOf(A.field));
    this.reach[this.steps] = Math.max(
      1,
      this.store(column, cutoff, most) / (Math.abs(re) + Math.abs(im)),
    );
    this.record(i, column);
    const sizes = this.lower.total + this.upper.total + 1 / (Math.abs(re) + Math.abs(im));
    return Number.isFinite(sizes + re + im) ? "done" : "overflow";
  }

  /** Subtracts the finished rows of U in the order of their steps. */
  private eliminate(cutoff: number): void {
    const { row, upper, stepOf, pending, chosen } = this;
    const originals = row.count;
    let fillLeft = this.rule.lowerFill ?? Infinity;
    this.lowerCount = 0;
    for (let seen = 0; ;) {
      for (; seen < row.count; seen++) {
        const j = row.columns[seen];
        if (stepOf[j] >= 0 && (seen < originals || fillLeft-- > 0)) pending.push(stepOf[j], j);
      }
      if (pending.size === 0) return;
      const j = pending.pop();
      const step = stepOf[j];
      if (row.size(j) <= cutoff) continue;
      chosen[this.lowerCount++] = j;
      row.add(upper, upper.rowPointers[step], upper.rowPointers[step + 1], -row.re[j], -row.im[j]);
    }
  }

  /** The largest number that elimination subtracted from the working row. */
  private largestTerm(): number {
    let largest = 0;
    for (let k = 0; k < this.lowerCount; k++) {
      const j = this.chosen[k];
      largest = Math.max(largest, this.row.size(j) * this.reach[this.stepOf[j]]);
    }
    return largest;
  }

  private choosePivot(i: number): number {
    const { row } = this;
    const diagonal = this.diagonalOf[i];
    let best = diagonal;
    for (let k = 0; k < row.count; k++) {
      const j = row.columns[k];
      if (this.stepOf[j] < 0 && row.size(j) > row.size(best)) best = j;
    }
    return row.size(diagonal) >= this.rule.pivotTolerance * row.size(best) ? diagonal : best;
  }

  /** Appends the working row to L and U, without its pivot and what is dropped. Returns its largest size in U. */
  private store(pivot: number, cutoff: number, mostInUpper: number): number {
    const { row, lower, upper, stepOf, chosen, inverseDiagonal, steps } = this;
    const candidates = chosen.subarray(this.lowerCount);
    let count = 0;
    for (let k = 0; k < row.count; k++) {
      const j = row.columns[k];
      if (stepOf[j] < 0 && j !== pivot && !(row.size(j) <= cutoff)) candidates[count++] = j;
    }
    count = this.lowerCount + row.keepLargest(candidates, count, mostInUpper);
    const granted = this.allowance.grant(count, lower.count + upper.count, this.A.rows - steps);
    count = row.keepLargest(chosen, count, granted);

    const isComplex = this.A.field === "complex";
    let largest = 0;
    for (let k = 0; k < count; k++) {
      const j = chosen[k];
      if (stepOf[j] < 0) largest = Math.max(largest, row.size(j));
      const step = stepOf[j] < 0 ? steps : stepOf[j];
      const re = inverseDiagonal[isComplex ? 2 * step : step];
      const im = isComplex ? inverseDiagonal[2 * step + 1] : 0;
      (step < steps ? lower : upper).push(j, row, j, re, im);
    }
    lower.rowPointers[steps + 1] = lower.count;
    upper.rowPointers[steps + 1] = upper.count;
    return largest;
  }

  /** The row whose diagonal became the pivot gets that of row i in exchange. */
  private record(i: number, column: number): void {
    const { diagonalOf, ownerOf } = this;
    diagonalOf[ownerOf[column]] = diagonalOf[i];
    ownerOf[diagonalOf[i]] = ownerOf[column];
    this.rowAt[this.steps] = i;
    this.columnAt[this.steps] = column;
    this.stepOf[column] = this.steps++;
  }

  *finish(): Work<Outcome> {
    const { rowAt, columnAt, stepOf, inverseDiagonal, replacedPivots } = this;
    for (const { columnIndices, count } of [this.lower, this.upper]) {
      yield* inParts(PHASE, count, count, (from, to) => {
        for (let k = from; k < to; k++) columnIndices[k] = stepOf[columnIndices[k]];
      });
    }
    const lower = yield* sortRows(yield* this.lower.toCsr());
    const upper = yield* sortRows(yield* this.upper.toCsr());
    const scale = new Float64Array(rowAt.length).fill(1);
    const arranged = rowAt.every((i, step) => i === step && columnAt[step] === step)
      ? undefined
      : { rows: { order: rowAt, scale }, columns: { order: columnAt, scale } };
    return { factors: { lower, inverseDiagonal, upper, arranged }, replacedPivots };
  }
}

/**
 * An LU factorization that drops small entries and exchanges columns. A row that has no pivot waits
 * until the end, where it takes a column that no other row needs. A complete factorization of a
 * singular matrix then still solves consistent systems.
 */
export function* luByThreshold(A: CsrData, rule: LuRule): Work<Outcome> {
  yield { phase: PHASE, share: 0 };
  const elimination = new RowElimination(A, rule);
  const waiting: number[] = [];
  for (let k = 0; k < A.rows + waiting.length; k++) {
    const row = k < A.rows ? k : waiting[k - A.rows];
    const outcome = elimination.take(row, k < A.rows && rule.pivotTolerance > 0);
    if (outcome === "overflow") return { failedRow: row };
    if (outcome === "dependent") waiting.push(row);
    if (elimination.row.needsPause()) yield { phase: PHASE, share: elimination.steps / A.rows };
  }
  return yield* elimination.finish();
}
