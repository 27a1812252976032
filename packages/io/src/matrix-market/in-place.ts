import type { CsrData, Field } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { canonicalize } from "@krylov/sparse/internal";
import { reorder } from "./reorder.js";

/**
 * Collects a known number of entries in the arrays that the matrix will have, and orders them there.
 * Touching fresh memory costs more than parsing, and this touches half as much as triplets do.
 */
export class InPlaceRows {
  private readonly matrix: CsrData;
  /** The row of each entry. Not needed for as long as the rows come in order. */
  private rowIndices: Int32Array | undefined;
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

  /** Adds pairs (row, column) and their values. Without values, each is 1. */
  addAll(indices: Int32Array, values: Float64Array): void {
    const { columnIndices, values: out, field } = this.matrix;
    const first = this.count;
    const count = indices.length / 2;
    if (!this.rowIndices && !this.extendRows(indices)) this.rowIndices = this.listRows();
    const { rowIndices } = this;
    for (let k = 0; k < count; k++) {
      if (rowIndices) rowIndices[first + k] = indices[2 * k];
      columnIndices[first + k] = indices[2 * k + 1];
    }
    if (values.length === 0) out.fill(1, first, first + count);
    else out.set(values, widthOf(field) * first);
    this.count += count;
  }

  /** The matrix, once all entries have come. */
  finish(): CsrData {
    const { matrix, rowIndices } = this;
    if (rowIndices) return canonicalize(reorder(matrix, this.assignSlots(rowIndices)));
    matrix.rowPointers.fill(this.count, this.row + 1);
    return canonicalize(matrix);
  }

  /** Advances the row pointers over new entries, unless one goes back to an earlier row. */
  private extendRows(indices: Int32Array): boolean {
    const { rowPointers } = this.matrix;
    let { row } = this;
    for (let k = 0; k < indices.length; k += 2) {
      if (indices[k] < row) return false;
      while (row < indices[k]) rowPointers[++row] = this.count + k / 2;
    }
    this.row = row;
    return true;
  }

  private listRows(): Int32Array {
    const { rowPointers, columnIndices } = this.matrix;
    const rowIndices = new Int32Array(columnIndices.length);
    for (let row = 0; row <= this.row; row++) {
      rowIndices.fill(row, rowPointers[row], row < this.row ? rowPointers[row + 1] : this.count);
    }
    return rowIndices;
  }

  /** Sets the row pointers, and overwrites each entry's row with its place among all entries. */
  private assignSlots(rowIndices: Int32Array): Int32Array {
    const pointers = this.matrix.rowPointers.fill(0);
    for (let k = 0; k < rowIndices.length; k++) pointers[rowIndices[k]]++;
    for (let row = 1; row < pointers.length; row++) pointers[row] += pointers[row - 1];
    for (let k = rowIndices.length - 1; k >= 0; k--) rowIndices[k] = --pointers[rowIndices[k]];
    return rowIndices;
  }
}
