import { KrylovError } from "@krylov/core";
import type { CsrData, Field, LinearOperator } from "@krylov/core";
import { checkLength, checkVector, csrFromRows, csrOperator, widthOf } from "@krylov/core/internal";
import { canonicalize, checkCount, checkIndices, compressedCopy, groupByRow } from "./compress.js";
import { checkField } from "./entries.js";

/** Compressed rows as a caller has them: in any order within a row, and with duplicates. */
export interface CsrInput {
  readonly rows: number;
  readonly cols: number;
  readonly rowPointers: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  /** Interleaved (re, im) if `field` is `"complex"`. */
  readonly values: ArrayLike<number>;
  readonly field?: Field;
}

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
    this.rows = data.rows;
    this.cols = data.cols;
    this.field = data.field;
    this.rowPointers = data.rowPointers;
    this.columnIndices = data.columnIndices;
    this.values = data.values;
  }

  /** Takes over arrays whose rows are already sorted and free of duplicates, with no copy or check. */
  static adopt(data: CsrData): CsrMatrix {
    return new CsrMatrix(data);
  }

  /** Copies compressed rows. Duplicates add up. */
  static from(input: CsrInput): CsrMatrix {
    const { rows, cols, rowPointers, columnIndices, values, field = "real" } = input ?? {};
    checkCount(rows, "rows");
    checkCount(cols, "cols");
    checkField(field);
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
    checkCount(rows, "rows");
    checkCount(cols, "cols");
    checkField(field);
    checkLength(i, "i", i?.length);
    checkLength(j, "j", i.length);
    checkIndices(i, "i", rows);
    checkIndices(j, "j", cols);
    checkVector(v, "v", i.length, field);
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

  /** Writes A·x into y. */
  apply(x: ArrayLike<number>, y: Float64Array): void {
    checkLength(x, "x", this.cols, this.field);
    checkLength(y, "y", this.rows, this.field);
    csrOperator(this).apply(distinct(x, y), y);
  }

  /** Writes Aᴴ·x into y. */
  applyAdjoint(x: ArrayLike<number>, y: Float64Array): void {
    checkLength(x, "x", this.rows, this.field);
    checkLength(y, "y", this.cols, this.field);
    csrOperator(this).applyAdjoint?.(distinct(x, y), y);
  }

  toCsr(): this {
    return this;
  }

  /** The dense rows. Those of a complex matrix are interleaved (re, im). */
  toArray(): number[][] {
    const width = widthOf(this.field);
    return Array.from({ length: this.rows }, (_, i) => {
      const row = new Array<number>(width * this.cols).fill(0);
      for (let k = this.rowPointers[i]; k < this.rowPointers[i + 1]; k++) {
        for (let c = 0; c < width; c++)
          row[width * this.columnIndices[k] + c] = this.values[width * k + c];
      }
      return row;
    });
  }
}

function distinct(x: ArrayLike<number>, y: Float64Array): Float64Array {
  return x instanceof Float64Array && x !== y ? x : new Float64Array(x);
}
