import type { Complex, Field, LinearOperator, MatrixData, MatrixLike } from "@krylov/core";
import { INSPECT, jsonOf, widthOf } from "@krylov/core/internal";
import type { DenseMatrix } from "@krylov/core/internal";
import type { CsrMatrix } from "./csr-matrix.js";

/**
 * A format that does its work in compressed rows. A solver converts it once, but each call of
 * a method converts it anew: for many products or entries, keep the result of `toCsr()`.
 */
export abstract class StoredMatrix implements LinearOperator {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  /** Interleaved (re, im) if the matrix is complex. They may be edited between solves. */
  readonly values: Float64Array;

  protected constructor(rows: number, cols: number, field: Field, values: Float64Array) {
    this.rows = rows;
    this.cols = cols;
    this.field = field;
    this.values = values;
  }

  /** A copy in compressed rows. */
  abstract toCsr(): CsrMatrix;

  /** The number of stored entries. */
  get nnz(): number {
    return this.values.length / widthOf(this.field);
  }

  /** Writes A·x into y. */
  apply(x: ArrayLike<number>, y: Float64Array): void {
    this.toCsr().apply(x, y);
  }

  /** Writes Aᴴ·x into y. */
  applyAdjoint(x: ArrayLike<number>, y: Float64Array): void {
    this.toCsr().applyAdjoint(x, y);
  }

  /** A·x, as a new vector. */
  multiply(x: ArrayLike<number>): Float64Array<ArrayBuffer>;
  /** A·B for a dense B, as a new dense matrix. */
  multiply(B: DenseMatrix | readonly ArrayLike<number>[]): DenseMatrix;
  /** A·B for a sparse B, as a new matrix in compressed rows. */
  multiply(B: MatrixLike): CsrMatrix;
  multiply(factor: ArrayLike<number> | MatrixLike): Float64Array | DenseMatrix | CsrMatrix {
    return this.toCsr().multiply(factor as MatrixLike);
  }

  /** Entry (i, j), counted from 0; of a complex matrix, its real part. */
  get(i: number, j: number): number {
    return this.toCsr().get(i, j);
  }

  /** Entry (i, j) with its imaginary part. */
  getComplex(i: number, j: number): Complex {
    return this.toCsr().getComplex(i, j);
  }

  /** Row i with its zeros, counted from 0. */
  row(i: number): Float64Array<ArrayBuffer> {
    return this.toCsr().row(i);
  }

  /** Column j with its zeros, counted from 0. */
  column(j: number): Float64Array<ArrayBuffer> {
    return this.toCsr().column(j);
  }

  /** Aᵀ, as a new matrix in compressed rows. */
  transpose(): CsrMatrix {
    return this.toCsr().transpose();
  }

  /** The fields, as arrays. Every call takes the parsed object back. */
  toJSON(): MatrixData {
    return jsonOf(this) as MatrixData;
  }

  private [INSPECT](): string {
    return this.toString();
  }

  /** The dense rows. Those of a complex matrix are interleaved (re, im). */
  toArray(): number[][] {
    return this.toCsr().toArray();
  }
}
