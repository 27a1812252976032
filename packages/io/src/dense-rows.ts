import type { CsrData, Field } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";

/** Collects a dense matrix row by row, as compressed rows. A plain zero stands for no entry. */
export class DenseRows {
  private readonly matrix: CsrData;
  private readonly isComplex: boolean;
  private count = 0;
  private row = 0;

  constructor(rows: number, cols: number, field: Field) {
    this.isComplex = field === "complex";
    this.matrix = {
      rows,
      cols,
      field,
      rowPointers: new Int32Array(rows + 1),
      columnIndices: new Int32Array(rows * cols),
      values: new Float64Array(widthOf(field) * rows * cols),
    };
  }

  add(column: number, re: number, im: number = 0): void {
    if (re === 0 && Object.is(re, 0) && Object.is(im, 0)) return;
    const { columnIndices, values } = this.matrix;
    const k = this.count++;
    columnIndices[k] = column;
    if (!this.isComplex) values[k] = re;
    else {
      values[2 * k] = re;
      values[2 * k + 1] = im;
    }
  }

  endRow(): void {
    this.matrix.rowPointers[++this.row] = this.count;
  }

  finish(): CsrData {
    const { matrix, count } = this;
    if (count === matrix.columnIndices.length) return matrix;
    const values = matrix.values.slice(0, widthOf(matrix.field) * count);
    return { ...matrix, columnIndices: matrix.columnIndices.slice(0, count), values };
  }
}

/** The nonzeros of a full array that is stored row by row or column by column, interleaved if complex. */
export function fromFull(
  rows: number,
  cols: number,
  field: Field,
  numbers: ArrayLike<number>,
  byColumns: boolean,
): CsrData {
  const matrix = new DenseRows(rows, cols, field);
  const width = widthOf(field);
  const [down, across] = byColumns ? [width, width * rows] : [width * cols, width];
  for (let row = 0; row < rows; row++) {
    for (let column = 0, k = row * down; column < cols; column++, k += across)
      matrix.add(column, numbers[k], width === 2 ? numbers[k + 1] : 0);
    matrix.endRow();
  }
  return matrix.finish();
}
