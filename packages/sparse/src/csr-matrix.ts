import { KrylovError } from "@krylov/core";
import type { Complex, CsrData, Field, LinearOperator, MatrixData, MatrixLike } from "@krylov/core";
import {
  canonicalize,
  checkEntries,
  checkFactors,
  checkLine,
  checkNumbers,
  checkOutput,
  checkPlace,
  checkShape,
  checkTriplets,
  compressedCopy,
  csrFromRows,
  csrOperator,
  denseFactor,
  findEntry,
  groupByRow,
  INSPECT,
  isVector,
  jsonOf,
  showMatrix,
  timesDense,
  timesVector,
  transposeEntries,
  widthOf,
} from "@krylov/core/internal";
import type { CsrInput, DenseMatrix } from "@krylov/core/internal";
import { checkedEntries, copyAs, multiplyEntries } from "./entries.js";

export type { CsrInput };

/**
 * A sparse matrix in compressed rows, each sorted by column. `values` may be edited between solves.
 *
 * @example
 * const A = CsrMatrix.fromTriplets(2, 2, [0, 1, 1], [0, 0, 1], [4, -1, 3]);
 */
export class CsrMatrix implements LinearOperator, CsrData {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
  /** Interleaved (re, im) if the matrix is complex. */
  readonly values: Float64Array;

  private constructor(data: CsrData) {
    if (!hasTypedArrays(data)) {
      const message =
        "Make a CsrMatrix with CsrMatrix.fromArray(rows), .fromTriplets(rows, cols, i, j, v) or a MatrixBuilder.";
      throw new KrylovError("invalid-argument", message);
    }
    this.rows = data.rows;
    this.cols = data.cols;
    this.field = data.field ?? "real";
    this.rowPointers = data.rowPointers;
    this.columnIndices = data.columnIndices;
    this.values = data.values;
  }

  /** Takes over arrays whose rows are already sorted and free of duplicates, with no copy or check. */
  static adopt(data: CsrData): CsrMatrix {
    return hasTypedArrays(data) ? new CsrMatrix(data) : CsrMatrix.from(data);
  }

  /** Copies compressed rows. Duplicates add up. */
  static from(input: CsrInput): CsrMatrix {
    if (Array.isArray(input)) return CsrMatrix.fromArray(input);
    const { rows, cols, rowPointers, columnIndices, values, field = "real" } = input ?? {};
    checkShape(rows, cols, field);
    const given = { rows, cols, field, rowPointers, columnIndices, values };
    return new CsrMatrix(compressedCopy(given, "rowPointers", "columnIndices"));
  }

  /** Builds a matrix from the entries v[k] at (i[k], j[k]), counted from 0. Duplicates add up. */
  static fromTriplets(
    rows: number,
    cols: number,
    i: ArrayLike<number>,
    j: ArrayLike<number>,
    v: ArrayLike<number>,
    field: Field = "real",
  ): CsrMatrix {
    checkTriplets({ rows, cols, field }, [i, j, v], ["i", "j", "v"]);
    return new CsrMatrix(canonicalize(groupByRow(rows, cols, field, i, j, v)));
  }

  /** Stores the nonzeros of an array of rows. */
  static fromArray(array: readonly ArrayLike<number>[]): CsrMatrix {
    if (!Array.isArray(array)) {
      throw new KrylovError("invalid-argument", "fromArray takes an array of rows.", {
        argument: "array",
      });
    }
    return new CsrMatrix(csrFromRows(array));
  }

  /** The number of stored entries. */
  get nnz(): number {
    return this.columnIndices.length;
  }

  /** Entry (i, j), counted from 0; of a complex matrix, its real part. */
  get(i: number, j: number): number {
    return this.getComplex(i, j).re;
  }

  /** Entry (i, j) with its imaginary part. */
  getComplex(i: number, j: number): Complex {
    checkPlace(this, i, j);
    return this.stored(i, j) ?? { re: 0, im: 0 };
  }

  /** Row i with its zeros, counted from 0. */
  row(i: number): Float64Array<ArrayBuffer> {
    checkLine("row", i, this.rows);
    const width = widthOf(this.field);
    const row = new Float64Array(width * this.cols);
    for (let k = this.rowPointers[i]; k < this.rowPointers[i + 1]; k++) {
      for (let c = 0; c < width; c++)
        row[width * this.columnIndices[k] + c] = this.values[width * k + c];
    }
    return row;
  }

  /** Column j with its zeros, counted from 0. It searches every row. */
  column(j: number): Float64Array<ArrayBuffer> {
    checkLine("column", j, this.cols);
    const width = widthOf(this.field);
    const column = new Float64Array(width * this.rows);
    for (let i = 0; i < this.rows; i++) {
      const k = findEntry(this, i, j);
      for (let c = 0; k >= 0 && c < width; c++) column[width * i + c] = this.values[width * k + c];
    }
    return column;
  }

  /** A copy. */
  clone(): CsrMatrix {
    return new CsrMatrix(copyAs(this));
  }

  /** Aᵀ, as a new matrix. */
  transpose(): CsrMatrix {
    return new CsrMatrix(transposeEntries(this));
  }

  /** Aᴴ, as a new matrix. */
  adjoint(): CsrMatrix {
    const H = this.transpose();
    if (H.field === "real") return H;
    for (let k = 1; k < H.values.length; k += 2) H.values[k] = 0 - H.values[k];
    return H;
  }

  /** A·x, as a new vector. */
  multiply(x: ArrayLike<number>): Float64Array<ArrayBuffer>;
  /** A·B for a dense B, as a new dense matrix. */
  multiply(B: DenseMatrix | readonly ArrayLike<number>[]): DenseMatrix;
  /** A·B for a sparse B, as a new sparse matrix. Entries that cancel stay as stored zeros. */
  multiply(B: MatrixLike): CsrMatrix;
  multiply(factor: ArrayLike<number> | MatrixLike): Float64Array | DenseMatrix | CsrMatrix {
    if (isVector(factor)) return timesVector(this, factor);
    checkEntries(this);
    const B = denseFactor(factor) ?? checkedEntries(factor, "multiply", "B");
    checkFactors(this, B);
    return "rowPointers" in B ? new CsrMatrix(multiplyEntries(this, B)) : timesDense(this, B);
  }

  /** Writes A·x into y. */
  apply(x: ArrayLike<number>, y: Float64Array): void {
    checkNumbers(x, "x", this.cols, this.field);
    checkOutput(y, "y", this.rows, this.field);
    csrOperator(this).apply(distinct(x, y), y);
  }

  /** Writes Aᴴ·x into y. */
  applyAdjoint(x: ArrayLike<number>, y: Float64Array): void {
    checkNumbers(x, "x", this.rows, this.field);
    checkOutput(y, "y", this.cols, this.field);
    csrOperator(this).applyAdjoint?.(distinct(x, y), y);
  }

  toCsr(): this {
    return this;
  }

  /** The dense rows. Those of a complex matrix are interleaved (re, im). */
  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => Array.from(this.row(i)));
  }

  /** The fields, as arrays. Every call takes the parsed object back. */
  toJSON(): MatrixData {
    return jsonOf(this) as MatrixData;
  }

  /** The shape and a table of the entries; of a large matrix, its corners. */
  toString(): string {
    return showMatrix("CsrMatrix", this, (i, j) => this.stored(i, j));
  }

  private [INSPECT](): string {
    return this.toString();
  }

  private stored(i: number, j: number): Complex | undefined {
    const k = findEntry(this, i, j);
    if (k < 0) return undefined;
    if (this.field === "real") return { re: this.values[k], im: 0 };
    return { re: this.values[2 * k], im: this.values[2 * k + 1] };
  }
}

function hasTypedArrays(data: CsrData): boolean {
  const { isView } = ArrayBuffer;
  return isView(data?.rowPointers) && isView(data.columnIndices) && isView(data.values);
}

function distinct(x: ArrayLike<number>, y: Float64Array): Float64Array {
  return x instanceof Float64Array && x !== y ? x : new Float64Array(x);
}
