// Whether a table is a dense matrix, triplets or the edges of a graph.
import type { TableOptions } from "../csv/options.js";
import { MOST_COUNT } from "../source.js";
import { Kind } from "./cells.js";
import type { Table } from "./table.js";

/** The names that we write may state the range of the indices, as in row_1_to_5. */
const ROW_NAME = /^(?:i|r|rows?|row.?(?:index|idx|ind|id)|row_1_to_\d+)$/i;
const COLUMN_NAME = /^(?:j|c|col(?:umn)?s?|col(?:umn)?.?(?:index|idx|ind|id)|col_1_to_\d+)$/i;
const FROM_NAME = /^(?:(?:from|source|src)(?:.?(?:node|vertex))?(?:.?id)?|(?:node|vertex).?[1a])$/i;
const TO_NAME =
  /^(?:(?:to|target|dst|dest|destination)(?:.?(?:node|vertex))?(?:.?id)?|(?:node|vertex).?[2b])$/i;
const IMAGINARY_NAME = /^(?:value.?)?im(?:ag(?:inary)?)?(?:.?part)?$/i;

export const isIndex = (value: number): boolean =>
  Number.isInteger(value) && value >= 0 && value <= MOST_COUNT;

/** Where a header names the two ends of an edge. */
export function namedEnds(names: readonly string[]): number[] | undefined {
  const ends = [FROM_NAME, TO_NAME].map((pattern) => names.findIndex((name) => pattern.test(name)));
  return ends.includes(-1) ? undefined : ends;
}

/** Where a header names the row and the column of an entry. */
export function namedIndices(names: readonly string[]): number[] | undefined {
  const places = [ROW_NAME, COLUMN_NAME].map((pattern) =>
    names.findIndex((name) => pattern.test(name)),
  );
  // Single letters count only in the usual order, since a, b, c, … name any columns.
  const isUsual = places[0] === 0 && places[1] === 1;
  return places.every((k) => k >= 0 && (isUsual || names[k].length > 1)) ? places : undefined;
}

/** The columns of an edge list, where a first column of text holds nodes and not labels. */
export function edgeColumns(table: Table): readonly number[] {
  return table.labelsAreGuessed && !table.options.columns ? [0, ...table.columns] : table.columns;
}

function everyRow(table: Table, test: (row: number) => boolean): boolean {
  for (let row = 0; row < table.rows; row++) if (!test(row)) return false;
  return true;
}

function holdsIndices(table: Table, column: number): boolean {
  if (table.census.count(column, Kind.unmarked, Kind.spelled) < table.rows) return false;
  return everyRow(
    table,
    (row) => isIndex(table.number(row, column)) && table.imaginary === undefined,
  );
}

/** The least and greatest number in a column, from row `first` on. */
export function extent(table: Table, column: number, first: number): [number, number] {
  let [least, greatest] = [Infinity, -1];
  for (let row = first; row < table.rows; row++) {
    const value = table.number(row, column);
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return [least, greatest];
}

/** Whether the first row is "rows cols entries", as in Matrix Market without its banner. */
export function hasSizeLine(table: Table, [i, j, value]: readonly number[]): boolean {
  const fits = (row: number): boolean =>
    table.number(row, i) <= table.number(0, i) && table.number(row, j) <= table.number(0, j);
  return table.rows > 2 && table.number(0, value) === table.rows - 1 && everyRow(table, fits);
}

/** Whether two columns are unmistakably places in a square sparse matrix: they cover it, and none repeats. */
function coversSquare(table: Table, columns: readonly number[]): boolean {
  const first = hasSizeLine(table, columns) ? 1 : 0;
  const [i, j] = columns;
  const [least, greatest] = extent(table, i, first);
  const order = greatest - least + 1;
  if (least > 1 || order < 2 || table.rows - first <= Math.max(3, order)) return false;
  if (String(extent(table, j, first)) !== String([least, greatest])) return false;
  const seen = new Uint8Array(order);
  const places = new Float64Array(table.rows - first);
  for (let row = first; row < table.rows; row++) {
    const [r, c] = [table.number(row, i) - least, table.number(row, j) - least];
    seen[r] |= 1;
    seen[c] |= 2;
    places[row - first] = r * order + c;
  }
  return (
    seen.every((both) => both === 3) && places.sort().every((place, k) => place !== places[k - 1])
  );
}

function isEdgeList(table: Table): boolean {
  const columns = edgeColumns(table);
  const ends = namedEnds(columns.map((column) => table.name(column)))?.map((k) => columns[k]);
  if (ends)
    return ends.every((c) => table.census.isText(c)) || ends.every((c) => holdsIndices(table, c));
  return columns.length === 3 && table.rows > 0 && /^\{.*\}$/.test(table.text(0, columns[2]));
}

/** The layout by the options, else by the header, else by the cells. */
export function findLayout(
  table: Table,
  options: TableOptions,
): NonNullable<TableOptions["layout"]> {
  const { columns, shape, sheet } = table;
  if (options.layout) return options.layout;
  const names = columns.map((column) => table.name(column));
  const isTriplet = columns.length < 4 || (columns.length === 4 && IMAGINARY_NAME.test(names[3]));
  if (isTriplet && namedIndices(names)) return "triplets";
  if (options.symmetric || isEdgeList(table)) return "edges";
  if (columns.length !== 3 && columns.length !== 4) return "dense";
  if ((options.indexBase ?? options.rows ?? options.cols) !== undefined) return "triplets";
  const hasTextLabels = table.labelColumn !== undefined && table.census.isText(table.labelColumn);
  if (columns.length === 4 || table.isNamed || hasTextLabels || options.columns) return "dense";
  if (!shape.delimiter || (table.source.vector && table.rows === 1)) return "dense";
  // Indices are spelled alike, so "1.0,2,5" is a row of numbers. That is how we write one.
  const [first, second] = columns.map((column) => sheet.kind(shape.rows[0], column));
  if (first === Kind.point && second === Kind.unmarked) return "dense";
  if (!holdsIndices(table, columns[0]) || !holdsIndices(table, columns[1])) return "dense";
  // Triplets of a vector have one column index. Anything else is several vectors.
  const [least, greatest] = extent(table, columns[1], 0);
  if (table.source.vector && least !== greatest) return "dense";
  if (coversSquare(table, columns)) return "triplets";
  const message = `these three columns may be a dense table or "row col value" triplets. Set the option "layout" to "dense", "triplets" or "edges".`;
  throw table.rowError(0, message);
}
