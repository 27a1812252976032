// Which records of a text are its title, header and rows. docs/tables.md states the same rules.
import type { FileSource, KrylovError } from "@krylov/core";
import { Kind, isNumber } from "../table/cells.js";
import { Census } from "../table/census.js";
import { AFTER_EMPTY, COMMENT } from "../table/sheet.js";
import type { Sheet } from "../table/sheet.js";
import type { Shape } from "../table/table.js";
import { findHeader, isNameOfLabels, namesInComment } from "./header.js";
import { hasQuotedLabels, namesByNumber } from "./body.js";
import type { Body } from "./body.js";
import type { CsvOptions } from "./options.js";
import type { Records } from "./records.js";

function recordsWhere(sheet: Sheet, test: (record: number) => boolean): Int32Array {
  const records = new Int32Array(sheet.records);
  let count = 0;
  for (let record = 0; record < sheet.records; record++)
    if (test(record)) records[count++] = record;
  return records.subarray(0, count);
}

function hasNumber(sheet: Sheet, record: number): boolean {
  for (let c = 0; c < sheet.width(record); c++) if (isNumber(sheet.kind(record, c))) return true;
  return false;
}

/** Takes away the empty columns to the left of a table. A title may stand in them. */
function dropMargin(sheet: Sheet, records: Int32Array): void {
  let margin = Infinity;
  for (let k = 0; k < records.length && margin > 0; k++) {
    const isLoneWord = sheet.filled(records[k]) === 1 && sheet.kind(records[k], 0) === Kind.word;
    if (!isLoneWord) margin = Math.min(margin, sheet.indent(records[k]));
  }
  if (margin === 0 || records.every((record) => sheet.width(record) === 1)) return;
  for (const record of records) sheet.outdent(record, margin);
}

/** In a single column "" is a missing value, but between a title and the header it is an empty row. */
function withoutEmptyTop(sheet: Sheet, records: Int32Array): Int32Array {
  const top = records.findIndex(
    (record) => sheet.kind(record, 0) !== Kind.word && sheet.filled(record) > 0,
  );
  const header = records[top - 1];
  if (top < 2 || sheet.filled(header) === 0) return records;
  if (sheet.filled(header - 1) === 0) sheet.addFlag(header, AFTER_EMPTY);
  return records.filter((record) => record >= header || sheet.filled(record) > 0);
}

/** The commonest number of cells in records with numbers, less the columns at the end that are empty. */
function findWidth(sheet: Sheet, records: Int32Array): number {
  const numeric = records.filter((record) => hasNumber(sheet, record));
  const counts = new Map<number, number>();
  for (const record of numeric.length > 0 ? numeric : records) {
    // A title such as "Run 5" must not outvote a single row.
    const weight = isNumber(sheet.kind(record, 0)) ? 1.5 : 1;
    counts.set(sheet.width(record), (counts.get(sheet.width(record)) ?? 0) + weight);
  }
  const [usual] = [...counts].reduce((best, other) => (other[1] > best[1] ? other : best), [0, 0]);
  let width = 0;
  for (let k = 0; k < records.length && width < usual; k++) {
    if (sheet.width(records[k]) === usual) width = Math.max(width, sheet.filled(records[k]));
  }
  return width;
}

/** Whether a record that starts with # or % is a row: it is whole, and its label belongs in a text column. */
function isLabelledRow({ sheet, width, census, delimiter }: Body, record: number): boolean {
  if (sheet.width(record) < width || sheet.filled(record) > width) return false;
  if (delimiter === " " && sheet.text(record, 0).length === 1) return false;
  if (census.count(0, Kind.unmarked, Kind.slip) > 0 && !census.isText(0)) return false;
  if (hasNumber(sheet, record)) return true;
  return sheet.count(record, (kind) => kind === Kind.missing) > 0;
}

/** The number of records at the end that are remarks: set off by an empty row, and a single text each. */
function countFooter({ sheet, width, isSpaced }: Body, rows: Int32Array): number {
  if (width < 2 || isSpaced) return 0;
  let footer = 0;
  for (let k = rows.length - 1; k > 0; k--) {
    const isRemark =
      sheet.kind(rows[k], 0) === Kind.word &&
      sheet.filled(rows[k]) < width &&
      !hasNumber(sheet, rows[k]);
    if (!isRemark) break;
    if (sheet.has(rows[k], AFTER_EMPTY)) footer = rows.length - k;
  }
  return footer;
}

function widthError(body: Body, record: number, model: number | undefined): KrylovError {
  const { source, sheet, width, options } = body;
  const found = sheet.width(record) < width ? sheet.width(record) : sheet.filled(record);
  const like = model === undefined ? "" : ` as on line ${sheet.line(model)}`;
  const hint =
    body.delimiter === "," && width + found === 3 && !options.decimal
      ? ' If the comma marks decimals, set the option "decimal" to ",".'
      : model !== undefined && record < model
        ? ' If the table starts further down, set the option "skip" to the lines above it.'
        : "";
  return source.error(`expected ${width} cells${like}, found ${found}.${hint}`, sheet.line(record));
}

function describeLines(sheet: Sheet, records: ArrayLike<number>, what: string): string[] {
  if (records.length === 0) return [];
  const [first, last] = [records[0], records[records.length - 1]].map((r) => sheet.line(r));
  return [first === last ? `line ${first} is ${what}` : `lines ${first} to ${last} are ${what}`];
}

/** Decides the shape from all the records. Each of them becomes a row, or is named in the notes. */
export function findShape(
  source: FileSource,
  { sheet, delimiter }: Records,
  options: CsvOptions,
): Shape {
  let plain = recordsWhere(sheet, (record) => !sheet.has(record, COMMENT));
  dropMargin(sheet, plain);
  const width = findWidth(sheet, plain);
  if (width > 1) plain = plain.filter((record) => sheet.filled(record) > 0);
  else plain = withoutEmptyTop(sheet, plain);
  source.checkSize(0, width, 0);

  // The types of the columns, from the records that cannot be the header.
  const firstNumeric = plain.findIndex((record) => hasNumber(sheet, record));
  const sample =
    firstNumeric >= 0
      ? plain.subarray(Math.min(firstNumeric + 1, plain.length - 1))
      : recordsWhere(sheet, (record) => record > plain[0] && sheet.width(record) >= width);
  const census = new Census(sheet, sample, width);
  const hasOnlyHashLabels = firstNumeric < 0 && sample.some((record) => hasNumber(sheet, record));
  const isSpaced = plain.length > 2 && plain.every((r, k) => k === 0 || sheet.has(r, AFTER_EMPTY));
  const body: Body = { source, sheet, options, delimiter, width, census, plain, isSpaced };

  const header = findHeader(body);
  const above = plain[header.start - 1] ?? -1;
  const isRow = (record: number): boolean =>
    sheet.has(record, COMMENT)
      ? (census.isText(0) || hasOnlyHashLabels || header.labelled === true) &&
        isLabelledRow(body, record)
      : width === 1 || sheet.filled(record) > 0;
  const all = recordsWhere(sheet, (record) => record > above && isRow(record));
  const rows = all.subarray(0, all.length - countFooter(body, all));

  const fits = (record: number): boolean =>
    sheet.width(record) >= width && sheet.filled(record) <= width;
  const misfit = rows.find((record) => !fits(record));
  if (misfit !== undefined) throw widthError(body, misfit, rows.find(fits));

  const comments = recordsWhere(sheet, (r) => r < (rows[0] ?? Infinity) && sheet.has(r, COMMENT));
  const last = comments.length > 0 ? comments[comments.length - 1] : undefined;
  const commented =
    !header.names && options.header !== false && last !== undefined
      ? namesInComment(body, last)
      : undefined;
  const names = header.names ?? commented;
  const titles = plain.subarray(0, header.titles);
  const gaps: number[] = [];
  for (let k = header.names ? 0 : 1; k < rows.length && !isSpaced; k++)
    if (sheet.has(rows[k], AFTER_EMPTY)) gaps.push(k);
  const passed = sheet.records - plain.length - rows.filter((r) => sheet.has(r, COMMENT)).length;
  const others = passed - (commented ? 1 : 0);
  const textOf = (record: number): string => sheet.texts(record).join(" ");
  return {
    rows,
    width,
    names,
    namesAreGuessed: commented !== undefined && delimiter === " ",
    labelled:
      header.labelled ??
      (width > 1 && (names ? isNameOfLabels(names[0]) : hasQuotedLabels(sheet, rows))),
    title: titles.length > 0 ? textOf(titles[0]).trim() : undefined,
    comments: Array.from(comments.subarray(0, 100), textOf),
    gaps,
    delimiter,
    notes: [
      ...describeLines(sheet, titles, "a title"),
      ...describeLines(
        sheet,
        commented ? [last as number] : plain.subarray(header.titles, header.start),
        "the header",
      ),
      ...(names ? [] : ["no header"]),
      ...(!names &&
      width > 1 &&
      options.header === undefined &&
      namesByNumber(body, header.start, 0) === "years"
        ? describeLines(sheet, rows.subarray(0, 1), "read as numbers, though it may name years")
        : []),
      ...describeLines(sheet, all.subarray(rows.length), "a remark"),
      ...(others > 0 ? [`${others} comment line${others > 1 ? "s" : ""} passed over`] : []),
      ...(gaps.length > 0
        ? [
            `an empty row above line ${sheet.line(rows[gaps[0]])} passed over${gaps.length > 1 ? `, and ${gaps.length - 1} more` : ""}`,
          ]
        : []),
    ],
  };
}
