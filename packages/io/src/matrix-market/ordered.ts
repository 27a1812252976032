import { widthOf } from "@krylov/core";
import type { CsrData, Field } from "@krylov/core";
import { canonicalize } from "@krylov/sparse/internal";
import type { Triplets } from "../triplets.js";

/**
 * Entries that come row by row go straight to their final place. Touching fresh memory is the larger
 * part of reading, and this touches less than half as much as collecting triplets first.
 */
export class OrderedRows {
  private readonly matrix: CsrData;
  private row = 0;
  private count = 0;

  constructor(rows: number, cols: number, entries: number, field: Field) {
    const rowPointers = new Int32Array(rows + 1);
    const values = new Float64Array(widthOf(field) * entries);
    this.matrix = {
      rows,
      cols,
      field,
      rowPointers,
      columnIndices: new Int32Array(entries),
      values,
    };
  }

  /** Appends all the entries, or none if they go back to an earlier row. Without values, each is 1. */
  append(indices: Int32Array, values: Float64Array): boolean {
    const { rowPointers, columnIndices, values: out, field } = this.matrix;
    let { row, count } = this;
    for (let k = 0; k < indices.length; k += 2) {
      if (indices[k] < row) return false;
      while (row < indices[k]) rowPointers[++row] = count;
      columnIndices[count++] = indices[k + 1];
    }
    if (values.length === 0) out.fill(1, this.count, count);
    else out.set(values, widthOf(field) * this.count);
    this.row = row;
    this.count = count;
    return true;
  }

  /** Hands over what came before the order broke. */
  spill(into: Triplets): void {
    const { rowPointers, columnIndices, values } = this.matrix;
    const { width } = into;
    for (let k = 0, row = 0; k < this.count; k++) {
      while (row < this.row && rowPointers[row + 1] <= k) row++;
      into.add(row, columnIndices[k], values[width * k], values[width * k + width - 1]);
    }
  }

  /** The matrix, once all entries have come. */
  finish(): CsrData {
    this.matrix.rowPointers.fill(this.count, this.row + 1);
    return canonicalize(this.matrix);
  }
}
