import { withArena } from "@krylov/core";
import type { CsrData, Field } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { adjointCsr, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import { keepCsr } from "@krylov/kernels/triangular";

/** Stored entries, as a matrix or a {@link GrowingRows} holds them. */
type Entries = Pick<CsrData, "columnIndices" | "values">;

/** One row under elimination: dense values, and a list of the columns in use. */
export class WorkingRow {
  readonly re: Float64Array;
  /** All zeros for a real matrix. */
  readonly im: Float64Array;
  readonly columns: Int32Array;
  count = 0;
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
    this.count = 0;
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

  /**
   * Adds four real rows whose last `length` entries are in the same columns. Most of a complete
   * factorization is such work, and each column is then fetched once in place of four times.
   */
  addFour(rows: GrowingRows, which: Int32Array, factors: Float64Array, length: number): void {
    const { rowPointers, columnIndices, values } = rows;
    const { re, columns, listed } = this;
    const end = rowPointers[which[0] + 1];
    const second = (rowPointers[which[1] + 1] - end) | 0;
    const third = (rowPointers[which[2] + 1] - end) | 0;
    const fourth = (rowPointers[which[3] + 1] - end) | 0;
    const a = factors[0];
    const b = factors[1];
    const c = factors[2];
    const d = factors[3];
    let { count } = this;
    for (let k = end - length; k < end; k++) {
      const j = columnIndices[k];
      if (listed[j] === 0) listed[(columns[count++] = j)] = 1;
      const early = a * values[k] + b * values[(k + second) | 0];
      re[j] += early + (c * values[(k + third) | 0] + d * values[(k + fourth) | 0]);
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

  /** Exchanges two entries of a real matrix. */
  swap(k: number, m: number): void {
    const { columnIndices, values } = this;
    [columnIndices[k], columnIndices[m]] = [columnIndices[m], columnIndices[k]];
    [values[k], values[m]] = [values[m], values[k]];
  }

  private grow(): void {
    const { columnIndices, values } = this;
    (this.columnIndices = new Int32Array(2 * columnIndices.length)).set(columnIndices);
    (this.values = new Float64Array(2 * values.length)).set(values);
  }

  toCsr(): CsrData {
    const { field, rowPointers, count } = this;
    return {
      rows: rowPointers.length - 1,
      cols: rowPointers.length - 1,
      field,
      rowPointers,
      columnIndices: this.columnIndices.slice(0, count),
      values: this.values.slice(0, widthOf(field) * count),
    };
  }
}

/** The same matrix with each row sorted by column, which transposing twice does in linear time. */
export function sortRows(A: CsrData): CsrData {
  return withArena((arena) => {
    const staged = stageCsr(arena, A);
    const transposed = adjointCsr(arena, staged);
    releaseCsr(arena, staged);
    return keepCsr(adjointCsr(arena, transposed));
  });
}
