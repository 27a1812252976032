import type { Field, LinearOperator } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { CsrMatrix } from "./csr-matrix.js";

/**
 * A format that does its work in compressed rows. A solver converts it once, but each call of
 * `apply` converts it anew: for many products of your own, keep the result of `toCsr()`.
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

  /** The dense rows. Those of a complex matrix are interleaved (re, im). */
  toArray(): number[][] {
    return this.toCsr().toArray();
  }
}
