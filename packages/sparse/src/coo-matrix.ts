import type { Field, MatrixLike } from "@krylov/core";
import { checkTriplets, rowIndicesOf } from "@krylov/core/internal";
import { CsrMatrix } from "./csr-matrix.js";
import { checkedEntries } from "./entries.js";
import { StoredMatrix } from "./stored-matrix.js";

/** Entries with their coordinates, counted from 0: in any order, and with duplicates. */
export interface CooInput {
  readonly rows: number;
  readonly cols: number;
  readonly rowIndices: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  /** Interleaved (re, im) if `field` is `"complex"`. */
  readonly values: ArrayLike<number>;
  readonly field?: Field;
}

/**
 * A sparse matrix as a list of entries, kept in the order given. Duplicates add up.
 *
 * @example
 * const A = CooMatrix.from({ rows: 2, cols: 2, rowIndices: [1, 0], columnIndices: [1, 0], values: [3, 4] });
 */
export class CooMatrix extends StoredMatrix {
  readonly rowIndices: Int32Array;
  readonly columnIndices: Int32Array;

  private constructor(input: CooInput) {
    const { rows, cols, rowIndices, columnIndices, values, field = "real" } = input ?? {};
    const names = ["rowIndices", "columnIndices", "values"];
    checkTriplets({ rows, cols, field }, [rowIndices, columnIndices, values], names);
    super(rows, cols, field, new Float64Array(values));
    this.rowIndices = new Int32Array(rowIndices);
    this.columnIndices = new Int32Array(columnIndices);
  }

  /** Copies a list of entries. */
  static from(input: CooInput): CooMatrix {
    return new CooMatrix(input);
  }

  /** Copies any matrix that has entries, row after row. */
  static fromMatrix(A: MatrixLike): CooMatrix {
    const entries = checkedEntries(A, "CooMatrix.fromMatrix");
    return new CooMatrix({ ...entries, rowIndices: rowIndicesOf(entries) });
  }

  /** A copy. */
  clone(): CooMatrix {
    return new CooMatrix(this);
  }

  /** The shape and a table of the entries; of a large matrix, its corners. */
  override toString(): string {
    return this.toCsr().toString().replace("CsrMatrix", "CooMatrix");
  }

  toCsr(): CsrMatrix {
    const { rows, cols, rowIndices, columnIndices, values, field } = this;
    return CsrMatrix.fromTriplets(rows, cols, rowIndices, columnIndices, values, field);
  }
}
