// What the text of one cell is, and the number that it spells.
import { Spelling } from "@krylov/kernels/text";
import { parseNumber } from "../text/numbers.js";

export type DecimalMark = "." | ",";

/** The kinds of cell. Those from `unmarked` to `spelled` are numbers. */
export const Kind = {
  word: Spelling.declined,
  unmarked: Spelling.unmarked,
  point: Spelling.point,
  pointOrGroup: Spelling.pointOrGroup,
  comma: Spelling.comma,
  commaOrGroup: Spelling.commaOrGroup,
  /** A number in any other spelling, such as 1,234.5, 12%, 1+2i or TRUE. */
  spelled: 6,
  /** Meant as a number, but none: <0.1, 5 kg, 2.5abc. */
  slip: 7,
  missing: 8,
  empty: 9,
} as const;

export const KIND_COUNT = 10;

export const isNumber = (kind: number): boolean => kind >= Kind.unmarked && kind <= Kind.spelled;

const PART = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
/** 1+2i as MATLAB writes it, and (1+2j) or 2j as NumPy does. */
const COMPLEX = /* @__PURE__ */ new RegExp(
  String.raw`^\(?(?:([+-]?${PART}) ?(?=[+-])\+?)?([+-]?) ?(${PART})[ij]\)?$`,
  "i",
);
/** Groups of three digits, parted by one mark, and perhaps a fraction after another. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' \u00a0\u202f’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const TRUE = /^(?:true|wahr|vrai|verdadero)$/i;
const FALSE = /^(?:false|falsch|faux|falso)$/i;
const INFINITE = /^[+-]?(?:inf|infinity)$/i;
const MISSING =
  /^(?:[+-]?nan|na|n\/a|n\.[ad]\.|<na>|nat|null|none|nil|missing|\\n|[-–—.?*]{1,3}|#n\/a|#[a-z/0]+[!?])$/i;
const SLIP =
  /^(?:[<>~≈≤≥]=? ?[+-]?[\d.,]+|[+-]?\d[\d.,]* [^\d\s]{1,5}|[+-]?\d*[.,]\d+[a-z*]+|[+-]?\d+[.,]{2}\d+)$/i;
/** No number is longer, and the patterns above are slow on long texts. */
const LONGEST_NUMBER = 1200;

/** The digits of an amount as a spreadsheet shows it, and the power of ten that a percent sign adds. */
function undress(cell: string): [text: string, exponent: string] {
  const text = cell
    .replace(/\u2212/g, "-")
    .replace(/^\(([$€£¥]?[\d.,]+)\)$/, "-$1")
    .replace(/^([+-]?)[$€£¥]\s?|\s?[$€£¥]$/, "$1");
  return text.endsWith("%") ? [text.slice(0, -1).trimEnd(), "e-2"] : [text, ""];
}

/** The kind of a cell by its text. Every number counts as `spelled`. */
export function kindOfText(cell: string): number {
  if (cell === "") return Kind.empty;
  if (cell.length > LONGEST_NUMBER) return Kind.word;
  if (MISSING.test(cell)) return Kind.missing;
  if (!/\d/.test(cell))
    return TRUE.test(cell) || FALSE.test(cell) || INFINITE.test(cell) ? Kind.spelled : Kind.word;
  if (/^[a-z]/i.test(cell)) return Kind.word;
  const [text] = undress(cell);
  const pointed = text.replace(",", ".");
  if (!Number.isNaN(parseNumber(pointed)) || GROUPED.test(text) || COMPLEX.test(pointed))
    return Kind.spelled;
  return SLIP.test(cell) ? Kind.slip : Kind.word;
}

/** What a `spelled` number says of the decimal mark, as the kind of a plain number that says the same. */
export function markOfText(cell: string): number {
  const [text] = undress(cell);
  const [, group, fraction] = GROUPED.exec(text) ?? [];
  if (group === "." || group === ",") {
    if (!fraction && text.split(group).length === 2)
      return group === "." ? Kind.pointOrGroup : Kind.commaOrGroup;
    return group === "." ? Kind.comma : Kind.point;
  }
  return text.includes(",") ? Kind.comma : text.includes(".") ? Kind.point : Kind.unmarked;
}

/** The real part of a `spelled` number, and the imaginary part if it has one. NaN stands for a fault. */
export function valueOfText(cell: string, mark: DecimalMark): [re: number, im?: number] {
  if (TRUE.test(cell)) return [1];
  if (FALSE.test(cell)) return [0];
  const [text, exponent] = undress(cell);
  const group = GROUPED.exec(text)?.[1];
  const digits = (group && group !== mark ? text.split(group).join("") : text).replace(/,/g, ".");
  const complex = exponent ? null : COMPLEX.exec(digits);
  if (complex) return [Number(complex[1] ?? 0), Number(complex[2] + complex[3])];
  return [parseNumber(digits + exponent)];
}
