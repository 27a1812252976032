import { withArena } from "@krylov/core";
import type { FileParser, FileSource } from "@krylov/core";
import { convertCells } from "@krylov/kernels/text";
import { ByteBuffer } from "../bytes.js";
import { Kind } from "../table/cells.js";
import { AFTER_EMPTY, COMMENT, Sheet } from "../table/sheet.js";
import { decodeText } from "../text/encoding.js";
import { inWholeLines, nextLine } from "../text/lines.js";
import { findDelimiter } from "./delimiter.js";
import type { CsvOptions } from "./options.js";
import { Splitter } from "./split.js";

/** Excel's way to state the delimiter. */
const SEPARATOR_LINE = /^\s*"?sep=([,;\t|])/i;
/** The delimiter is told from this much of the text, if there is as much. */
const SAMPLE_BYTES = 1 << 15;
const LONGEST_QUOTE = 1 << 22;
/** Titles and headers are among so many records, which therefore do not count as entries. */
const UNCOUNTED_RECORDS = 16;
/** Triplets with a label and an imaginary part. A wider record is a row of a dense table. */
const WIDEST_TRIPLET = 5;

/** A text as cells. */
export interface Records {
  readonly sheet: Sheet;
  readonly delimiter: string;
}

/** Reads a text into a sheet. Only records without any content are left out. */
export function readRecords(source: FileSource, options: CsvOptions): FileParser<Records> {
  const sheet = new Sheet();
  /** Lines that wait for the delimiter to be known, or for a quote to close. */
  const waiting = new ByteBuffer();
  let { delimiter } = options;
  let splitter: Splitter | undefined;
  let line = 1;
  let afterEmpty = 0;
  let entries = 0;

  function split(bytes: Uint8Array, into: Splitter, isLast: boolean): void {
    for (let at = 0; at < bytes.length;) {
      const first = into.count;
      const next = into.record(bytes, at);
      if (typeof next === "string") {
        into.count = first;
        if (next === "open" && !isLast && bytes.length - at < LONGEST_QUOTE)
          return waiting.add(bytes.subarray(at));
        const fault = next === "open" ? "is never closed" : "ends amid a cell of a later line";
        throw source.error(`a quote that opens here ${fault}.`, line);
      }
      const width = into.count - first;
      let k = first;
      while (k < into.count && into.bounds[2 * k] === into.bounds[2 * k + 1]) k++;
      // pandas writes a missing value of a single column as "".
      if (k === into.count && !(width === 1 && into.flags[first])) {
        into.count = first;
        afterEmpty = AFTER_EMPTY;
      } else {
        const letter = bytes[into.bounds[2 * first]];
        // "#N/A" and its kin are a spreadsheet's errors, not comments.
        const isComment =
          (letter === 0x23 || letter === 0x25) &&
          !/^#(?:[A-Z/0]+[!?]|N\/A)$/.test(into.text(bytes, first));
        sheet.addRecord(sheet.cells + first, width, line, afterEmpty | (isComment ? COMMENT : 0));
        afterEmpty = 0;
        if (!isComment && sheet.records > UNCOUNTED_RECORDS)
          entries += width > WIDEST_TRIPLET ? width - 2 : 1;
      }
      line += 1 + into.breaks;
      at = next;
    }
  }

  function store(bytes: Uint8Array, from: Splitter): void {
    const { count, flags } = from;
    const first = sheet.cells;
    if (first + count >= 2 ** 31)
      throw source.error("the table has more than 2³¹ cells.", line, "limit-exceeded");
    sheet.reserve((sheet.cells += count));
    withArena((arena) => {
      const { values, spellings } = convertCells(arena, bytes, from.bounds.subarray(0, 2 * count));
      sheet.values.set(values, first);
      const { kinds } = sheet;
      for (let k = 0; k < count; k++) {
        if (spellings[k] !== Kind.word) kinds[first + k] = spellings[k] | flags[k];
        else sheet.setText(first + k, from.text(bytes, k), flags[k]);
      }
    });
    from.count = 0;
  }

  function take(piece: Uint8Array, isLast: boolean): void {
    let bytes = piece;
    for (; line <= (options.skip ?? 0) && bytes.length > 0; line++)
      bytes = bytes.subarray(nextLine(bytes, 0));
    if (!splitter || waiting.length > 0) {
      waiting.add(bytes);
      if (!splitter && !isLast && waiting.length < SAMPLE_BYTES) return;
      bytes = waiting.take();
    }
    if (!splitter) {
      const [stated, mark] = SEPARATOR_LINE.exec(decodeText(bytes.subarray(0, 20))) ?? [];
      if (stated) {
        line += stated.split("\n").length;
        bytes = bytes.subarray(nextLine(bytes, stated.length - 1));
      }
      delimiter ??= mark ?? findDelimiter(bytes, options.decimal);
      if (delimiter) splitter = new Splitter(delimiter);
    }
    // Until a line shows the delimiter there are only comments.
    const into = splitter ?? new Splitter(",");
    split(bytes, into, isLast);
    source.checkSize(0, 0, entries, line - 1);
    if (into.count > 0) store(bytes, into);
  }

  return inWholeLines(source, {
    push: (bytes) => take(bytes, false),
    end() {
      take(new Uint8Array(0), true);
      sheet.dropLast(options.footer ?? 0);
      return { sheet, delimiter: delimiter ?? "," };
    },
  });
}
