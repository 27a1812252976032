import type { FileSource, KrylovError } from "@krylov/core";
import { quote } from "../source.js";

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
/** Fortran drops the letter from an exponent of three digits. */
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;

/** The value of a word that is wholly a decimal number, or NaN. */
export function parseNumber(word: string): number {
  if (!NUMBER.test(word)) {
    return BARE_EXPONENT.test(word) ? Number(word.replace(BARE_EXPONENT, "$1e$2")) : NaN;
  }
  const value = Number(word);
  return Number.isNaN(value) ? Number(word.replace(/d/i, "e")) : value;
}

/** The error for a word that stands where a finite number belongs. */
export function notANumber(source: FileSource, word: string, line: number): KrylovError {
  return NOT_FINITE.test(word) || NUMBER.test(word)
    ? source.error(`expected a finite number, found ${quote(word)}.`, line, "non-finite")
    : source.error(`expected a number, found ${word === "" ? "nothing" : quote(word)}.`, line);
}

export function readNumber(source: FileSource, word: string, line: number): number {
  const value = parseNumber(word);
  if (!Number.isFinite(value)) throw notANumber(source, word, line);
  return value;
}

/** A whole number that is not negative. `what` names it, with its article. */
export function readCount(source: FileSource, word: string, what: string, line: number): number {
  const value = parseNumber(word);
  if (Number.isInteger(value) && value >= 0) return Math.abs(value);
  throw source.error(`expected ${what}, found ${quote(word)}.`, line);
}

/** An index from 1 to `limit`, returned as counted from 0. */
export function readIndex(
  source: FileSource,
  word: string,
  what: string,
  limit: number,
  line: number,
): number {
  const value = parseNumber(word);
  if (Number.isInteger(value) && value >= 1 && value <= limit) return value - 1;
  const code = Number.isInteger(value) ? "index-out-of-range" : "file-format";
  throw source.error(`expected ${what} from 1 to ${limit}, found ${quote(word)}.`, line, code);
}

/** The shortest text that reads back to the same bits. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}
