// What the first records of a text look like beside the columns below them.
import type { FileSource } from "@krylov/core";
import { Kind } from "../table/cells.js";
import type { Census } from "../table/census.js";
import { AFTER_EMPTY } from "../table/sheet.js";
import type { Sheet } from "../table/sheet.js";
import type { CsvOptions } from "./options.js";

/** What is known of a table before its header is. */
export interface Body {
  readonly source: FileSource;
  readonly sheet: Sheet;
  readonly options: CsvOptions;
  readonly delimiter: string;
  readonly width: number;
  /** Of the records below the first that has a number. */
  readonly census: Census;
  /** The records that do not start like a comment. Functions here take positions in this list. */
  readonly plain: Int32Array;
  /** Every line is followed by an empty one, which then sets nothing apart. */
  readonly isSpaced: boolean;
}

/** A number with a fault, such as 1.2.3 or 2x. Alone on the first line, it is no name. */
const FAULTY = /^(?!\d{4}-\d\d)[+-]?[\d.](?:\S*|[^a-z]*)$/i;
const SAMPLE_ROWS = 1000;

/** The positions from `first` up to but without `end`. */
export const columnsOf = (end: number, first: number = 0): number[] =>
  Array.from({ length: Math.max(0, end - first) }, (_, k) => first + k);

/** Whether an empty row follows record k. */
export const isSetApart = ({ sheet, plain, isSpaced }: Body, k: number): boolean =>
  !isSpaced && k + 1 < plain.length && sheet.has(plain[k + 1], AFTER_EMPTY);

/** Whether a cell is a word, or a number in quotes above numbers without. */
export function isName({ sheet, plain, width }: Body, k: number, column: number): boolean {
  const kind = sheet.kind(plain[k], column);
  if (kind === Kind.word) return width > 1 || !FAULTY.test(sheet.text(plain[k], 0));
  const isPlain = kind === Kind.unmarked || kind === Kind.point;
  const last = plain[plain.length - 1];
  const isBareBelow =
    sheet.kind(last, width - 1) !== Kind.empty && !sheet.isQuoted(last, width - 1);
  return isPlain && sheet.isQuoted(plain[k], column) && isBareBelow;
}

/** Whether the cells of a record from `first` on are 0, 1, 2, …, or years in order above other numbers. */
export function namesByNumber(
  { sheet, plain }: Body,
  k: number,
  first: number,
): "count" | "years" | undefined {
  const at = (column: number): number => sheet.whole(plain[k], column);
  const isYear = (value: number): boolean => value >= 1800 && value <= 2200;
  if (at(first) !== 0 && !isYear(at(first))) return undefined;
  const columns = columnsOf(sheet.filled(plain[k]), first);
  if (columns.every((c) => at(c) === c - first)) return "count";
  const areYears = columns.every((c) => isYear(at(c)) && (c === first || at(c) > at(c - 1)));
  const below = plain[k + 1] ?? plain[k];
  return areYears && !columns.every((c) => isYear(sheet.whole(below, c))) ? "years" : undefined;
}

/** Whether the first cell of record k has a digit, as dates and codes do, or comes again below. */
export function isLikeLabels({ sheet, plain }: Body, k: number): boolean {
  const label = sheet.text(plain[k], 0);
  return (
    /\d/.test(label) ||
    plain.subarray(k + 1, k + SAMPLE_ROWS).some((row) => sheet.text(row, 0) === label)
  );
}

/** Whether each of some records starts with a whole number or a word in quotes, and ends without quotes. */
export function hasQuotedLabels(sheet: Sheet, records: Int32Array): boolean {
  const isLabelled = (record: number): boolean =>
    sheet.isQuoted(record, 0) && !/^[+-]?\d*[.,]\d/.test(sheet.text(record, 0));
  const [first] = records;
  return (
    records.length > 0 &&
    sheet.filled(first) > 1 &&
    !sheet.isQuoted(first, sheet.filled(first) - 1) &&
    records.every(isLabelled)
  );
}

/** How the first column reads below record k. */
export function firstColumn(
  { sheet, plain, census }: Body,
  k: number,
): "labels" | "count" | "distinct" | "numbers" {
  const rows = plain.subarray(k + 1);
  if (census.isText(0) || hasQuotedLabels(sheet, rows)) return "labels";
  const values = new Float64Array(rows.length).map((_, row) => sheet.whole(rows[row], 0));
  if (
    (values[0] === 0 || values[0] === 1) &&
    values.every((value, row) => value === values[0] + row)
  )
    return "count";
  return values.sort().every((value, row) => value >= 0 && value !== values[row - 1])
    ? "distinct"
    : "numbers";
}
