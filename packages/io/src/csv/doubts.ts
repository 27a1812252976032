// First lines that may be read in two ways. Each is settled by the cells below, or is an error.
import type { KrylovError } from "@krylov/core";
import { quote } from "../source.js";
import { isNumber, Kind } from "../table/cells.js";
import { columnsOf, firstColumn, isLikeLabels, isName, isSetApart, namesByNumber } from "./body.js";
import type { Body } from "./body.js";
import { statedOptions } from "./options.js";

const ASK_HEADER = 'Set the option "header" to true or false.';

function ambiguity({ source, sheet, plain }: Body, k: number, message: string): KrylovError {
  return source.error(message, sheet.line(plain[k]));
}

const hasIndices = ({ options: { layout, symmetric, indexBase } }: Body): boolean =>
  layout === "triplets" || layout === "edges" || symmetric === true || indexBase !== undefined;

/** Whether record k is a header that is one cell short, since R writes no name above its row labels. */
export function isShortHeader(body: Body, k: number): boolean {
  const { sheet, plain, width, options, delimiter } = body;
  if (width < 2 || k + 1 >= plain.length || sheet.width(plain[k]) !== width - 1) return false;
  const record = plain[k];
  const labels = firstColumn(body, k);
  if (options.labels === false || (hasIndices(body) && labels !== "labels")) return false;
  const isNumbered =
    (labels === "labels" && sheet.count(record, isNumber) === width - 1) ||
    (width > 2 && labels === "count" && namesByNumber(body, k, 0) !== undefined);
  if (isNumbered) return true;
  if (!options.header && !columnsOf(width - 1).every((c) => isName(body, k, c))) return false;
  const name = sheet.text(record, 0);
  const isQuotedAlike = sheet.isQuoted(record, 0) && sheet.isQuoted(plain[k + 1], 0);
  if (options.labels === true || isQuotedAlike || name === "V1") return true;
  if (isSetApart(body, k)) return false;
  if (labels === "labels" || (labels === "count" && width > 2)) return true;
  if (width === 2 && /\s/.test(name)) return false;
  const isDecimal = (row: number): boolean => /^-?\d+ \d+$/.test(sheet.texts(row).join(" "));
  if (
    width === 2 &&
    delimiter === "," &&
    !options.decimal &&
    plain.subarray(k + 1).every(isDecimal)
  ) {
    const message = `one name stands above two columns. If the comma marks decimals, set the option "decimal" to ",", and else to ".".`;
    throw ambiguity(body, k, message);
  }
  if (labels === "numbers" || (width === 2 && (options.decimal || plain.length < k + 4)))
    return false;
  const message = `this line is one cell short of the rows, so their first column may be labels. Set the option "labels" to true or false.`;
  throw ambiguity(body, k, message);
}

/** pandas heads unnamed columns 0, 1, 2, …, and columns may be named by years. */
function mayBeNumberedHeader(body: Body, k: number): boolean {
  const { sheet, plain, width, census, delimiter } = body;
  const series = namesByNumber(body, k, 0);
  if (!series || hasIndices(body)) return false;
  const rows = plain.subarray(k + 1);
  const columns = columnsOf(width);
  const areAllMarked = columns.every((c) => census.count(c, Kind.unmarked) === 0);
  // We never write 2.0 below the first row, so a file with such a cell is not ours. pandas does.
  const hasRound = (row: number): boolean =>
    columns.some((c) => sheet.kind(row, c) === Kind.point && sheet.text(row, c).endsWith(".0"));
  if (series === "years" || width === 1) return areAllMarked && rows.some(hasRound);
  if (areAllMarked || rows.length === width) return true;
  if (width > 2) return rows.length + 1 !== width;
  // Edges and pairs (x, y) often start with 0 1, but then small numbers follow.
  return delimiter === "," && rows.length > 2 && rows.every((row) => !(sheet.whole(row, 0) <= 1));
}

/** A word and then rising numbers, such as "dose,1,2,5", above labelled rows. */
function mayBeLabelledHeader(body: Body, k: number): boolean {
  const { sheet, plain, width, census } = body;
  const record = plain[k];
  if (width < 2 || !census.isText(0) || sheet.kind(record, 0) !== Kind.word) return false;
  if (hasIndices(body) || isLikeLabels(body, k) || !isNumber(sheet.kind(record, 1))) return false;
  // Beside dates or codes, a word is a name.
  if (plain.subarray(k + 1).every((row) => /^\d/.test(sheet.text(row, 0)))) return true;
  if (width === 2) return sheet.whole(record, 1) === 0 && census.count(1, Kind.unmarked) === 0;
  const value = (c: number): number => Number(sheet.text(record, c).replace(",", "."));
  return columnsOf(width, 2).every((c) => value(c) > value(c - 1));
}

/** Throws if record k, the first row of a table without a header, may be a header after all. */
export function checkFirstRow(body: Body, k: number): void {
  const { sheet, plain, options } = body;
  if (plain.length - k < 2 || options.rows !== undefined) return;
  if (plain[k] > 0 && statedOptions([sheet.texts(0).join(" ")]).layout) return;
  if (mayBeNumberedHeader(body, k))
    throw ambiguity(
      body,
      k,
      `this row may be numbers, or a header that numbers the columns. ${ASK_HEADER}`,
    );
  if (mayBeLabelledHeader(body, k))
    throw ambiguity(
      body,
      k,
      `this row may be a header, or ${quote(sheet.text(plain[k], 0))} may label its numbers. ${ASK_HEADER}`,
    );
}
