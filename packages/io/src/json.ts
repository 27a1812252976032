import { defineFile } from "@krylov/core";
import type { CsrData, FileContents, FileEntry, FileSource } from "@krylov/core";
import { checkFinite, fromCompressed } from "./binary.js";
import { inOnePiece } from "./bytes.js";
import { tableOptions } from "./csv/options.js";
import type { TableOptions } from "./csv/options.js";
import { fromFull } from "./dense-rows.js";
import { Kind } from "./table/cells.js";
import { isIndex } from "./table/layout.js";
import { interpret } from "./table/matrix.js";
import { Sheet } from "./table/sheet.js";
import { Table } from "./table/table.js";
import { decodeText } from "./text/encoding.js";
import { LINE_BREAK } from "./text/lines.js";
import { readVariables, variableOptions } from "./variables.js";
import type { Variable, VariableOptions } from "./variables.js";

type JsonObject = Record<string, unknown>;

/** Rows of cells. With `labels`, each row's label comes before its cells. */
interface Rows {
  readonly rows: readonly unknown[];
  readonly names?: readonly string[];
  readonly labels?: readonly unknown[];
  readonly note?: string;
}

/** A text becomes one string and then a tree of objects, both of which engines limit. */
const MOST_BYTES = 1 << 28;
const START =
  /^\s*(?:\{\s*"|\[\s*(?:[[{"\]]|(?:-?\d[\d.eE+-]*|null|true|false|NaN)\s*(?:,|\]\s*$)))/;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isRows = (value: unknown): value is unknown[] =>
  Array.isArray(value) && typeof value[0] === "object" && value[0] !== null;

/** One value, or one on each line. */
function parseJson(source: FileSource, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      const lines = text.split(LINE_BREAK).filter((line) => line.trim() !== "");
      return lines.map((line) => JSON.parse(line));
    } catch {
      throw source.error(`this is not valid JSON: ${(error as Error).message.slice(0, 120)}`);
    }
  }
}

function fromRecords(source: FileSource, records: readonly unknown[], labels?: string[]): Rows {
  const keys = new Set<string>();
  for (const record of records)
    for (const key of Object.keys(isObject(record) ? record : {})) keys.add(key);
  const names = [...keys];
  source.checkSize(0, 0, records.length * names.length);
  const cellsOf = (record: JsonObject): unknown[] =>
    names.map((name) => (Object.hasOwn(record, name) ? record[name] : null));
  return {
    names,
    labels,
    rows: records.map((record) => (isObject(record) ? cellsOf(record) : undefined)),
  };
}

/** The rows of an array, or of an object in one of the orientations that pandas writes. */
function findRows(source: FileSource, value: unknown): Rows | undefined {
  if (Array.isArray(value)) {
    if (isObject(value[0])) return fromRecords(source, value);
    if (!Array.isArray(value[0])) return { rows: value.map((cell) => [cell]) };
    const isHeader =
      value.length > 1 &&
      value[0].every((cell) => typeof cell === "string" && Number.isNaN(Number(cell)));
    const hasNumbers = Array.isArray(value[1]) && value[1].some((cell) => typeof cell === "number");
    return isHeader && hasNumbers ? { names: value[0], rows: value.slice(1) } : { rows: value };
  }
  if (!isObject(value)) return undefined;
  const { columns, index, data } = value;
  if (Array.isArray(columns) && Array.isArray(data))
    return {
      names: columns.map(textOf),
      labels: Array.isArray(index) ? index : undefined,
      rows: data,
    };
  const [names, members] = [Object.keys(value), Object.values(value)];
  if (members.length > 0 && members.every(isObject)) {
    const inner = fromRecords(source, members, names);
    const isCount = (keys: readonly string[] = []): boolean =>
      keys.every((key) => /^\d+$/.test(key));
    if (isCount(names) && !isCount(inner.names)) return { ...inner, note: "each member is a row" };
    const rows = (inner.names ?? []).map((_, row) =>
      inner.rows.map((column) => (column as unknown[])[row]),
    );
    return { names, labels: inner.names, rows, note: "each member is a column" };
  }
  if (members.length === 0 || !members.every((member) => Array.isArray(member) && !isRows(member)))
    return undefined;
  const lists = members as unknown[][];
  const length = lists.reduce((most, list) => Math.max(most, list.length), 0);
  source.checkSize(0, 0, length * lists.length);
  return { names, rows: Array.from({ length }, (_, row) => lists.map((list) => list[row])) };
}

function textOf(cell: unknown): string {
  if (cell === null || cell === undefined) return "";
  return typeof cell === "object" ? (Array.isArray(cell) ? "[…]" : "{…}") : String(cell).trim();
}

function toTable(
  source: FileSource,
  { rows, names, labels, note }: Rows,
  options: TableOptions,
): Table {
  const sheet = new Sheet();
  const count = names?.length ?? (Array.isArray(rows[0]) ? rows[0].length : 0);
  const width = count + (labels ? 1 : 0);
  if (count === 0) throw source.error("expected numbers, but the JSON has none.");
  rows.forEach((row, r) => {
    if (!Array.isArray(row) || row.length !== count) {
      const found = Array.isArray(row) ? row.length : "another kind of value";
      throw source.error(
        `row ${r + 1} of the JSON: expected ${count} cells as in the first, found ${found}.`,
      );
    }
    sheet.addRecord(sheet.cells, width, r + 1);
    sheet.reserve(sheet.cells + width);
    for (const cell of labels ? [labels[r], ...row] : row) {
      const k = sheet.cells++;
      if (typeof cell !== "number" || !Number.isFinite(cell)) sheet.setText(k, textOf(cell));
      else
        [sheet.values[k], sheet.kinds[k]] = [
          cell,
          Number.isInteger(cell) ? Kind.unmarked : Kind.point,
        ];
    }
  });
  const shape = {
    rows: Int32Array.from(rows.keys()),
    width,
    names: names && (labels ? ["", ...names] : names),
    labelled: labels !== undefined,
    notes: note ? [note] : [],
  };
  // R's jsonlite keeps row names under this key.
  const own = names?.includes("_row") ? { labels: "_row" } : {};
  return new Table(source, sheet, shape, { ...options, ...(options.labels === undefined && own) });
}

/** A `CsrMatrix` or `DenseMatrix` as `JSON.stringify` writes it. */
function fromMatrixObject(source: FileSource, value: unknown): CsrData | undefined {
  if (!isObject(value) || !value.values) return undefined;
  const { rows, cols } = value as { rows: number; cols: number };
  if (!isIndex(rows) || !isIndex(cols)) return undefined;
  const [values, pointers, indices] = [value.values, value.rowPointers, value.columnIndices].map(
    (list) =>
      Float64Array.from(Object.values(Object(list)), (item) =>
        typeof item === "number" ? item : NaN,
      ),
  );
  const field = value.field === "complex" ? "complex" : "real";
  checkFinite(source, values, '"values"');
  source.checkSize(rows, cols, value.rowPointers ? indices.length : rows * cols);
  if (value.rowPointers)
    return fromCompressed(source, rows, cols, { field, pointers, indices, values });
  if (values.length === (field === "complex" ? 2 : 1) * rows * cols)
    return fromFull(rows, cols, field, values, true);
  throw source.error(
    `expected the values of a ${rows}×${cols} matrix in the JSON, found ${values.length}.`,
  );
}

function parse(
  source: FileSource,
  value: unknown,
  options: TableOptions & VariableOptions,
): FileContents {
  const A = fromMatrixObject(source, value);
  if (A) return { A };
  const rows = options.variable === undefined ? findRows(source, value) : undefined;
  if (rows) return interpret(toTable(source, rows, options));

  // An object with arrays among its members, such as { A, b } or { data }.
  const plain = { ...source, table: undefined };
  const contents = new Map<CsrData, FileContents>();
  const variables = Object.entries(isObject(value) ? value : {}).flatMap(
    ([name, member]): Variable[] => {
      if (!Array.isArray(member)) return [];
      const isSide = /^(?:b|rhs)$/.test(name) && name !== options.variable;
      const load = (): CsrData => {
        const read = isSide
          ? parse(plain, member, {})
          : parse(source, member, { ...options, variable: undefined });
        contents.set(read.A, read);
        return read.A;
      };
      return [
        {
          name,
          rows: member.length,
          cols: isRows(member) ? Object.keys(member[0] as object).length : 1,
          load,
        },
      ];
    },
  );
  if (variables.length === 0)
    throw source.error("expected an array of rows or an object of columns in the JSON.");
  const chosen = readVariables(source, variables, options.variable);
  const own = contents.get(chosen.A);
  const B = chosen.B?.rows === chosen.A.rows ? chosen.B : undefined;
  return { ...own, A: chosen.A, B, notes: [...(chosen.notes ?? []), ...(own?.notes ?? [])] };
}

export const json: FileEntry = /* @__PURE__ */ defineFile<TableOptions & VariableOptions>({
  name: "json",
  summary: "JSON: an array of rows, of records or of numbers, an object of columns, or JSON Lines",
  advice: "For data from web services and from pandas' to_json.",
  supports: { complex: true },
  extensions: [".json", ".jsonl"],
  options: { ...tableOptions, ...variableOptions },
  detect: ({ text }) => START.test(text),
  read(source, options) {
    const parser = inOnePiece((bytes) =>
      parse(source, parseJson(source, decodeText(bytes)), options),
    );
    let size = 0;
    return {
      push(bytes) {
        if ((size += bytes.length) > MOST_BYTES)
          throw source.error(
            "JSON is read up to 256 MB. Save the data as CSV or .npz.",
            undefined,
            "limit-exceeded",
          );
        parser.push(bytes);
      },
      end: () => parser.end(),
    };
  },
});
