// Finds the header among the first records of a text, by what stands in the columns below.
import { isNumber, Kind, kindOfText } from "../table/cells.js";
import { namedEnds } from "../table/layout.js";
import { COMMENT } from "../table/sheet.js";
import { columnsOf, firstColumn, isLikeLabels, isName, isSetApart, namesByNumber } from "./body.js";
import type { Body } from "./body.js";
import { checkFirstRow, isShortHeader } from "./doubts.js";

/** The first `titles` records are a title, those from there up to `start` the header, and the rest rows. */
export interface Header {
  readonly titles: number;
  readonly start: number;
  readonly names?: readonly string[];
  /** The header has no name for the first column, which holds labels. */
  readonly labelled?: true;
}

const MOST_TITLES = 100;
/** Other words below a header may be a row of failed measurements. */
const UNIT =
  /^(?:[[(].+[\])]|[%€$]|°\w?|\S+[²³]|[kMGmcnµu]?(?:m|g|s|[lL]|N|Pa|V|A|W|J|K|Hz|mol|Wh)(?:[/^]\S+|[23])?|min|h|days?|years?|USD|EUR|ppm|ft|lb|in|deg|rad|bar)$/;

/** The names that pandas, R and spreadsheets give to a column of row labels. */
export const isNameOfLabels = (name: string): boolean =>
  /^(?:|#|unnamed: 0|row\.?names|\.\.\.1)$/i.test(name);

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
    return (
      series === "years" ||
      (series === "count" && width - first > 1 && (names > 0 || !isLikeLabels(body, k)))
    );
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

/** Whether the record below a header goes on with it: as units, or as the names within groups of columns. */
function continuesHeader(body: Body, k: number): boolean {
  const { sheet, plain, width, census } = body;
  if (k + 1 >= plain.length || !isHeader(body, k)) return false;
  const isPart = (c: number): boolean =>
    sheet.kind(plain[k], c) === Kind.empty ||
    (!census.isText(c) && sheet.kind(plain[k], c) === Kind.word);
  const above = sheet.texts(plain[k - 1]).filter(Boolean);
  const areGroups = new Set(above).size < above.length;
  return (
    columnsOf(width).every(isPart) &&
    (areGroups || sheet.texts(plain[k]).some((cell) => UNIT.test(cell)))
  );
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
  const short = [titles - 1, titles].find((k) => k >= 0 && isShortHeader(body, k));
  if (short !== undefined)
    return {
      titles: short,
      start: short + 1,
      names: ["", ...sheet.texts(plain[short])],
      labelled: true,
    };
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
