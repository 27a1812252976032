import { KrylovError } from "@krylov/core";
import type { CsrData, Field, MatrixLike } from "@krylov/core";
import { checkShape, compressedCopy } from "@krylov/core/internal";
import { transpose } from "./convert.js";
import { CsrMatrix } from "./csr-matrix.js";
import { StoredMatrix } from "./stored-matrix.js";

/** Compressed columns as a caller has them: in any order within a column, and with duplicates. */
export interface CscInput {
  readonly rows: number;
  readonly cols: number;
  readonly columnPointers: ArrayLike<number>;
  readonly rowIndices: ArrayLike<number>;
  /** Interleaved (re, im) if `field` is `"complex"`. */
  readonly values: ArrayLike<number>;
  readonly field?: Field;
}

/**
 * A sparse matrix in compressed columns, each sorted by row.
 *
 * @example
 * const { columnPointers, rowIndices, values } = CscMatrix.fromMatrix([[4, 0], [-1, 3]]);
 */
export class CscMatrix extends StoredMatrix {
  readonly columnPointers: Int32Array;
  readonly rowIndices: Int32Array;

  /** The compressed rows of Aᵀ are the compressed columns of A. */
  private constructor(transposed: CsrData) {
    if (!ArrayBuffer.isView(transposed?.rowPointers) || !ArrayBuffer.isView(transposed.values)) {
      const message = "Make a CscMatrix with CscMatrix.from({ … }) or CscMatrix.fromMatrix(A).";
      throw new KrylovError("invalid-argument", message);
    }
    super(transposed.cols, transposed.rows, transposed.field, transposed.values);
    this.columnPointers = transposed.rowPointers;
    this.rowIndices = transposed.columnIndices;
  }

  /** Copies compressed columns. Duplicates add up. */
  static from(input: CscInput): CscMatrix {
    const { rows, cols, columnPointers, rowIndices, values, field = "real" } = input ?? {};
    checkShape(rows, cols, field);
    const transposed = {
      rows: cols,
      cols: rows,
      field,
      rowPointers: columnPointers,
      columnIndices: rowIndices,
      values,
    };
    return new CscMatrix(compressedCopy(transposed, "columnPointers", "rowIndices"));
  }

  /** Copies any matrix that has entries. */
  static fromMatrix(A: MatrixLike): CscMatrix {
    return new CscMatrix(transpose(A));
  }

  /** A copy. */
  clone(): CscMatrix {
    return CscMatrix.from(this);
  }

  /** The shape and a table of the entries; of a large matrix, its corners. */
  override toString(): string {
    return this.toCsr().toString().replace("CsrMatrix", "CscMatrix");
  }

  toCsr(): CsrMatrix {
    const { rows, cols, field, columnPointers, rowIndices, values } = this;
    return transpose(
      CsrMatrix.adopt({
        rows: cols,
        cols: rows,
        field,
        rowPointers: columnPointers,
        columnIndices: rowIndices,
        values,
      }),
    );
  }
}
