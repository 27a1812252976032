import type { CsrData, FileContents } from "@krylov/core";
import { checkDenseSize, denseRow } from "../layout.js";
import type { FileLayout } from "../layout.js";
import { printable } from "../source.js";
import { isIndex } from "../table/layout.js";
import { formatNumber } from "../text/numbers.js";
import { describeShape } from "./options.js";

export interface CsvWriteOptions {
  layout?: FileLayout;
  delimiter: string;
}

function cell({ field }: CsrData, values: Float64Array, k: number): string {
  if (field === "real") return formatNumber(values[k]);
  const im = formatNumber(values[2 * k + 1]);
  return `${formatNumber(values[2 * k])}${im[0] === "-" ? "" : "+"}${im}j`;
}

/** A name in quotes. A spreadsheet would run one that starts like a formula, so it gets an apostrophe. */
function textCell(name: string): string {
  const text = printable(name).trim();
  const isFormula = /^[=+\-@＝＋－＠]/.test(text) && !/^[+-]?\d+(?:\.\d+)?$/.test(text);
  return `"${isFormula ? "'" : ""}${text.replace(/"/g, '""')}"`;
}

/** Between semicolons and under a header, 1.234 may mean a thousand. 1.2340 cannot. */
function unmistakable(text: string, delimiter: string): string {
  return delimiter === ";" && /^-?\d{1,3}\.\d{3}$/.test(text) ? `${text}0` : text;
}

/** Whether a first row might be read as a triplet, or as a header that counts the columns. */
function mayMislead({ field, cols }: CsrData, [first, second]: Float64Array): boolean {
  if (field === "complex") return false;
  return (cols === 3 && isIndex(first) && isIndex(second)) || (first === 0 && second === 1);
}

function* denseLines(
  { A, columnNames, rowLabels }: FileContents,
  delimiter: string,
): Generator<string> {
  const { rows, cols } = A;
  if (rows * cols === 0) return yield describeShape(A);
  checkDenseSize(A);
  const names = columnNames ?? (rowLabels && Array.from({ length: cols }, (_, k) => `V${k + 1}`));
  if (names) yield [...(rowLabels ? [""] : []), ...names].map(textCell).join(delimiter);
  for (let row = 0; row < rows; row++) {
    const entries = denseRow(A, row);
    const cells = Array.from({ length: cols }, (_, k) =>
      unmistakable(cell(A, entries, k), names ? delimiter : ""),
    );
    // Neither an index nor a header is written with a point, and every other program reads it alike.
    if (row === 0 && mayMislead(A, entries)) cells[0] += ".0";
    yield (rowLabels ? textCell(rowLabels[row]) + delimiter : "") + cells.join(delimiter);
  }
}

/** The header states the ranges of the indices, unless the entries show them. */
function tripletNames({ rows, cols, field, rowPointers, columnIndices }: CsrData): string[] {
  const count = columnIndices.length;
  const showsSize =
    rowPointers[1] > 0 && rowPointers[rows - 1] < count && columnIndices.includes(cols - 1);
  const value = field === "complex" && count === 0 ? "complex_value" : "value";
  return showsSize ? ["row", "col", value] : [`row_1_to_${rows}`, `col_1_to_${cols}`, value];
}

/** Cells only, with no comment or title, so that any reader of CSV takes the file. */
export function* csvLines(
  contents: FileContents,
  { layout = "triplets", delimiter }: CsvWriteOptions,
): Generator<string> {
  if (layout === "dense") return yield* denseLines(contents, delimiter);
  const { A } = contents;
  const { rows, rowPointers, columnIndices, values } = A;
  yield tripletNames(A).join(delimiter);
  for (let row = 0; row < rows; row++) {
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      yield [row + 1, columnIndices[k] + 1, unmistakable(cell(A, values, k), delimiter)].join(
        delimiter,
      );
    }
  }
}
