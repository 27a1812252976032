import type { CsrData, Field } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts, PAUSE_WORK } from "@krylov/kernels/portable";
import { PHASE } from "./on-pattern.js";

/** Stored entries, as a matrix or a {@link GrowingRows} holds them. */
type Entries = Pick<CsrData, "columnIndices" | "values">;

/** One row under elimination: dense values, and a list of the columns in use. */
export class WorkingRow {
  readonly re: Float64Array;
  /** All zeros for a real matrix. */
  readonly im: Float64Array;
  readonly columns: Int32Array;
  count = 0;
  /** The operations since the last pause. */
  private effort = 0;
  private readonly listed: Uint8Array;
  private readonly isComplex: boolean;

  constructor(size: number, field: Field) {
    this.re = new Float64Array(size);
    this.im = new Float64Array(size);
    this.columns = new Int32Array(size);
    this.listed = new Uint8Array(size);
    this.isComplex = field === "complex";
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) {
      const j = this.columns[k];
      this.re[j] = this.im[j] = this.listed[j] = 0;
    }
    // Choosing, sorting and storing an entry takes several times as long as updating it.
    this.effort += 16 * (this.count + 1);
    this.count = 0;
  }

  /** Whether it is time for a pause, which the caller must then make. */
  needsPause(): boolean {
    if (this.effort < PAUSE_WORK) return false;
    this.effort = 0;
    return true;
  }

  /** |re| + |im| in column j. */
  size(j: number): number {
    return Math.abs(this.re[j]) + Math.abs(this.im[j]);
  }

  /** Adds a + i·b in column j. */
  addEntry(j: number, a: number, b: number): void {
    if (this.listed[j] === 0) this.listed[(this.columns[this.count++] = j)] = 1;
    this.re[j] += a;
    this.im[j] += b;
  }

  /** Adds (a + i·b) times the entries `from`…`to`. New columns join the end of the list. */
  add({ columnIndices, values }: Entries, from: number, to: number, a: number, b: number): void {
    const { re, im, columns, listed } = this;
    let { count } = this;
    this.effort += 8 + to - from;
    if (this.isComplex) {
      for (let k = from; k < to; k++) {
        const j = columnIndices[k];
        if (listed[j] === 0) listed[(columns[count++] = j)] = 1;
        re[j] += a * values[2 * k] - b * values[2 * k + 1];
        im[j] += a * values[2 * k + 1] + b * values[2 * k];
      }
    } else {
      for (let k = from; k < to; k++) {
        const j = columnIndices[k];
        if (listed[j] === 0) listed[(columns[count++] = j)] = 1;
        re[j] += a * values[k];
      }
    }
    this.count = count;
  }

  /** Moves the `most` largest of the first `count` columns in `chosen` to its front. */
  keepLargest(chosen: Int32Array, count: number, most: number): number {
    if (count <= most) return count;
    chosen.subarray(0, count).sort((i, j) => this.size(j) - this.size(i) || i - j);
    return most;
  }
}

/** A square matrix that is written row by row. */
export class GrowingRows {
  readonly rowPointers: Int32Array;
  columnIndices: Int32Array;
  values: Float64Array;
  count = 0;
  /** The sum of |re| + |im| over the entries, which shows an overflow. */
  total = 0;
  private readonly field: Field;

  constructor(size: number, field: Field, capacity: number) {
    this.rowPointers = new Int32Array(size + 1);
    this.columnIndices = new Int32Array(capacity + 1);
    this.values = new Float64Array(widthOf(field) * (capacity + 1));
    this.field = field;
  }

  /** Appends entry j of `row` times (a + i·b), under the given column. */
  push(column: number, row: WorkingRow, j: number, a: number, b: number): void {
    if (this.count === this.columnIndices.length) this.grow();
    const k = this.count++;
    const re = a * row.re[j] - b * row.im[j];
    const im = a * row.im[j] + b * row.re[j];
    this.columnIndices[k] = column;
    this.total += Math.abs(re) + Math.abs(im);
    if (this.field === "real") this.values[k] = re;
    else {
      this.values[2 * k] = re;
      this.values[2 * k + 1] = im;
    }
  }

  private grow(): void {
    const { columnIndices, values } = this;
    (this.columnIndices = new Int32Array(2 * columnIndices.length)).set(columnIndices);
    (this.values = new Float64Array(2 * values.length)).set(values);
  }

  /** A copy of exactly the entries. */
  *toCsr(): Work<CsrData> {
    const { field, rowPointers, count } = this;
    const width = widthOf(field);
    const [columnIndices, values] = [new Int32Array(count), new Float64Array(width * count)];
    yield* inParts(PHASE, count, 2 * values.length, (from, to) => {
      columnIndices.set(this.columnIndices.subarray(from, to), from);
      values.set(this.values.subarray(width * from, width * to), width * from);
    });
    const size = rowPointers.length - 1;
    return { rows: size, cols: size, field, rowPointers, columnIndices, values };
  }
}

/** Rows up to this length are sorted by insertion. */
const SHORT_ROW = 32;

/** Sorts each row of A by column, in place. */
export function* sortRows(A: CsrData): Work<CsrData> {
  const { rows, rowPointers, columnIndices, values } = A;
  const width = widthOf(A.field);
  const byColumn = new Float64Array(width * A.cols);
  yield* inParts(PHASE, rows, 8 * values.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const [start, end] = [rowPointers[i], rowPointers[i + 1]];
      const isShort = end - start <= SHORT_ROW;
      for (let k = start; k < end; k++) {
        const j = columnIndices[k];
        for (let c = 0; c < width; c++) byColumn[width * j + c] = values[width * k + c];
        let m = k;
        for (; isShort && m > start && columnIndices[m - 1] > j; m--)
          columnIndices[m] = columnIndices[m - 1];
        columnIndices[m] = j;
      }
      if (!isShort) columnIndices.subarray(start, end).sort();
      for (let k = start; k < end; k++) {
        for (let c = 0; c < width; c++)
          values[width * k + c] = byColumn[width * columnIndices[k] + c];
      }
    }
  });
  return A;
}
