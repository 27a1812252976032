import type { FileParser, FileSource } from "@krylov/core";
import Papa from "papaparse";
import { decodeText } from "../text/encoding.js";
import { inWholeLines } from "../text/lines.js";
import { looksNumeric } from "./cells.js";
import type { CsvOptions } from "./options.js";

/** Receives a text as rows of trimmed cells. */
export interface RecordVisitor<T> {
  comment(text: string): void;
  /** A row that is not empty, without the empty cells at its end. */
  record(cells: string[], line: number): void;
  end(delimiter: string): T;
}

const COMMENT = /^\s*[#%]/;
/** Excel's way to state the delimiter. */
const SEPARATOR_LINE = /^\s*"?sep=([,;\t|])/i;
const SAMPLE_LINES = 50;

function splitRecords(text: string, delimiter: string): string[][] {
  if (delimiter !== " ") return Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data;
  return text.split("\n").map((line) => line.match(/(?:"[^"]*"|\S)+/g) ?? []);
}

const clean = (cell: string): string =>
  cell
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .trim();

/**
 * The delimiter that makes numbers of the most lines. A comma comes after the marks that leave it
 * free to be decimal, and blanks come last because they also pad.
 */
function findDelimiter(text: string, { decimal }: CsvOptions): string | undefined {
  const lines = text
    .split("\n")
    .filter((line) => /\d/.test(line) && !COMMENT.test(line))
    .slice(0, SAMPLE_LINES);
  if (lines.length === 0) return undefined;
  const candidates = [";", "\t", "|", ...(decimal === "," ? [] : [","]), " ", ","];
  const scores = candidates.map((delimiter) => {
    if (delimiter !== " " && !lines.some((line) => line.includes(delimiter))) return -1;
    const isData = (line: string): boolean => {
      const cells = splitRecords(line.slice(0, 1000), delimiter)[0].map(clean);
      // A cut line ends in part of a cell, and the first cell may be a label.
      if (line.length > 1000) cells.pop();
      if (cells.length > 1 && /^\p{L}/u.test(cells[0])) cells.shift();
      return cells.some(Boolean) && cells.every((cell) => cell === "" || looksNumeric(cell));
    };
    return lines.filter(isData).length;
  });
  return candidates[scores.indexOf(Math.max(...scores))];
}

export function readRecords<T>(
  source: FileSource,
  options: CsvOptions,
  visitor: RecordVisitor<T>,
): FileParser<T> {
  let { delimiter } = options;
  let line = 0;
  return inWholeLines(source, {
    push(bytes) {
      const text = decodeText(bytes).replace(/\r\n?/g, "\n").replace(/\n$/, "");
      delimiter ??= SEPARATOR_LINE.exec(text)?.[1];
      if (!delimiter) delimiter = findDelimiter(text, options);
      // An empty text is one blank line, which the library would not count.
      for (const record of text === "" ? [[]] : splitRecords(text, delimiter ?? ",")) {
        const first = ++line;
        for (const cell of record) if (cell.includes("\n")) line += cell.split("\n").length - 1;
        const cells = record.map(clean);
        while (cells.at(-1) === "") cells.pop();
        if (cells.length === 0 || SEPARATOR_LINE.test(`${cells[0]},`)) continue;
        // "#N/A" and its kin are a spreadsheet's errors, not comments.
        if (COMMENT.test(cells[0]) && !/^#[A-Z/0]+[!?]$|^#N\/A$/.test(cells[0]))
          visitor.comment(cells.join(" "));
        else visitor.record(cells, first);
      }
    },
    end: () => visitor.end(delimiter ?? ","),
  });
}
