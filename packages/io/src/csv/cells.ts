import type { FileSource } from "@krylov/core";
import { quote } from "../source.js";
import { notANumber, parseNumber } from "../text/numbers.js";

export type DecimalMark = "." | ",";

const PART = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
/** 1+2i as MATLAB writes it, and (1+2j) or 2j as NumPy does. */
const COMPLEX = new RegExp(
  String.raw`^\(?(?:([+-]?${PART}) ?(?=[+-])\+?)?([+-]?) ?(${PART})[ij]\)?$`,
  "i",
);
/** Groups of three digits, parted by one mark, and perhaps a fraction after another. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' \u00a0\u202f’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;

const plainMinus = (cell: string): string => cell.replaceAll("\u2212", "-");

/** Whether a cell is meant as a number, in some spelling. */
export function looksNumeric(cell: string): boolean {
  const text = plainMinus(cell);
  const pointed = text.replace(",", ".");
  return (
    !Number.isNaN(parseNumber(pointed)) ||
    GROUPED.test(text) ||
    COMPLEX.test(pointed) ||
    /^[+-]?(nan|inf|infinity)$/i.test(text)
  );
}

/** Reads the numbers of one file, and holds all of them to one decimal mark. */
export class CellReader {
  /** The imaginary part of the last cell, or undefined if it was real. */
  imaginary: number | undefined;
  private mark: DecimalMark | undefined;
  /** The first cell such as 1,234 whose comma was taken for a decimal mark without evidence. */
  private doubt: { cell: string; line: number } | undefined;
  private sure: boolean;

  constructor(
    private readonly source: FileSource,
    private readonly given: DecimalMark | undefined,
  ) {
    this.mark = given;
    this.sure = given !== undefined;
  }

  read(cell: string, line: number): number {
    const text = this.withPoint(plainMinus(cell), line);
    let value = parseNumber(text);
    const complex = Number.isNaN(value) ? COMPLEX.exec(text) : null;
    this.imaginary = complex ? Number(complex[2] + complex[3]) : undefined;
    if (complex) value = Number(complex[1] ?? 0);
    if (Number.isFinite(value) && Number.isFinite(this.imaginary ?? 0)) return value;
    throw notANumber(this.source, cell, line);
  }

  /** Throws if 1,234 could still mean either. Semicolons between cells speak for decimal commas. */
  finish(delimiter: string): void {
    if (!this.doubt || this.sure || delimiter === ";") return;
    const message = `the comma in ${quote(this.doubt.cell)} may mark decimals or thousands. Set the option "decimal" to "," or ".".`;
    throw this.source.error(message, this.doubt.line);
  }

  /** The cell without marks between thousands, and with a decimal point. */
  private withPoint(cell: string, line: number): string {
    const [, group, fraction] = GROUPED.exec(cell) ?? [];
    const mayBeDecimal =
      !fraction && (group === "." || group === ",") && cell.split(group).length === 2;
    const text =
      group && (!mayBeDecimal || (this.given && group !== this.given))
        ? cell.replaceAll(group, "")
        : cell;
    let mark: DecimalMark | undefined = text.includes(",")
      ? ","
      : text.includes(".")
        ? "."
        : undefined;
    if (text !== cell && (group === "." || group === ",")) mark = group === "." ? "," : ".";
    if (!mark) return text;
    if (mark !== (this.mark ??= mark)) {
      if (!looksNumeric(cell)) throw notANumber(this.source, cell, line);
      const message = `expected a number with the decimal mark "${this.mark}", found ${quote(cell)}. The option "decimal" sets the mark; the other may then part thousands.`;
      throw this.source.error(message, line);
    }
    if (mark === "," && mayBeDecimal && text === cell) this.doubt ??= { cell, line };
    else this.sure = true;
    return mark === "," ? text.replaceAll(",", ".") : text;
  }
}
