import { KrylovError } from "@krylov/core";
import type { FileSource, OptionSpecs } from "@krylov/core";

/** Bounds on what a file may ask for. */
export interface FileLimits {
  /** The most rows or columns. The default is 20 million, or ten for each entry if that is more. */
  maxDimension?: number;
  /** The most stored entries. The default is a billion. */
  maxEntries: number;
  /** The most bytes, after unpacking. The default is 64 billion. */
  maxBytes: number;
}

/** Indices are 32-bit. */
export const MOST_COUNT = 2 ** 31 - 2;

export const limitOptions: OptionSpecs<FileLimits> = {
  maxDimension: {
    type: "integer",
    summary: "The most rows or columns; by default 20 million, or ten per entry if that is more",
    min: 0,
    max: MOST_COUNT,
  },
  maxEntries: {
    type: "integer",
    summary: "The most stored entries",
    default: 1e9,
    min: 0,
    max: MOST_COUNT,
  },
  maxBytes: {
    type: "integer",
    summary: "The most bytes, after unpacking",
    default: 64e9,
    min: 0,
    max: Infinity,
  },
};

/** Text from a file or a user, with control characters and changes of direction made harmless. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu, (character) =>
    character === "\t" ? " " : "\ufffd",
  );
}

/** A piece of a file, for a message. */
export function quote(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

const MOST_LISTED = 12;

/** Some names for a message. */
export function listNames(names: readonly string[]): string {
  const more = names.length > MOST_LISTED ? `, and ${names.length - MOST_LISTED} more` : "";
  return names.slice(0, MOST_LISTED).map(quote).join(", ") + more;
}

/** When a caller wants a table's columns in place of a matrix: whatever its layout, or if that is dense. */
export type TableWish = "always" | "if-dense";

export const wantsTable = (source: FileSource): TableWish | undefined =>
  (source as { table?: TableWish }).table;

export function createSource(name: string, vector: boolean, limits: FileLimits): FileSource {
  const error: FileSource["error"] = (message, line, code = "file-format") => {
    const place = line === undefined ? { file: name } : { file: name, line };
    const where = line === undefined ? name : `${name}, line ${line}`;
    return new KrylovError(code, printable(`${where}: ${message}`), place);
  };
  const check = (
    count: number,
    limit: number,
    unit: string,
    option: string,
    line?: number,
  ): void => {
    if (count <= limit) return;
    const message = `${count} ${unit} are more than the limit of ${limit}. The option "${option}" raises it.`;
    throw error(message, line, "limit-exceeded");
  };
  return {
    name,
    vector,
    error,
    checkSize(rows, cols, entries, line) {
      check(entries, limits.maxEntries, "entries", "maxEntries", line);
      // Rows cost memory even when empty, so a few bytes must not be able to ask for billions.
      const most = limits.maxDimension ?? Math.min(MOST_COUNT, Math.max(2e7, 10 * entries));
      check(rows, most, "rows", "maxDimension", line);
      check(cols, most, "columns", "maxDimension", line);
    },
    checkBytes: (count) => check(count, limits.maxBytes, "unpacked bytes", "maxBytes"),
  };
}
