import type { CsrData, FileContents } from "@krylov/core";
import { statedOptions } from "../csv/options.js";
import { DenseRows } from "../dense-rows.js";
import type { Contents } from "../pipeline.js";
import { quote, wantsTable } from "../source.js";
import { fromEdges, fromTriplets, hasComplex } from "./indexed.js";
import type { Settings } from "./indexed.js";
import { findLayout } from "./layout.js";
import type { Table } from "./table.js";

/** Whether lines such as 1,5 may each be one number. Nobody writes 1,-5 for one, and few write 1,0. */
function mayBeDecimals({ shape, sheet, options, rows }: Table): boolean {
  if (shape.width !== 2 || rows < 2 || shape.delimiter !== "," || shape.names) return false;
  if (options.decimal ?? options.delimiter ?? options.columns ?? options.drop) return false;
  const isDecimal = (record: number): boolean =>
    !Number.isNaN(sheet.whole(record, 0)) && sheet.whole(record, 1) >= 0;
  const zeros = shape.rows.filter((record) => sheet.whole(record, 1) === 0).length;
  return shape.rows.every(isDecimal) && 3 * zeros < rows;
}

/** The chosen columns of a table, all of which must be numbers. */
function denseEntries(table: Table, settings: Settings): CsrData {
  const { source, columns, census } = table;
  const { rows = 0, cols = 0 } =
    table.rows > 0 ? { rows: table.rows, cols: columns.length } : settings;
  if (table.rows === 0 && rows * cols > 0)
    throw source.error("expected numbers, but the file has none.");
  const text = columns.find((column) => census.isText(column));
  if (text !== undefined) {
    const advice = columns.every((column) => census.isText(column))
      ? ""
      : ' The column is text: leave it out with the option "drop", or name it in the option "labels".';
    throw table.error(0, text, `expected a number, found ${quote(table.text(0, text))}.${advice}`);
  }
  if (table.rows > 0 && cols === 0)
    throw source.error("the options leave no column.", undefined, "invalid-option");
  if (source.vector && mayBeDecimals(table)) {
    const message = `this may be two columns, or one whose comma marks decimals. Set the option "decimal" to "," for one, or to "." for two.`;
    throw table.rowError(0, message);
  }
  source.checkSize(rows, cols, rows * cols);
  const isComplex = settings.complex || columns.some((column) => hasComplex(table, column));
  const matrix = new DenseRows(rows, cols, isComplex ? "complex" : "real");
  for (let row = 0; row < table.rows; row++) {
    for (let c = 0; c < cols; c++) matrix.add(c, table.number(row, columns[c]), table.imaginary);
    matrix.endRow();
  }
  return matrix.finish();
}

function fromDense(table: Table, settings: Settings): FileContents {
  const A = denseEntries(table, settings);
  const hasNames = table.shape.names && A.cols === table.columns.length;
  return {
    A,
    columnNames: hasNames ? table.columns.map((column) => table.name(column)) : undefined,
    rowLabels: table.labels(),
    notes: ["a dense table", ...describeLabels(table)],
  };
}

/** The note on the labels. */
export function describeLabels(table: Table): string[] {
  const { labelColumn: column, shape } = table;
  if (column === undefined) return [];
  return [
    `column ${shape.names?.[column] ? quote(table.name(column)) : column + 1} labels the rows`,
  ];
}

/** The matrix that a table stands for, or the table itself for a caller who wants that. */
export function interpret(table: Table): Contents {
  const { source, shape, options, columns, census } = table;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings: Settings = {
    ...statedOptions(shape.comments ?? []),
    ...Object.fromEntries(given),
  };
  if (settings.layout === "edges" && !options.layout && shape.width > 4)
    settings.layout = undefined;
  const hasSize =
    (settings.rows ?? settings.cols) !== undefined || /_1_to_\d+$/.test(table.name(0));
  if (table.rows === 0 && !hasSize) {
    if (!shape.names) throw source.error("expected numbers, but the file has none.");
    throw source.error(
      `expected a number, found ${quote(shape.names[0])} and no rows below it.`,
      shape.delimiter ? table.sheet.line(table.sheet.records - 1) : undefined,
    );
  }
  const { title, gaps } = shape;
  const wanted = wantsTable(source);
  if (wanted === "always")
    return { A: new DenseRows(0, 0, "real").finish(), table, title, notes: shape.notes };

  const marks = table.prepare(columns.filter((column) => !census.isText(column)));
  const layout = findLayout(table, settings);
  if (wanted && layout === "dense")
    return { A: new DenseRows(0, 0, "real").finish(), table, title, notes: shape.notes };
  const build = { dense: fromDense, triplets: fromTriplets, edges: fromEdges }[layout];
  const contents = build(table, settings);
  const notes = [...(contents.notes ?? []), ...shape.notes, ...marks];
  return { ...contents, title, notes, ...(layout === "dense" && { gaps, isNamed: table.isNamed }) };
}
