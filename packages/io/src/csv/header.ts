// Finds the header among the first records of a text, by what stands in the columns below.
import type { FileSource, KrylovError } from "@krylov/core";
import { quote } from "../source.js";
import { isNumber, Kind, kindOfText } from "../table/cells.js";
import type { Census } from "../table/census.js";
import { namedEnds } from "../table/layout.js";
import { AFTER_EMPTY, COMMENT } from "../table/sheet.js";
import type { Sheet } from "../table/sheet.js";
import { statedOptions } from "./options.js";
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

/** The first `titles` records are a title, those from there up to `start` the header, and the rest rows. */
export interface Header {
  readonly titles: number;
  readonly start: number;
  readonly names?: readonly string[];
  /** The header has no name for the first column, which holds labels. */
  readonly labelled?: true;
}

const MOST_TITLES = 100;

/** The names that pandas, R and spreadsheets give to a column of row labels. */
export const isNameOfLabels = (name: string): boolean =>
  /^(?:|#|unnamed: 0|row\.?names|\.\.\.1)$/i.test(name);

const columnsOf = (count: number, first: number = 0): number[] =>
  Array.from({ length: Math.max(0, count - first) }, (_, k) => first + k);

const isSetApart = ({ sheet, plain, isSpaced }: Body, k: number): boolean =>
  !isSpaced && k + 1 < plain.length && sheet.has(plain[k + 1], AFTER_EMPTY);

/** Whether a cell is a word, or a number in quotes above numbers without. */
function isName({ sheet, plain, width }: Body, k: number, column: number): boolean {
  const kind = sheet.kind(plain[k], column);
  if (kind === Kind.word)
    return (
      width > 1 ||
      !/^[+-]?[\d.]+(?:\S*|[^a-z]*)$/i.test(sheet.text(plain[k], 0)) ||
      /^\d{4}-\d\d/.test(sheet.text(plain[k], 0))
    );
  const last = plain[plain.length - 1];
  const isPlain = kind === Kind.unmarked || kind === Kind.point;
  return isPlain && sheet.isQuoted(plain[k], column) && !sheet.isQuoted(last, width - 1);
}

/** Whether the cells of a record from `first` on are 0, 1, 2, …, or years in order. */
function namesByNumber(
  { sheet, plain, width }: Body,
  k: number,
  first: number,
): "count" | "years" | undefined {
  const at = (column: number): number => sheet.whole(plain[k], column);
  if (first >= width || Number.isNaN(at(first))) return undefined;
  const columns = columnsOf(width, first);
  if (columns.every((c) => at(c) === c - first)) return "count";
  const isYear = (value: number): boolean => value >= 1800 && value <= 2200;
  const areYears = columns.every((c) => isYear(at(c)) && (c === first || at(c) > at(c - 1)));
  const below = plain[k + 1] ?? plain[k];
  return areYears && !columns.every((c) => isYear(sheet.whole(below, c))) ? "years" : undefined;
}

/** How the first column reads below record k. */
function firstColumn(
  { sheet, plain, census }: Body,
  k: number,
): "labels" | "count" | "distinct" | "numbers" {
  const rows = plain.subarray(k + 1);
  const isQuoted = rows.every((record) => sheet.isQuoted(record, 0));
  const hasBareNumbers =
    sheet.filled(rows[0] ?? 0) > 1 && !sheet.isQuoted(rows[0] ?? 0, sheet.filled(rows[0] ?? 0) - 1);
  if (census.isText(0) || (isQuoted && hasBareNumbers)) return "labels";
  const values = Float64Array.from(rows, (record) => sheet.whole(record, 0));
  if (values[0] <= 1 && values[0] >= 0 && values.every((value, row) => value === values[0] + row))
    return "count";
  return values.sort().every((value, row) => value >= 0 && value !== values[row - 1])
    ? "distinct"
    : "numbers";
}

/** Whether a record of the table's width names the columns. */
function isHeader(body: Body, k: number): boolean {
  const { sheet, plain, width, census } = body;
  const record = plain[k];
  if (k >= plain.length || sheet.width(record) < width || sheet.filled(record) > width)
    return false;
  const numeric = columnsOf(width).filter((c) => !census.isText(c));
  if (numeric.length === 0) return namedEnds(sheet.texts(record)) !== undefined;
  const kinds = numeric.filter((c) => !isName(body, k, c)).map((c) => sheet.kind(record, c));
  const names = numeric.length - kinds.length;
  const count = (test: (kind: number) => boolean): number => kinds.filter(test).length;
  const hasCorner = width > 1 && sheet.kind(record, 0) === Kind.empty;
  const gaps = count((kind) => kind === Kind.empty) - (hasCorner && !census.isText(0) ? 1 : 0);
  const missing = count((kind) => kind === Kind.missing);
  const numbers = count((kind) => isNumber(kind) || kind === Kind.slip);
  const isLone = width > 1 && sheet.filled(record) === 1;
  if (numbers === 0) return !isLone && names > missing && 2 * names >= gaps + (gaps > 0 ? 2 : 0);
  if (missing + gaps > 0) return false;
  if (names > numbers && numbers === count((kind) => kind === Kind.unmarked)) return true;

  // Numbers as names: the columns counted off, or years, after an empty corner or some words.
  const first = columnsOf(width).find((c) => isNumber(sheet.kind(record, c))) ?? 0;
  const series = first > 0 ? namesByNumber(body, k, first) : undefined;
  if (!hasCorner)
    return series === "years" || (series === "count" && names > 0 && width - first > 1);
  const labels = firstColumn(body, k);
  return series
    ? labels !== "numbers" || width > 2
    : labels === "labels" || (labels === "count" && plain.length > k + 3);
}

/** Whether a record above the table can be passed over: it starts with a word, and is no row with a fault. */
function mayBeTitle(body: Body, k: number, isAboveHeader: boolean): boolean {
  const { sheet, plain, width, census } = body;
  const record = plain[k];
  if (k + 1 >= plain.length || !isName(body, k, sheet.indent(record))) return false;
  const numbers = sheet.count(record, isNumber);
  const words = sheet.count(record, (kind) => kind === Kind.word);
  const isWhole = sheet.width(record) >= width && sheet.filled(record) <= width;
  if (isWhole && sheet.count(record, (kind) => kind === Kind.missing) > 0) return false;
  if (isAboveHeader)
    return isSetApart(body, k) || numbers + words < width || !isWhole || numbers === 0;
  if (isSetApart(body, k)) return numbers === 0 || !isWhole || numbers + words < width;
  if (isWhole) return numbers === 0 && !census.isText(0);
  // Names that are more than the columns may stand above rows that lack a cell.
  if (sheet.filled(record) > width && body.delimiter !== " ") return false;
  return census.isText(0)
    ? numbers === 0
    : words > numbers || (words === numbers && words + numbers < width);
}

/** Whether the record below a header goes on with it, as a row of units does. */
function continuesHeader(body: Body, k: number): boolean {
  const { sheet, plain, width, census } = body;
  if (k + 1 >= plain.length || !isHeader(body, k)) return false;
  const isPart = (c: number): boolean =>
    sheet.kind(plain[k], c) === Kind.empty ||
    (!census.isText(c) && sheet.kind(plain[k], c) === Kind.word);
  return columnsOf(width).every(isPart) && new Set(sheet.texts(plain[k]).filter(Boolean)).size > 1;
}

function headerAt(body: Body, k: number): Header {
  const { sheet, plain, width } = body;
  let start = k + 1;
  while (start < k + 3 && continuesHeader(body, start)) start++;
  const nameAt = (row: number, c: number): string => sheet.text(plain[row], c);
  let names = columnsOf(width).map((c) => nameAt(k, c));
  // Where the first line groups the columns, each name needs the second line too.
  if (start > k + 1 && new Set(names).size < width)
    names = names.map((name, c) => `${name} ${nameAt(k + 1, c)}`.trim());
  return { titles: k, start, names };
}

function ambiguity({ source, sheet, plain }: Body, k: number, message: string): KrylovError {
  return source.error(message, sheet.line(plain[k]));
}

/** R writes no name above its row labels, so that the header is one cell short. */
function shortHeader(body: Body, k: number): Header | undefined {
  const { sheet, plain, width, options, delimiter } = body;
  const record = plain[k];
  if (width < 2 || sheet.width(record) !== width - 1 || k + 1 >= plain.length) return undefined;
  if (options.labels === false || options.layout === "triplets" || options.layout === "edges")
    return undefined;
  if (!options.header && !columnsOf(width - 1).every((c) => isName(body, k, c))) return undefined;
  const header: Header = {
    titles: k,
    start: k + 1,
    names: ["", ...sheet.texts(record)],
    labelled: true,
  };
  const labels = firstColumn(body, k);
  const name = sheet.text(record, 0);
  const isQuotedAlike = sheet.isQuoted(record, 0) && sheet.isQuoted(plain[k + 1], 0);
  if (options.labels === true || isQuotedAlike || name === "V1") return header;
  if (isSetApart(body, k)) return undefined;
  if (labels === "labels" || (labels === "count" && width > 2)) return header;
  if (width === 2 && /\s/.test(name)) return undefined;
  const mayBeDecimal =
    width === 2 &&
    delimiter === "," &&
    !options.decimal &&
    plain.subarray(k + 1).every((row) => /^-?\d+ \d+$/.test(sheet.texts(row).join(" ")));
  if (mayBeDecimal) {
    const message = `one name stands above two columns. If the comma marks decimals, set the option "decimal" to ",", and else to ".".`;
    throw ambiguity(body, k, message);
  }
  if (labels === "numbers" || (width === 2 && labels === "distinct")) return undefined;
  const message = `this line is one cell short of the rows, so their first column may be labels. Set the option "labels" to true or false.`;
  throw ambiguity(body, k, message);
}

/** Throws if the first row of a table without a header may be one after all. */
function checkFirstRow(body: Body, k: number): void {
  const { sheet, plain, width, census, options } = body;
  const rows = plain.length - k;
  const record = plain[k];
  if (rows < 2 || options.rows !== undefined) return;
  if (record > 0 && statedOptions([sheet.texts(0).join(" ")]).layout) return;
  const advice = 'Set the option "header" to true or false.';
  if (namesByNumber(body, k, 0) === "count") {
    // pandas heads unnamed columns 0, 1, 2, …, and writes every float with a point.
    const allMarked = columnsOf(width).every((c) => census.count(c, Kind.unmarked) === 0);
    const isRound = (row: number): boolean =>
      sheet.kind(row, 0) === Kind.point &&
      sheet.text(row, 0).endsWith(".0") &&
      sheet.text(row, 0) !== "0.0";
    const isDoubtful =
      width === 1
        ? allMarked && plain.some(isRound)
        : rows === width + 1 || (rows !== width && width > 2) || allMarked;
    const hasIndices = options.layout === "triplets" || options.layout === "edges";
    if (isDoubtful && !hasIndices && !options.symmetric && options.indexBase === undefined)
      throw ambiguity(
        body,
        k,
        `this row may be numbers or a header that counts the columns. ${advice}`,
      );
  }
  if (
    !census.isText(0) ||
    sheet.kind(record, 0) !== Kind.word ||
    options.layout === "edges" ||
    options.symmetric
  )
    return;
  // A word and then rising numbers, such as "dose,1,2,5", unless the word is like the labels below.
  const label = sheet.text(record, 0);
  const isLikeOthers =
    /\d/.test(label) || plain.subarray(k + 1, k + 1000).some((row) => sheet.text(row, 0) === label);
  const value = (c: number): number => Number(sheet.text(record, c).replace(",", "."));
  const rises = columnsOf(width, 2).every((c) => value(c) > value(c - 1));
  if (width > 2 && rises && !isLikeOthers && sheet.kind(record, 1) !== Kind.empty)
    throw ambiguity(
      body,
      k,
      `this row may be a header, or ${quote(label)} may label its numbers. ${advice}`,
    );
}

/** The names in a comment above the rows, as numpy.savetxt writes its header, if they fit the columns. */
export function namesInComment(
  { sheet, width, delimiter }: Body,
  record: number,
): string[] | undefined {
  const cells = sheet.texts(record);
  if (delimiter === " " && /^[#%]+$/.test(cells[0])) cells.shift();
  else if (!/^#$|^# of /.test(cells[0])) cells[0] = cells[0].replace(/^#+\s*/, "");
  const words = cells
    .join(" ")
    .replace(/^%+\s*/, "")
    .split(/[\s,;]+/);
  const isList = cells.length > 1 || !/\s/.test(cells[0] ?? "");
  if (cells.length === width && isList && cells.every((cell) => !isNumber(kindOfText(cell))))
    return cells;
  const isWordList =
    delimiter === " " ||
    (words.length <= 4 && /^(?:i|rows?|from\w*|source) /i.test(words.join(" ")));
  return isWordList &&
    words.length === width &&
    words.every((word) => kindOfText(word) === Kind.word)
    ? words
    : undefined;
}

/** The title and header of a table. What could be either a header or a row is an error. */
export function findHeader(body: Body): Header {
  const { sheet, plain, width, options, delimiter } = body;
  for (let k = 0; options.header !== false && k < Math.min(plain.length, MOST_TITLES); k++) {
    if (isHeader(body, k)) {
      // A title of the table's width is set apart from the header, or is a phrase above one name.
      const isPhrase = width === 1 && /\s.*\s|:$/.test(sheet.text(plain[k], 0));
      const next = (isSetApart(body, k) || isPhrase) && mayBeTitle(body, k + 1, true);
      if (!next && !(isSetApart(body, k) && isHeader(body, k + 1))) return headerAt(body, k);
    } else if (!mayBeTitle(body, k, true)) break;
  }

  let titles = 0;
  while (titles < MOST_TITLES && mayBeTitle(body, titles, false)) {
    if (options.header === false && sheet.width(plain[titles]) === width) break;
    titles++;
  }
  if (options.header === false || plain.length === 0) return { titles, start: titles };
  const short =
    (titles > 0 ? shortHeader(body, titles - 1) : undefined) ?? shortHeader(body, titles);
  if (short) return short;
  const above = plain[titles] - 1;
  const isNamedAbove = sheet.has(above, COMMENT) && namesInComment(body, above) !== undefined;
  if (options.header && !(isNamedAbove && delimiter !== " ")) {
    const isNamedByTitle =
      titles > 0 && !isSetApart(body, titles - 1) && sheet.filled(plain[titles - 1]) > 1;
    return isNamedByTitle ? { titles, start: titles } : headerAt(body, titles);
  }
  if (!isNamedAbove && !options.header) checkFirstRow(body, titles);
  return { titles, start: titles };
}
