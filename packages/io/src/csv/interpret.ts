import type { CsrData, FileContents, FileSource } from "@krylov/core";
import { assemble } from "../assemble.js";
import type { FileLayout } from "../layout.js";
import { Triplets } from "../triplets.js";
import type { Table } from "./table.js";

const ROW_NAME = /^(i|r|rows?|row.?(index|idx|ind|id))$/i;
const COLUMN_NAME = /^(j|c|col(umn)?s?|col(umn)?.?(index|idx|ind|id))$/i;

const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0;

function everyRow(table: Table, test: (row: number) => boolean, first: number = 0): boolean {
  for (let row = first; row < table.rows; row++) if (!test(row)) return false;
  return true;
}

/** The least and greatest number in a column, from row `first` on. */
function extent(table: Table, column: number, first: number): [number, number] {
  let [least, greatest] = [Infinity, -1];
  for (let row = first; row < table.rows; row++) {
    least = Math.min(least, table.real(row, column));
    greatest = Math.max(greatest, table.real(row, column));
  }
  return [least, greatest];
}

/** Whether the first row is "rows cols entries", as in Matrix Market without its banner. */
function hasSizeLine(table: Table): boolean {
  const fits = (row: number): boolean =>
    [0, 1].every((c) => table.real(row, c) <= table.real(0, c));
  return (
    table.options.rows === undefined &&
    table.rows > 2 &&
    table.real(0, 2) === table.rows - 1 &&
    everyRow(table, fits)
  );
}

/** Whether two columns of whole numbers are unmistakably the places of a square sparse matrix. */
function coversSquare(table: Table): boolean {
  const first = hasSizeLine(table) ? 1 : 0;
  const [least, greatest] = extent(table, 0, first);
  const order = greatest - least + 1;
  if (least > 1 || table.rows - first <= Math.max(3, order)) return false;
  if (String(extent(table, 1, first)) !== String([least, greatest])) return false;
  return [0, 1].every((column) => {
    const seen = new Uint8Array(order);
    for (let row = first; row < table.rows; row++) seen[table.real(row, column) - least] = 1;
    return order > 1 && !seen.includes(0);
  });
}

/** The columns that a header calls row and column, if it has both. */
function namedIndices({ names, cols }: Table): number[] | undefined {
  const columns = [ROW_NAME, COLUMN_NAME].map((name) => names.findIndex((cell) => name.test(cell)));
  // Single letters count only in the usual order, since a, b, c, … name any columns.
  const isUsual = columns[0] === 0 && columns[1] === 1;
  const isNamed = (k: number): boolean => k >= 0 && k < cols && (isUsual || names[k].length > 1);
  return cols <= 4 && names.length <= 4 && columns.every(isNamed) ? columns : undefined;
}

function findLayout(source: FileSource, table: Table): FileLayout {
  const { cols, options } = table;
  if (options.layout) return options.layout;
  if (namedIndices(table)) return "triplets";
  if (cols !== 3 && cols !== 4) return "dense";
  if ((options.indexBase ?? options.rows ?? options.cols) !== undefined) return "triplets";
  if (cols === 4 || (source.vector && table.rows === 1)) return "dense";
  if (!everyRow(table, (row) => isIndex(table.real(row, 0)) && isIndex(table.real(row, 1))))
    return "dense";
  if (coversSquare(table)) return "triplets";
  const message = `these three columns may be a dense table or "row col value" triplets. Set the option "layout" to "dense" or "triplets".`;
  throw source.error(message, table.lineOf(0));
}

function fromTriplets(source: FileSource, table: Table): CsrData {
  const { cols: cells, options } = table;
  if (table.rows > 0 && (cells < 2 || cells > 4)) {
    throw source.error(`expected "row col value", found ${cells} cells.`, table.lineOf(0));
  }
  table.bringForward(...(namedIndices(table) ?? []));
  const first = cells === 3 && hasSizeLine(table) ? 1 : 0;
  const [[leastRow, lastRow], [leastColumn, lastColumn]] = [0, 1].map((c) =>
    extent(table, c, first),
  );
  const least = Math.min(leastRow, leastColumn);
  const base =
    options.indexBase ?? (least <= 0 ? 0 : least === 1 || table.rows === 0 ? 1 : undefined);
  if (base === undefined) {
    const message = `no index is 0 or 1, so they may count from either. Set the option "indexBase" to 0 or 1.`;
    throw source.error(message, table.lineOf(first));
  }
  const size = [options.rows, options.cols].map(
    (given, c) =>
      given ??
      (first ? table.real(0, c) : Math.max(0, Math.ceil([lastRow, lastColumn][c]) + 1 - base)),
  );

  const triplets = new Triplets(cells === 4 || table.isComplex ? "complex" : "real");
  const index = (row: number, c: number): number => {
    const value = table.real(row, c);
    if (isIndex(value - base) && value - base < size[c] && table.imaginary(row, c) === 0)
      return value - base;
    const message = `expected a ${c ? "column" : "row"} index from ${base} to ${size[c] - 1 + base}, found ${value}.`;
    throw source.error(message, table.lineOf(row), "index-out-of-range");
  };
  if (!size.every(isIndex))
    throw source.error("expected whole numbers as the size.", table.lineOf(0));
  source.checkSize(size[0], size[1], table.rows - first);
  for (let row = first; row < table.rows; row++) {
    const im = cells === 4 ? table.real(row, 3) : cells === 3 ? table.imaginary(row, 2) : 0;
    triplets.add(index(row, 0), index(row, 1), cells === 2 ? 1 : table.real(row, 2), im);
  }
  return assemble(source, triplets, { rows: size[0], cols: size[1] });
}

/** pandas heads unnamed columns 0, 1, 2, …, which looks like one more row. */
function mayStartWithHeader(table: Table): boolean {
  const { rows, cols, options } = table;
  if (options.header !== undefined || options.rows !== undefined || cols < 2 || rows < 3)
    return false;
  const columns = Array.from({ length: cols }, (_, column) => column);
  if (!columns.every((column) => table.real(0, column) === column) || table.names.length === cols)
    return false;
  const isWhole = (row: number): boolean =>
    columns.every((column) => Number.isInteger(table.real(row, column)));
  return rows === cols + 1 || (rows !== cols && cols > 2 && !everyRow(table, isWhole));
}

function fromDense(source: FileSource, table: Table): CsrData {
  const { rows = 0, cols = 0 } = table.rows > 0 ? table : table.options;
  if (table.rows === 0 && rows * cols > 0) throw table.noNumbers();
  if (mayStartWithHeader(table)) {
    const message = `this row may be numbers or a header that counts the columns. Set the option "header" to true or false.`;
    throw source.error(message, table.lineOf(0));
  }
  if (source.vector && cols === 2 && rows > 1 && table.delimiter === ",") {
    const message = `expected a vector, found two columns. If the comma marks decimals, set the option "decimal" to ",".`;
    throw source.error(message, table.lineOf(0));
  }
  source.checkSize(rows, cols, rows * cols);
  const triplets = new Triplets(table.isComplex ? "complex" : "real");
  for (let row = 0; row < table.rows; row++) {
    for (let c = 0; c < cols; c++)
      triplets.addNonzero(row, c, table.real(row, c), table.imaginary(row, c));
  }
  return assemble(source, triplets, { rows, cols });
}

/** The matrix that a table of numbers stands for. */
export function interpret(source: FileSource, table: Table): FileContents {
  if (table.rows === 0 && (table.options.rows ?? table.options.cols) === undefined)
    throw table.noNumbers();
  const build = findLayout(source, table) === "dense" ? fromDense : fromTriplets;
  return { A: build(source, table), title: table.title };
}
