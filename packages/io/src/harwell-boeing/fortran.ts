/** A Fortran edit descriptor such as (16I5) or (1P,5D16.9). */
export interface FortranFormat {
  readonly perLine: number;
  /** The columns before the first field. If negative, that field is narrower by so many. */
  readonly skip: number;
  readonly width: number;
  readonly isInteger: boolean;
  /** The digits after the point that a field without a point implies. */
  readonly decimals: number;
  /** The k of kP: a field without an exponent is 10^k times its value. */
  readonly scale: number;
}

/** A skip and a scale, the count, then one field with the skips before and after it, and a last skip. */
const DESCRIPTOR =
  /^\((?:(\d{0,2})(X),)?(?:([+-]?\d{1,2})P,?)?(?:(\d{0,2})(X),)?(\d{0,4})\(?(?:(\d{0,2})(X),?)?(?:([+-]?\d{1,2})P,?)?(I|E[SN]?|D|F|G)(\d{1,3})(?:\.(\d{1,3}))?(?:E\d)?(?:,(\d{0,2})(X)\)(?=[,)])|\))?(?:,\d{0,2}X)?\)$/;
const INTEGER = /^[+-]?\d+$/;
const REAL = /^([+-]?(?:\d+(\.\d*)?|(\.\d+)))(?:[EDQ] ?([+-]?\d{1,4})|([+-]\d{1,4}))?$/i;

/** The descriptors on a line, each in parentheses, which some published files leave out. */
export function splitFormats(text: string): string[] {
  const found =
    text.slice(0, 200).match(/\((?:[^()]|\([^()]*\))*\)|[^\s()]*[IEDFG]\d[^\s()]*/gi) ?? [];
  return found.map((format) => (format[0] === "(" ? format : `(${format})`));
}

export function parseFormat(text: string): FortranFormat | undefined {
  const match = DESCRIPTOR.exec(text.replace(/\s/g, "").toUpperCase());
  if (!match) return undefined;
  const [scale, repeat, innerScale, letter, width, decimals] = [3, 6, 9, 10, 11, 12].map(
    (k) => match[k],
  );
  const [first, second, before, after] = [1, 4, 7, 13].map((k) =>
    match[k + 1] ? Number(match[k] || 1) : 0,
  );
  const format = {
    perLine: Number(repeat || 1),
    // A skip after each field is one before each but the first.
    skip: first + second - after,
    width: Number(width) + before + after,
    isInteger: letter === "I",
    decimals: Number(decimals ?? 0),
    scale: Number(scale ?? innerScale ?? 0),
  };
  return format.perLine > 0 && format.width > 0 ? format : undefined;
}

/** The value of a trimmed field, or NaN. */
export function fieldValue(field: string, format: FortranFormat): number {
  if (format.isInteger) return INTEGER.test(field) ? Number(field) : NaN;
  const match = REAL.exec(field);
  if (!match) return NaN;
  const [, digits, fraction, onlyFraction, lettered, bare] = match;
  const implied = (fraction ?? onlyFraction) ? 0 : format.decimals;
  return Number(`${digits}e${Number(lettered ?? bare ?? -format.scale) - implied}`);
}

function cut(text: string, count: number, width: number): string[] {
  return Array.from({ length: count }, (_, k) => text.slice(k * width, (k + 1) * width).trim());
}

/**
 * The fields of a line that should hold `count`. They are cut by width, since neighbours may touch;
 * but editors trim and pad lines, so a line that is exactly `count` numbers between blanks is taken
 * as it stands.
 */
export function splitFields(text: string, count: number, format: FortranFormat): string[] {
  const { width, skip } = format;
  const isClean = (fields: string[]): boolean =>
    fields.every((field) => !Number.isNaN(fieldValue(field, format)));
  const trimmed = text.trim();
  const words = trimmed.split(/\s+/);
  if (words.length === count && isClean(words)) return words;
  // Fields end at their right edge, which restores the blanks that trimming took.
  if (trimmed.length <= count * width) {
    const aligned = cut(trimmed.padStart(count * width), count, width);
    if (isClean(aligned)) return aligned;
  }
  // What follows the fields is not read: old files keep leftovers and card numbers there.
  const fields = cut(" ".repeat(Math.max(0, -skip)) + text.slice(Math.max(0, skip)), count, width);
  // Fortran reads a blank field as zero. One at the end may be a line that was cut short.
  if (fields.includes("") && fields.filter(Boolean).join(" ") === words.join(" "))
    return fields[count - 1] === "" ? words : fields.map((field) => field || "0");
  // SciPy's fields are one column narrower than it declares.
  return [fields, cut(text, count, width - 1), words].find(isClean) ?? fields;
}

/** A double in 25 columns or fewer, with the 17 digits that give back its bits. */
export function formatReal(value: number): string {
  const [digits, exponent] = Math.abs(value).toExponential(16).split("e");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return `${sign}${digits}E${exponent[0]}${exponent.slice(1).padStart(3, "0")}`;
}
