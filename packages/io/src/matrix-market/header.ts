import type { FileSource } from "@krylov/core";
import type { FileField } from "../layout.js";
import { quote } from "../source.js";
import type { FileSymmetry } from "../symmetry.js";
import { readCount } from "../text/numbers.js";

/** What the first line says. */
export interface Banner {
  readonly isVector: boolean;
  readonly isArray: boolean;
  readonly field: FileField;
  readonly symmetry: FileSymmetry;
}

/** The banner and the size line. */
export interface Header extends Banner {
  readonly rows: number;
  readonly cols: number;
  readonly entries: number;
}

export const BANNER = /^[ \t]*%+[ \t]*Matrix[ \t]?Market[ \t]+(?=matrix|vector)/im;

const FIELDS = new Map<string, FileField>([
  ["real", "real"],
  ["double", "real"],
  ["complex", "complex"],
  ["integer", "integer"],
  ["unsigned-integer", "integer"],
  ["pattern", "pattern"],
]);

const SYMMETRIES = new Map<string, FileSymmetry>([
  ["general", "general"],
  ["unsymmetric", "general"],
  ["symmetric", "symmetric"],
  ["skew-symmetric", "skew-symmetric"],
  ["hermitian", "hermitian"],
]);

export function parseBanner(source: FileSource, text: string, line: number): Banner {
  const words = text.replace(BANNER, "").toLowerCase().split(/\s+/);
  const [object, layout = "", fieldName = "", symmetryName = "general"] = words;
  const wrong = (expected: string, found: string): Error =>
    source.error(`expected ${expected} in the banner, found ${quote(found)}.`, line);
  const field = FIELDS.get(fieldName);
  const symmetry = SYMMETRIES.get(symmetryName);
  if (layout !== "coordinate" && layout !== "array") throw wrong("coordinate or array", layout);
  if (!field) throw wrong("real, complex, integer or pattern", fieldName);
  if (!symmetry) throw wrong("general, symmetric, skew-symmetric or hermitian", symmetryName);
  if (layout === "array" && field === "pattern") throw wrong("a field with values", fieldName);
  return { isVector: object === "vector", isArray: layout === "array", field, symmetry };
}

export function parseSize(
  source: FileSource,
  banner: Banner,
  words: string[],
  line: number,
): Header {
  const { isVector, isArray, symmetry } = banner;
  const names = ["rows", ...(isVector ? [] : ["columns"]), ...(isArray ? [] : ["entries"])];
  if (words.length !== names.length) {
    throw source.error(
      `expected the size as "${names.join(" ")}", found ${quote(words.join(" "))}.`,
      line,
    );
  }
  const counts = words.map((word, k) => readCount(source, word, `the number of ${names[k]}`, line));
  const rows = counts[0];
  const cols = isVector ? 1 : counts[1];
  if (symmetry !== "general" && rows !== cols) {
    throw source.error(`a ${symmetry} matrix must be square, but this is ${rows}×${cols}.`, line);
  }
  const triangle = (rows * (rows + (symmetry === "skew-symmetric" ? -1 : 1))) / 2;
  const inArray = symmetry === "general" ? rows * cols : triangle;
  const entries = isArray ? inArray : counts[counts.length - 1];
  source.checkSize(rows, cols, entries, line);
  return { ...banner, rows, cols, entries };
}
