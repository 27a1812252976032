import type { FileParser, FileSource } from "@krylov/core";
import { ByteBuffer } from "../bytes.js";
import { decodeText } from "./encoding.js";

const LF = 0x0a;
const CR = 0x0d;
/** DOS ends a text file with this character. */
const END_OF_FILE = 0x1a;
/** A line becomes a string, and engines limit those. */
const LONGEST_LINE = 1 << 26;

export const LINE_BREAK = /\r\n|\r|\n/;

/** Where the line after the one at `start` begins. */
export function nextLine(bytes: Uint8Array, start: number): number {
  let p = start;
  while (p < bytes.length && bytes[p] !== LF && bytes[p] !== CR) p++;
  return Math.min(bytes.length, p + (bytes[p] === CR && bytes[p + 1] === LF ? 2 : 1));
}

/** Cuts a stream anew, so that each piece is whole lines. Only the last may lack its ending. */
export function inWholeLines<T>(source: FileSource, next: FileParser<T>): FileParser<T> {
  const unfinished = new ByteBuffer();
  let afterCr = false;
  return {
    push(bytes) {
      if (bytes.length === 0) return;
      let start = afterCr && bytes[0] === LF ? 1 : 0;
      let end = bytes.length;
      afterCr = bytes[end - 1] === CR;
      while (end > start && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
      if (end > start && unfinished.length > 0) {
        unfinished.add(bytes.subarray(start, (start = nextLine(bytes, start))));
        next.push(unfinished.take());
      }
      if (end > start) next.push(bytes.subarray(start, end));
      if (end < bytes.length) unfinished.add(bytes.subarray(end));
      if (unfinished.length > LONGEST_LINE) {
        throw source.error("a line is longer than 64 MB.", undefined, "limit-exceeded");
      }
    },
    end() {
      const last = unfinished.take();
      const length = last.length - (last.at(-1) === END_OF_FILE ? 1 : 0);
      if (length > 0) next.push(last.subarray(0, length));
      return next.end();
    },
  };
}

/** Joins lines into pieces of a size that is worth writing. */
export function* joinLines(lines: Iterable<string>): Generator<string> {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < 1 << 16) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

/** Gives `take` each line of a text with its number, trimmed. */
export function byLines<T>(
  source: FileSource,
  take: (text: string, line: number) => void,
  end: () => T,
): FileParser<T> {
  let line = 0;
  return inWholeLines(source, {
    push(bytes) {
      const lines = decodeText(bytes).split(LINE_BREAK);
      if (lines[lines.length - 1] === "") lines.pop();
      for (const text of lines) take(text.trim(), ++line);
    },
    end,
  });
}
