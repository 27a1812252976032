import { jsBackend, KrylovError, withArena } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { imaginaryPart, realPart } from "../complex.js";
import type { Complex, Scalar } from "../complex.js";
import {
  checkLine,
  checkNumbers,
  checkOutput,
  checkPlace,
  checkScalar,
  checkVector,
} from "../operator/checks.js";
import { asOperator } from "../operator/input.js";
import { asymmetryError, checkEntries, findAsymmetry } from "../operator/inspect.js";
import { widthOf } from "../operator/types.js";
import type { CsrData, Field, LinearOperator, MatrixLike, Product } from "../operator/types.js";
import { VectorSpace } from "../space/vector-space.js";
import type { Columns } from "../spectral/result.js";
import { checkShape, nonzerosOf } from "./compress.js";
import { entriesOfCopy, isDenseData, jsonOf } from "./copies.js";
import type { MatrixData } from "./copies.js";
import { attachColumns } from "./dense-product.js";
import { applyToColumns, checkFactors, isVector, timesVector } from "./multiply.js";
import { INSPECT, showMatrix } from "./show.js";

/** The entries of a dense matrix, as a caller has them. */
export interface DenseInput {
  readonly rows: number;
  readonly cols: number;
  /** In the given `order`; interleaved (re, im) if `field` is `"complex"`. */
  readonly values: ArrayLike<number>;
  readonly field?: Field;
  /** `"columns"`, the default, is column after column. `"rows"` is row after row, as in NumPy. */
  readonly order?: "columns" | "rows";
}

function checkSize(rows: number, cols: number, field: Field): void {
  checkShape(rows, cols, field);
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
    if (!(ArrayBuffer.isView(values) && values.length >= widthOf(field) * rows * cols)) {
      const message =
        "Make a DenseMatrix with DenseMatrix.fromArray(rows), .zeros(rows, cols) or .from({ rows, cols, values }).";
      throw new KrylovError("invalid-argument", message);
    }
    this.rows = rows;
    this.cols = cols;
    this.field = field;
    this.values = values;
  }

  /** Takes over the array of values, with no copy, and no check of the numbers. */
  static adopt(input: DenseInput & { readonly values: Float64Array }): DenseMatrix {
    const { rows, cols, field = "real", values, order } = input ?? {};
    if (order !== undefined || !(values instanceof Float64Array)) return DenseMatrix.from(input);
    checkShape(rows, cols, field);
    return new DenseMatrix(rows, cols, field, values);
  }

  /** A matrix of zeros. */
  static zeros(rows: number, cols: number, field: Field = "real"): DenseMatrix {
    checkSize(rows, cols, field);
    return new DenseMatrix(rows, cols, field, new Float64Array(widthOf(field) * rows * cols));
  }

  /** Ones on the diagonal, and zeros elsewhere. */
  static identity(rows: number, cols: number = rows, field: Field = "real"): DenseMatrix {
    const I = DenseMatrix.zeros(rows, cols, field);
    for (let i = 0; i < Math.min(rows, cols); i++) I.values[widthOf(field) * (i + i * rows)] = 1;
    return I;
  }

  /**
   * Copies entries that lie in one flat array.
   *
   * @example
   * DenseMatrix.from({ rows: 2, cols: 3, values: [1, 2, 3, 4, 5, 6], order: "rows" });
   */
  static from(input: DenseInput): DenseMatrix {
    if (Array.isArray(input)) return DenseMatrix.fromArray(input);
    const { rows, cols, values, field = "real", order = "columns" } = input ?? {};
    checkSize(rows, cols, field);
    if ("columnIndices" in input || "rowIndices" in input)
      return DenseMatrix.fromCsr(entriesOfCopy(input) as CsrData);
    if (order !== "columns" && order !== "rows") {
      const message = 'order must be "columns" or "rows".';
      throw new KrylovError("invalid-argument", message, { argument: "order" });
    }
    checkVector(values, "values", rows * cols, field);
    if (order === "columns") return new DenseMatrix(rows, cols, field, new Float64Array(values));
    return new DenseMatrix(rows, cols, field, transposed(values, cols, rows, widthOf(field)));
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
    const checked = Object(entries).rowPointers ? entriesOfCopy(entries) : undefined;
    if (!checked) {
      const message = "fromCsr takes compressed rows. For another matrix A, pass toCsrMatrix(A).";
      throw new KrylovError("invalid-argument", message, { argument: "entries" });
    }
    const { rows, cols, field, rowPointers, columnIndices, values } = checked;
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
    checkScalar(value, "value");
    if (this.field === "complex") this.values[at + 1] = imaginaryPart(value);
    else if (Math.abs(imaginaryPart(value)) > 0) {
      const message = "A real matrix cannot hold a complex entry.";
      throw new KrylovError("invalid-argument", message, { row: i, column: j });
    }
    this.values[at] = realPart(value);
  }

  /** A copy of column j, counted from 0. */
  column(j: number): Float64Array<ArrayBuffer> {
    checkLine("column", j, this.cols);
    const length = widthOf(this.field) * this.rows;
    return this.values.slice(j * length, (j + 1) * length);
  }

  /** A copy of row i, counted from 0. */
  row(i: number): Float64Array<ArrayBuffer> {
    checkLine("row", i, this.rows);
    const width = widthOf(this.field);
    const row = new Float64Array(width * this.cols);
    for (let j = 0; j < this.cols; j++) {
      for (let c = 0; c < width; c++)
        row[width * j + c] = this.values[width * (i + j * this.rows) + c];
    }
    return row;
  }

  /** A copy. */
  clone(): DenseMatrix {
    return new DenseMatrix(this.rows, this.cols, this.field, this.values.slice());
  }

  /** Aᵀ, as a new matrix. */
  transpose(): DenseMatrix {
    const { rows, cols, field, values } = this;
    return new DenseMatrix(cols, rows, field, transposed(values, rows, cols, widthOf(field)));
  }

  /** Aᴴ, as a new matrix. */
  adjoint(): DenseMatrix {
    const H = this.transpose();
    if (H.field === "real") return H;
    for (let k = 1; k < H.values.length; k += 2) H.values[k] = 0 - H.values[k];
    return H;
  }

  /** A·x, as a new vector. */
  multiply(x: ArrayLike<number>): Float64Array<ArrayBuffer>;
  /** A·B, as a new dense matrix. B may be sparse. */
  multiply(B: MatrixLike): DenseMatrix;
  multiply(factor: ArrayLike<number> | MatrixLike): Float64Array | DenseMatrix {
    if (isVector(factor)) return timesVector(this, factor);
    const B = denseFactor(factor) ?? asOperator(factor, "B");
    checkFactors(this, B);
    if (B instanceof DenseMatrix) return timesDense(this, B);
    // A·B = (Bᴴ·Aᴴ)ᴴ takes one product with B for each row of A.
    if (B.toCsr) checkEntries(B.toCsr(), "B");
    return timesDense(B, this.adjoint(), true).adjoint();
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
    return nonzerosOf(this.rows, this.cols, this.field, this.values);
  }

  /** The rows. Those of a complex matrix are interleaved (re, im). */
  toArray(): number[][] {
    const T = this.transpose();
    return Array.from({ length: this.rows }, (_, i) => Array.from(T.column(i)));
  }

  /** The fields, with `values` as an array. Every call takes the parsed object back. */
  toJSON(): MatrixData {
    return jsonOf(this) as MatrixData;
  }

  /** The shape and a table of the entries; of a large matrix, its corners. */
  toString(): string {
    return showMatrix("DenseMatrix", this, (i, j) => this.getComplex(i, j));
  }

  private [INSPECT](): string {
    return this.toString();
  }

  private applyPlainly(x: ArrayLike<number>, y: Float64Array, adjoint: boolean): void {
    checkNumbers(x, "x", adjoint ? this.rows : this.cols, this.field);
    checkOutput(y, "y", adjoint ? this.cols : this.rows, this.field);
    withArena((arena) => this.attach(arena, adjoint).apply(new Float64Array(x), y), jsBackend());
  }

  private position(i: number, j: number): number {
    checkPlace(this, i, j);
    return widthOf(this.field) * (i + j * this.rows);
  }
}

/** The transpose of a matrix that is stored column after column, in tiles that stay in the cache. */
function transposed(
  values: ArrayLike<number>,
  rows: number,
  cols: number,
  width: number,
): Float64Array {
  const TILE = 32;
  const result = new Float64Array(width * rows * cols);
  for (let first = 0; first < cols; first += TILE) {
    const last = Math.min(first + TILE, cols);
    for (let i = 0; i < rows; i++) {
      for (let j = first; j < last; j++) {
        const to = width * (j + i * cols);
        const from = width * (i + j * rows);
        result[to] = values[from];
        if (width === 2) result[to + 1] = values[from + 1];
      }
    }
  }
  return result;
}

/** B as a `DenseMatrix`, if it is one, a copy of one or an array of rows. */
export function denseFactor(B: unknown): DenseMatrix | undefined {
  if (B instanceof DenseMatrix) return B;
  if (Array.isArray(B)) return DenseMatrix.fromArray(B);
  return isDenseData(B) ? DenseMatrix.from(B) : undefined;
}

/** A·X, or Aᴴ·X, for factors whose sizes agree. */
export function timesDense(
  A: LinearOperator,
  X: DenseMatrix,
  adjoint: boolean = false,
): DenseMatrix {
  const field = A.field === "complex" ? "complex" : X.field;
  const Y = DenseMatrix.zeros(adjoint ? A.cols : A.rows, X.cols, field);
  applyToColumns(A, adjoint, X, Y);
  return Y;
}

/** A matrix that has lost its methods, as a `DenseMatrix`, for reading by columns. Any other value as it is. */
export function withColumns<T>(value: T): T | DenseMatrix {
  const { column, values, field } = Object(value);
  return !column && values && field ? DenseMatrix.from(value as DenseInput) : value;
}
