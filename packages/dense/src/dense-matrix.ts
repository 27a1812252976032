import { complex, KrylovError, VectorSpace, withArena } from "@krylov/core";
import type {
  Arena,
  Columns,
  Complex,
  CsrData,
  Field,
  LinearOperator,
  Product,
  Scalar,
} from "@krylov/core";
import {
  asymmetryError,
  checkEntries,
  checkLength,
  checkVector,
  findAsymmetry,
  widthOf,
} from "@krylov/core/internal";
import { jsBackend } from "@krylov/kernels";
import { attachColumns } from "./product.js";

/** The entries of a dense matrix, as a caller has them. */
export interface DenseInput {
  readonly rows: number;
  readonly cols: number;
  /** Column after column; interleaved (re, im) if `field` is `"complex"`. */
  readonly values: ArrayLike<number>;
  readonly field?: Field;
}

function checkShape(rows: number, cols: number, field: Field): void {
  for (const [argument, count] of [
    ["rows", rows],
    ["cols", cols],
  ] as const) {
    if (Number.isInteger(count) && count >= 0) continue;
    const message = `${argument} must be a whole number from 0 up, not ${count}.`;
    throw new KrylovError("invalid-argument", message, { argument });
  }
  if (field !== "real" && field !== "complex") {
    const message = 'field must be "real" or "complex".';
    throw new KrylovError("invalid-argument", message, { argument: "field" });
  }
  if (rows * cols * widthOf(field) >= 2 ** 31) {
    throw new KrylovError("limit-exceeded", `A ${rows}×${cols} matrix is too large to be dense.`);
  }
}

/**
 * A matrix that stores every entry, column after column. `values` may be edited between solves.
 *
 * @example
 * const A = DenseMatrix.fromArray([[4, -1], [-1, 3]]);
 * A.column(1); // Float64Array [-1, 3]
 */
export class DenseMatrix implements LinearOperator, Columns {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  /** Entry (i, j) is at i + j·rows; in a complex matrix, its two parts are at twice that. */
  readonly values: Float64Array;

  private constructor(rows: number, cols: number, field: Field, values: Float64Array) {
    this.rows = rows;
    this.cols = cols;
    this.field = field;
    this.values = values;
  }

  /** Takes over the array of values, with no copy or check. */
  static adopt(input: DenseInput & { readonly values: Float64Array }): DenseMatrix {
    return new DenseMatrix(input.rows, input.cols, input.field ?? "real", input.values);
  }

  /** A matrix of zeros. */
  static zeros(rows: number, cols: number, field: Field = "real"): DenseMatrix {
    checkShape(rows, cols, field);
    return new DenseMatrix(rows, cols, field, new Float64Array(widthOf(field) * rows * cols));
  }

  /** Ones on the diagonal, and zeros elsewhere. */
  static identity(rows: number, cols: number = rows, field: Field = "real"): DenseMatrix {
    const I = DenseMatrix.zeros(rows, cols, field);
    for (let i = 0; i < Math.min(rows, cols); i++) I.values[widthOf(field) * (i + i * rows)] = 1;
    return I;
  }

  /** Copies entries that are given column after column. */
  static from(input: DenseInput): DenseMatrix {
    const { rows, cols, values, field = "real" } = input ?? {};
    checkShape(rows, cols, field);
    checkVector(values, "values", rows * cols, field);
    return new DenseMatrix(rows, cols, field, new Float64Array(values));
  }

  /** Copies an array of rows. Those of a complex matrix are interleaved (re, im). */
  static fromArray(array: readonly ArrayLike<number>[], field: Field = "real"): DenseMatrix {
    return DenseMatrix.fromVectors(array, "array", field).transpose();
  }

  /** Copies vectors, side by side. */
  static fromColumns(columns: readonly ArrayLike<number>[], field: Field = "real"): DenseMatrix {
    return DenseMatrix.fromVectors(columns, "columns", field);
  }

  /** Copies a sparse matrix in compressed rows, such as a `CsrMatrix`. */
  static fromCsr(entries: CsrData): DenseMatrix {
    checkEntries(entries);
    const { rows, cols, field, rowPointers, columnIndices, values } = entries;
    const A = DenseMatrix.zeros(rows, cols, field);
    const width = widthOf(field);
    for (let i = 0; i < rows; i++) {
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        const at = width * (i + columnIndices[k] * rows);
        for (let c = 0; c < width; c++) A.values[at + c] = values[width * k + c];
      }
    }
    return A;
  }

  private static fromVectors(
    vectors: readonly ArrayLike<number>[],
    name: string,
    field: Field,
  ): DenseMatrix {
    if (!Array.isArray(vectors)) {
      const message = `${name} must be an array of arrays of numbers.`;
      throw new KrylovError("invalid-argument", message, { argument: name });
    }
    const size = Math.ceil((vectors[0]?.length ?? 0) / widthOf(field));
    const A = DenseMatrix.zeros(size, vectors.length, field);
    for (let j = 0; j < A.cols; j++) {
      const vector: unknown = vectors[j];
      checkVector(vector, `${name}[${j}]`, size, field);
      A.values.set(vector, j * vector.length);
    }
    return A;
  }

  /** Entry (i, j), counted from 0; of a complex matrix, its real part. */
  get(i: number, j: number): number {
    return this.values[this.position(i, j)];
  }

  /** Entry (i, j) with its imaginary part. */
  getComplex(i: number, j: number): Complex {
    const at = this.position(i, j);
    return { re: this.values[at], im: this.field === "complex" ? this.values[at + 1] : 0 };
  }

  /** Changes entry (i, j). */
  set(i: number, j: number, value: Scalar): void {
    const at = this.position(i, j);
    if (this.field === "complex") this.values[at + 1] = complex.im(value);
    else if (Math.abs(complex.im(value)) > 0) {
      const message = "A real matrix cannot hold a complex entry.";
      throw new KrylovError("invalid-argument", message, { row: i, column: j });
    }
    this.values[at] = complex.re(value);
  }

  /** A copy of column j, counted from 0. */
  column(j: number): Float64Array {
    if (!(Number.isInteger(j) && j >= 0 && j < this.cols)) {
      const message = `There is no column ${j} of ${this.cols}.`;
      throw new KrylovError("index-out-of-range", message, { column: j });
    }
    const length = widthOf(this.field) * this.rows;
    return this.values.slice(j * length, (j + 1) * length);
  }

  /** A copy. */
  clone(): DenseMatrix {
    return new DenseMatrix(this.rows, this.cols, this.field, this.values.slice());
  }

  /** Aᵀ, as a new matrix. */
  transpose(): DenseMatrix {
    const { rows, cols, values } = this;
    const width = widthOf(this.field);
    const T = DenseMatrix.zeros(cols, rows, this.field);
    for (let j = 0, from = 0; j < cols; j++) {
      for (let i = 0; i < rows; i++) {
        for (let c = 0; c < width; c++) T.values[width * (j + i * cols) + c] = values[from++];
      }
    }
    return T;
  }

  /** Aᴴ, as a new matrix. */
  adjoint(): DenseMatrix {
    const H = this.transpose();
    if (H.field === "real") return H;
    for (let k = 1; k < H.values.length; k += 2) H.values[k] = 0 - H.values[k];
    return H;
  }

  /** A·B, as a new matrix. */
  multiply(B: DenseMatrix): DenseMatrix {
    if (B?.rows !== this.cols || B.field !== this.field) {
      const message = `B must be a ${this.field} dense matrix with ${this.cols} rows.`;
      throw new KrylovError("size-mismatch", message, { argument: "B" });
    }
    const C = DenseMatrix.zeros(this.rows, B.cols, this.field);
    const width = widthOf(this.field);
    withArena((arena) => {
      const product = this.attach(arena, false);
      const [x, y] = [arena.float64(width * B.rows), arena.float64(width * C.rows)];
      for (let j = 0; j < B.cols; j++) {
        x.set(B.values.subarray(j * x.length, (j + 1) * x.length));
        product.apply(x, y);
        C.values.set(y, j * y.length);
      }
    });
    return C;
  }

  /** Writes A·x into y. */
  apply(x: ArrayLike<number>, y: Float64Array): void {
    this.applyPlainly(x, y, false);
  }

  /** Writes Aᴴ·x into y. */
  applyAdjoint(x: ArrayLike<number>, y: Float64Array): void {
    this.applyPlainly(x, y, true);
  }

  attach(arena: Arena, adjoint: boolean): Product {
    return attachColumns(arena, this, adjoint);
  }

  inspect(symmetricFor?: string): number {
    const { values } = this;
    const norm = withArena((arena) =>
      new VectorSpace(arena, values.length).norm(arena.hold(values)),
    );
    if (!Number.isFinite(norm)) checkEntries(this.toCsr());
    if (symmetricFor !== undefined) {
      const entries = this.toCsr();
      const asymmetry = findAsymmetry(entries);
      if (asymmetry) throw asymmetryError(entries, asymmetry, symmetricFor);
    }
    return Math.min(norm, Number.MAX_VALUE);
  }

  /** The nonzeros, in compressed rows. */
  toCsr(): CsrData {
    const { rows, cols, field } = this;
    const width = widthOf(field);
    const { values } = this.transpose();
    const rowPointers = new Int32Array(rows + 1);
    const columns = new Int32Array(rows * cols);
    let count = 0;
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++, at += width) {
        if (values[at] === 0 && values[at + width - 1] === 0) continue;
        for (let c = 0; c < width; c++) values[width * count + c] = values[at + c];
        columns[count++] = j;
      }
      rowPointers[i + 1] = count;
    }
    const columnIndices = columns.subarray(0, count);
    return {
      rows,
      cols,
      field,
      rowPointers,
      columnIndices,
      values: values.subarray(0, width * count),
    };
  }

  /** The rows. Those of a complex matrix are interleaved (re, im). */
  toArray(): number[][] {
    const T = this.transpose();
    return Array.from({ length: this.rows }, (_, i) => Array.from(T.column(i)));
  }

  private applyPlainly(x: ArrayLike<number>, y: Float64Array, adjoint: boolean): void {
    checkLength(x, "x", adjoint ? this.rows : this.cols, this.field);
    checkLength(y, "y", adjoint ? this.cols : this.rows, this.field);
    withArena((arena) => this.attach(arena, adjoint).apply(new Float64Array(x), y), jsBackend());
  }

  private position(i: number, j: number): number {
    if (i >>> 0 === i && j >>> 0 === j && i < this.rows && j < this.cols) {
      return widthOf(this.field) * (i + j * this.rows);
    }
    const message = `A ${this.rows}×${this.cols} matrix has no entry (${i}, ${j}).`;
    throw new KrylovError("index-out-of-range", message, { row: i, column: j });
  }
}
