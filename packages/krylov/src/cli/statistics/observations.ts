import type { LinearOperator } from "@krylov/core";
import { describeLabels, listNames } from "@krylov/io/internal";
import type { Input } from "../input.js";
import { columnView, completeRows, denseZeros, describeDropped, readColumn } from "./cases.js";

/** Rows of measurements, for a PCA. */
export interface Observations {
  readonly A: LinearOperator;
  readonly names?: readonly string[];
  readonly labels?: readonly string[];
  readonly notes: readonly string[];
}

/** A matrix as it is, or the columns of a table that are numbers. Without labels, the first text column labels the rows. */
export function observationsOf(input: Input, dropMissing: boolean): Observations {
  const { table, notes = [] } = input;
  if (!table) return { A: input.A, names: input.columnNames, labels: input.rowLabels, notes };
  const columns = table.columns.filter((column) => !table.census.isText(column));
  const texts = table.columns.filter((column) => table.census.isText(column));
  if (columns.length === 0) throw table.source.error("no column holds numbers.");
  const marks = table.prepare(columns);
  const rows = completeRows(table, columns, dropMissing);
  const A = denseZeros(rows.length, columns.length);
  columns.forEach((column, j) => readColumn(table, column, rows, columnView(A, j)));

  const labelColumn: number | undefined = table.labelColumn ?? texts[0];
  // Once rows are left out, their numbers in the table are needed to tell which is which.
  const labels =
    labelColumn !== undefined
      ? rows.map((row) => table.text(row, labelColumn))
      : rows.length < table.rows
        ? rows.map((row) => String(row + 1))
        : undefined;
  const omitted =
    texts.length > 0
      ? [`text left out of the analysis: ${listNames(texts.map((column) => table.name(column)))}`]
      : [];
  return {
    A,
    names: columns.map((column) => table.name(column)),
    labels,
    notes: [
      ...notes,
      ...describeLabels(table),
      ...marks,
      ...omitted,
      ...describeDropped(table, rows),
    ],
  };
}
