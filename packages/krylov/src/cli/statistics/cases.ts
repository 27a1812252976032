// The rows of a table that an analysis can use, and its columns as numbers.
import { KrylovError } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import type { Table } from "@krylov/io/internal";
import { counted } from "../format.js";

export const missingOption: OptionSpecs = {
  dropMissing: {
    type: "boolean",
    summary: "Leave out the rows that lack a value in a column that is used",
  },
};

/** The kernels hold 4 GiB, which must take the data and a factorization of it. */
const MOST_ENTRIES = 2e8;

/** The rows that have a value in all of some columns. Without `dropMissing`, any other row is an error. */
export function completeRows(
  table: Table,
  columns: readonly number[],
  dropMissing: boolean,
): number[] {
  const rows: number[] = [];
  for (let row = 0; row < table.rows; row++) {
    const gap = columns.find((column) => table.isMissing(row, column));
    if (gap === undefined) rows.push(row);
    else if (!dropMissing)
      throw table.error(row, gap, "the value is missing. --drop-missing leaves out such rows.");
  }
  if (rows.length === 0)
    throw table.source.error("every row lacks a value in some column. --drop leaves out a column.");
  return rows;
}

export function describeDropped(table: Table, rows: readonly number[]): string[] {
  const count = table.rows - rows.length;
  return count > 0 ? [`${counted(count, "row")} with a missing value left out`] : [];
}

export function denseZeros(rows: number, cols: number): DenseMatrix {
  if (rows * cols <= MOST_ENTRIES) return DenseMatrix.zeros(rows, cols);
  const message = `${rows} rows of ${cols} columns are too many to hold. Choose fewer with --columns or --drop.`;
  throw new KrylovError("limit-exceeded", message);
}

/** Writes the numbers of a column into `out`. */
export function readColumn(
  table: Table,
  column: number,
  rows: readonly number[],
  out: Float64Array,
): Float64Array {
  rows.forEach((row, k) => {
    out[k] = table.number(row, column);
    if (table.imaginary !== undefined) throw table.error(row, column, "expected a real number.");
  });
  return out;
}

/** Column j of a real matrix, as a view. */
export const columnView = ({ values, rows }: DenseMatrix, j: number): Float64Array =>
  values.subarray(j * rows, (j + 1) * rows);
