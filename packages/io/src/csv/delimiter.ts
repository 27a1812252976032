import { Kind, kindOfText } from "../table/cells.js";
import type { DecimalMark } from "../table/cells.js";
import { decodeText } from "../text/encoding.js";
import { nextLine } from "../text/lines.js";
import { Splitter } from "./split.js";

const SAMPLE_LINES = 100;
const SAMPLE_BYTES = 1000;
/** The delimiter of a single column, whose name may have blanks and whose numbers may have commas. */
const NONE = "\t";
/** A delimiter beside a digit, which shows that blanks are not what parts the cells. */
const LEFT_OVER = /\d[,;|]|[,;|][+-]?\d/;
/** The weight of a line without numbers. */
const FAINT = 1e-3;

/** How many cells a delimiter cuts a line into, and how many characters of it make numbers. */
function tryOn(line: Uint8Array, delimiter: string): { cells: number; digits: number } {
  const splitter = new Splitter(delimiter);
  splitter.record(line, 0);
  let [digits, inText] = [0, 0];
  for (let k = 0; k < splitter.count; k++) {
    const cell = splitter.text(line, k);
    const kind = kindOfText(cell);
    if (kind === Kind.spelled) digits += cell.replace(/[^\da-z]/gi, "").length;
    else if (delimiter === " " && !splitter.flags[k] && cell[0] !== "{" && LEFT_OVER.test(cell))
      return { cells: 1, digits: -1 };
    // A text between tabs, such as "1 May" or "Plot 5", keeps its blanks and the numbers in it.
    else if (delimiter === "\t" && /[^\d\s.,+\-de]/i.test(cell))
      inText += cell
        .split(" ")
        .filter((word) => kindOfText(word) === Kind.spelled)
        .join("").length;
  }
  return { cells: splitter.count, digits: digits && digits + inText };
}

/**
 * Each line votes for the delimiter that makes numbers of most of it, by the share that they have. A comma
 * comes after the marks that leave it free to be decimal, and blanks come last because they also pad.
 */
export function findDelimiter(bytes: Uint8Array, decimal?: DecimalMark): string | undefined {
  const candidates = [";", "\t", "|", ...(decimal === "," ? [" ", ","] : [",", " "])];
  const votes = candidates.map(() => 0);
  /** The lines with numbers that each candidate won, and those that are one number. */
  const numeric = candidates.map(() => 0);
  let single = 0;
  let lines = 0;
  for (let at = 0, end; at < bytes.length && lines < SAMPLE_LINES; at = end) {
    end = nextLine(bytes, at);
    const line = bytes.subarray(at, Math.min(end, at + SAMPLE_BYTES));
    const text = decodeText(line).trim();
    if (text === "" || /^[#%]/.test(text)) continue;
    lines++;
    const trials = candidates.map((delimiter) =>
      delimiter === " " || line.includes(delimiter.charCodeAt(0))
        ? tryOn(line, delimiter)
        : { cells: 1, digits: -1 },
    );
    const most = Math.max(...trials.map(({ digits }) => digits));
    const best = trials.findIndex(
      ({ digits, cells }) => digits === most && (most > 0 || cells > 1),
    );
    if (best >= 0 && trials[best].cells > 1) {
      votes[best] += Math.max(FAINT, most / text.length);
      if (most > 0) numeric[best]++;
    } else if (most > 0) single++;
  }
  if (lines === 0) return undefined;
  const best = votes.indexOf(Math.max(...votes));
  // Blanks in the name of a single column part nothing, but a comma among its numbers is a fault to report.
  const isSingle = single > numeric[best] && (candidates[best] === " " || numeric[best] === 0);
  return isSingle || votes[best] === 0 ? NONE : candidates[best];
}
