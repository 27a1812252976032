import type { FileParser, FileSource } from "@krylov/core";
import { decodeText } from "../text/encoding.js";
import { inWholeLines, LINE_BREAK } from "../text/lines.js";
import { notANumber } from "../text/numbers.js";
import { fieldValue, splitFields } from "./fortran.js";
import type { FortranFormat } from "./fortran.js";

/** A file that was cut in its last number gives itself away by lacking this. */
const EXPONENT = /.[ED +-]\d{2,}$/i;

/** A step of reading that pauses for each line that is not blank, and gets `undefined` at the end. */
export type Reading<T> = Generator<void, T, string | undefined>;

/** The lines of a file, read in the order that a Fortran program would. */
export class Cards {
  line = 0;
  /** The current line is the last and has no ending. */
  private unfinished = false;

  constructor(readonly source: FileSource) {}

  /** Feeds a file to `reading`. Lines that come after it has finished are passed over. */
  parser<T>(reading: Reading<T>): FileParser<T> {
    let step = reading.next();
    return inWholeLines(this.source, {
      push: (bytes) => {
        const lines = decodeText(bytes).split(LINE_BREAK);
        this.unfinished = lines.at(-1) !== "";
        if (!this.unfinished) lines.pop();
        for (const text of lines) {
          this.line++;
          if (!step.done && text.trim() !== "") step = reading.next(text);
        }
      },
      end() {
        while (!step.done) step = reading.next(undefined);
        return step.value;
      },
    });
  }

  error(message: string, code?: "index-out-of-range" | "unsupported"): Error {
    return this.source.error(message, this.line || 1, code);
  }

  *next(what: string): Reading<string> {
    const text = yield;
    if (text === undefined) throw this.error(`expected ${what}, but the file ends.`);
    return text;
  }

  /** Reads `count` numbers, which start on a new line. `what` names them in the plural. */
  *numbers(
    count: number,
    format: FortranFormat,
    what: string,
    take: (value: number) => void,
  ): Reading<void> {
    let previous = "";
    for (let done = 0; done < count; done += format.perLine) {
      const text = yield;
      if (text === undefined) {
        throw this.error(`expected ${count} ${what}, but the file ends after ${done}.`);
      }
      const expected = Math.min(format.perLine, count - done);
      const fields = splitFields(text, expected, format);
      if (fields.length !== expected) {
        throw this.error(`expected ${expected} ${what} on this line, found ${fields.length}.`);
      }
      for (const field of fields) {
        const value = fieldValue(field, format);
        if (!Number.isFinite(value)) throw notANumber(this.source, field, this.line);
        if (this.unfinished && value !== 0 && EXPONENT.test(previous) && !EXPONENT.test(field)) {
          throw this.error(`expected a number with its exponent, but the file ends at "${field}".`);
        }
        take(value);
        previous = field;
      }
    }
  }
}
