import { quote } from "../source.js";
import type { FileSymmetry } from "../symmetry.js";
import { readCount } from "../text/numbers.js";
import type { Cards, Reading } from "./cards.js";
import { parseFormat, splitFormats } from "./fortran.js";
import type { FortranFormat } from "./fortran.js";

/** The third line: the type, then rows, columns and entries. */
export const TYPE_LINE = /^[ \t]*([RCIPQ])([SUHZR])([AE])[ \t]+(\d.*)$/im;

const SYMMETRIES: Record<string, FileSymmetry> = {
  S: "symmetric",
  H: "hermitian",
  Z: "skew-symmetric",
};

export interface Header {
  readonly title?: string;
  readonly rows: number;
  readonly cols: number;
  readonly entries: number;
  readonly isComplex: boolean;
  readonly symmetry: FileSymmetry;
  readonly pointerFormat: FortranFormat;
  readonly indexFormat: FortranFormat;
  /** Absent for a pattern. */
  readonly valueFormat?: FortranFormat;
  readonly rightHandSides?: {
    readonly count: number;
    /** Present if they are stored like the matrix, and not in full. */
    readonly entries?: number;
    readonly format: FortranFormat;
  };
}

export function* readHeader(cards: Cards): Reading<Header> {
  const { source } = cards;
  const counts = (text: string, names: string[]): number[] => {
    const words = text.trim().split(/\s+/);
    return names.map((name, k) =>
      readCount(source, words[k] ?? "", `the number of ${name}`, cards.line),
    );
  };

  // The title may be blank, so the type is on the second or third line that is not.
  const before = [yield* cards.next("a title")];
  let text = yield* cards.next("the header");
  if (!TYPE_LINE.test(text)) {
    before.push(text);
    text = yield* cards.next("the type of the matrix");
  }
  const type = TYPE_LINE.exec(text.toUpperCase());
  if (!type)
    throw cards.error(`expected a type such as RUA and the size, found ${quote(text.trim())}.`);
  const [, field, structure, storage, size] = type;
  if (storage === "E") {
    const message = `type ${field}${structure}E holds element matrices, which are not supported. Assemble them first.`;
    throw cards.error(message, "unsupported");
  }
  const [rows, cols, entries] = counts(size, ["rows", "columns", "entries"]);
  const symmetry = SYMMETRIES[structure] ?? "general";
  if (symmetry !== "general" && rows !== cols) {
    throw cards.error(`a ${symmetry} matrix must be square, but this is ${rows}×${cols}.`);
  }
  source.checkSize(rows, cols, entries, cards.line);

  const formats = splitFormats(yield* cards.next("the Fortran formats"));
  const format = (k: number, what: string, forIndices = false): FortranFormat => {
    const parsed = parseFormat(formats[k] ?? "");
    if (parsed && (parsed.isInteger || !forIndices)) return parsed;
    const example = forIndices ? "(16I5)" : "(4E20.12)";
    throw cards.error(
      `expected a format such as ${example} for the ${what}, found ${quote(formats[k] ?? "")}.`,
    );
  };
  const hasValues = field !== "P" && field !== "Q";
  const header: Header = {
    title: before.length > 1 ? before[0].slice(0, 72).trim() : undefined,
    rows,
    cols,
    entries,
    isComplex: field === "C",
    symmetry,
    pointerFormat: format(0, "pointers", true),
    indexFormat: format(1, "indices", true),
    valueFormat: hasValues ? format(2, "values") : undefined,
  };

  const rightHandLines = Number(before[before.length - 1].trim().split(/\s+/)[4]);
  if (!(rightHandLines > 0)) return header;
  const rightFormat = format(Math.max(2, formats.length - 1), "right-hand sides");
  text = (yield* cards.next("the type of the right-hand sides")).trim();
  const [, kind, rest] = /^([FM])[A-Z ]*(.*)$/.exec(text.toUpperCase()) ?? [];
  if (!kind) throw cards.error(`expected F or M for the right-hand sides, found ${quote(text)}.`);
  const [count, stored] = counts(rest, [
    "right-hand sides",
    ...(kind === "M" ? ["their entries"] : []),
  ]);
  source.checkSize(rows, count, stored ?? rows * count, cards.line);
  return { ...header, rightHandSides: { count, entries: stored, format: rightFormat } };
}
