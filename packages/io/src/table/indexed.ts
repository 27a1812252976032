// Tables whose rows are single entries of a matrix: triplets, and the edges of a graph.
import type { FileContents } from "@krylov/core";
import { assemble } from "../assemble.js";
import type { TableOptions } from "../csv/options.js";
import { quote } from "../source.js";
import { parseNumber } from "../text/numbers.js";
import { Triplets } from "../triplets.js";
import { Kind } from "./cells.js";
import { edgeColumns, extent, hasSizeLine, isIndex, namedEnds, namedIndices } from "./layout.js";
import type { Table } from "./table.js";

/** The caller's options, with what the file's comments state. */
export type Settings = TableOptions & { complex?: boolean; nodes?: number };

/** The columns with those at `places` first. */
function reordered(columns: readonly number[], places: readonly number[] = []): number[] {
  return [...new Set([...places.map((k) => columns[k]), ...columns])];
}

function findBase(table: Table, least: number, first: number, given: number | undefined): number {
  if (given !== undefined) return given;
  if (least <= 1 || table.rows === 0) return least <= 0 ? 0 : 1;
  const message = `no index is 0 or 1, so they may count from either. Set the option "indexBase" to 0 or 1.`;
  throw table.rowError(first, message);
}

/** The index in a cell, counted from 0. */
function indexAt(
  table: Table,
  row: number,
  column: number,
  what: string,
  base: number,
  size: number,
): number {
  const value = table.number(row, column);
  if (isIndex(value - base) && value - base < size && !table.imaginary) return value - base;
  const message = `expected a ${what} index from ${base} to ${size - 1 + base}, found ${value}.`;
  throw table.error(row, column, message, "index-out-of-range");
}

/** Whether some cell of a column is spelled as a complex number. */
export function hasComplex(table: Table, column: number): boolean {
  if (table.census.count(column, Kind.spelled) === 0) return false;
  for (let row = 0; row < table.rows; row++) {
    if (
      table.sheet.kind(table.shape.rows[row], column) === Kind.spelled &&
      /[ij]\)?$/i.test(table.text(row, column)) &&
      /\d/.test(table.text(row, column))
    )
      return true;
  }
  return false;
}

export function fromTriplets(table: Table, settings: Settings): FileContents {
  const { source, rows: count } = table;
  const columns = reordered(table.columns, namedIndices(table.columns.map((c) => table.name(c))));
  if (count > 0 && (columns.length < 2 || columns.length > 4))
    throw table.rowError(0, `expected "row col value", found ${columns.length} cells.`);
  const [i, j, re, im] = columns;
  const stated = [i, j].map((column) => /_1_to_(\d+)$/.exec(table.name(column))?.[1]);
  const given = [settings.rows, settings.cols].map(
    (size, c) => size ?? (stated[c] ? Number(stated[c]) : undefined),
  );
  const mayHaveSize = columns.length === 3 && given[0] === undefined && !table.isNamed;
  const first = mayHaveSize && hasSizeLine(table, columns) ? 1 : 0;
  const extents = [i, j].map((column) => extent(table, column, first));
  const least = Math.min(extents[0][0], extents[1][0]);
  const base = findBase(table, least, first, settings.indexBase ?? (stated[0] ? 1 : undefined));
  let [rows, cols] = given.map(
    (size, c) =>
      size ??
      (first ? table.number(0, columns[c]) : Math.max(0, Math.ceil(extents[c][1]) + 1 - base)),
  );
  if (settings.symmetric) rows = cols = Math.max(rows, cols);
  source.checkSize(rows, cols, count - first);
  if (!isIndex(rows) || !isIndex(cols))
    throw table.rowError(0, "expected whole numbers as the size.");

  const isComplex =
    settings.complex ||
    im !== undefined ||
    (re !== undefined && (table.name(re) === "complex_value" || hasComplex(table, re)));
  const triplets = new Triplets(isComplex ? "complex" : "real");
  for (let row = first; row < count; row++) {
    const r = indexAt(table, row, i, "row", base, rows);
    const c = indexAt(table, row, j, "column", base, cols);
    const value = re === undefined ? 1 : table.number(row, re);
    triplets.add(r, c, value, im === undefined ? table.imaginary : table.number(row, im));
  }
  const symmetry = settings.symmetric ? "symmetric" : "general";
  return {
    A: assemble(source, triplets, { rows, cols, symmetry }),
    notes: [`triplets counted from ${base}`, ...(first ? ["the first row is the size"] : [])],
  };
}

/** The column of the weights, if the edges have any. */
function weightColumn(table: Table, others: readonly number[]): number | undefined {
  const named = others.find((column) => /^(?:weights?|value|w)$/i.test(table.name(column)));
  if (named !== undefined || others.length === 0) return named;
  if (others.length === 1 && !/time|date/i.test(table.name(others[0]))) return others[0];
  const message = `expected "from to" or "from to weight", but no further column is named as the weight. Choose two or three with the option "columns".`;
  throw table.rowError(0, message);
}

function weightAt(table: Table, row: number, column: number | undefined): number {
  if (column === undefined) return 1;
  const data = table.census.isText(column) ? table.text(row, column) : "";
  if (!/^\{.*\}$/.test(data)) {
    const weight = table.number(row, column);
    if (table.imaginary === undefined) return weight;
  } else {
    const weight = parseNumber(/'weight': *(?:np\.\w+\()?([^,})]*)/.exec(data)?.[1] ?? "1");
    if (Number.isFinite(weight)) return weight;
  }
  throw table.error(
    row,
    column,
    `expected a real weight, found ${quote(table.text(row, column))}.`,
  );
}

/** The adjacency matrix, which is square. Nodes with names are numbered as they first appear. */
export function fromEdges(table: Table, settings: Settings): FileContents {
  const { source, rows: count } = table;
  const all = edgeColumns(table);
  const [from, to, ...others] = reordered(all, namedEnds(all.map((c) => table.name(c))));
  if (to === undefined) throw table.rowError(0, `expected "from to" or "from to weight".`);
  const weights = weightColumn(table, others);
  const nodes = new Map<string, number>();
  const hasNames = table.census.isText(from) || table.census.isText(to);
  let [base, order] = [0, 0];
  if (!hasNames) {
    const extents = [from, to].flatMap((column) => extent(table, column, 0));
    const [least, greatest] = [Math.min(extents[0], extents[2]), Math.max(extents[1], extents[3])];
    base = findBase(table, least, 0, settings.indexBase);
    order =
      settings.rows ??
      settings.cols ??
      Math.max(settings.nodes ?? 0, Math.ceil(greatest) + 1 - base);
  }
  source.checkSize(order, order, count);
  const nodeAt = (row: number, column: number): number => {
    if (!hasNames) return indexAt(table, row, column, "node", base, order);
    const name = table.text(row, column);
    if (name === "") throw table.error(row, column, "expected a node, found nothing.");
    if (!nodes.has(name)) nodes.set(name, order++);
    return nodes.get(name) as number;
  };
  const triplets = new Triplets("real");
  for (let row = 0; row < count; row++)
    triplets.add(nodeAt(row, from), nodeAt(row, to), weightAt(table, row, weights));
  const names = hasNames ? [...nodes.keys()] : undefined;
  const symmetry = settings.symmetric ? "symmetric" : "general";
  return {
    A: assemble(source, triplets, { rows: order, cols: order, symmetry }),
    rowLabels: names,
    columnNames: names,
    notes: [
      `${settings.symmetric ? "undirected" : "directed"} edges between ${order} nodes${hasNames ? "" : ` counted from ${base}`}`,
      ...(weights === undefined ? [] : [`the weights are column ${quote(table.name(weights))}`]),
    ],
  };
}
