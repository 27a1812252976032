import { KrylovError } from "@krylov/kernels";
import { shown } from "@krylov/kernels/runtime";
import { widthOf } from "./types.js";
import type { Field } from "./types.js";

export { shown };

export function checkField(field: Field): void {
  if (field === "real" || field === "complex") return;
  const message = 'field must be "real" or "complex".';
  throw new KrylovError("invalid-argument", message, { argument: "field" });
}

/** Throws unless A has an entry (row, column). */
export function checkPlace(A: { rows: number; cols: number }, row: number, column: number): void {
  const isWhole = Number.isInteger(row) && Number.isInteger(column);
  if (isWhole && row >= 0 && column >= 0 && row < A.rows && column < A.cols) return;
  const message = `A ${A.rows}×${A.cols} matrix has no entry (${shown(row)}, ${shown(column)}).`;
  throw new KrylovError("index-out-of-range", message, { row, column });
}

/** Throws unless `index` is one of `count` rows or columns. */
export function checkLine(line: "row" | "column", index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  const message = `There is no ${line} ${shown(index)} of ${count}.`;
  throw new KrylovError("index-out-of-range", message, { [line]: index });
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== "object" || value === null) return false;
  return Number.isInteger((value as []).length) && (value as []).length >= 0;
}

/** What to do about the usual wrong arguments. */
export function hintFor(value: unknown): string {
  if (value instanceof Promise) return " It is a promise: await it.";
  const { apply, rows, values, 0: first, length } = Object(value);
  if (typeof first === "number" && length === undefined)
    return " It looks like a typed array from JSON: pass it through Object.values.";
  const isFlat = rows !== undefined && values !== undefined && !apply;
  return isFlat ? " Pass flat entries through DenseMatrix.from." : "";
}

/** Throws unless `value` is a vector of `size` finite entries. */
export function checkVector(
  value: unknown,
  name: string,
  size: number,
  field: Field = "real",
): asserts value is ArrayLike<number> {
  checkLength(value, name, size, field);
  for (let index = 0; index < value.length; index++) {
    const entry = value[index];
    if (Number.isFinite(entry)) continue;
    const place = { argument: name, index };
    throw typeof entry === "number"
      ? new KrylovError("non-finite", `${name}[${index}] is ${entry}.`, place)
      : new KrylovError("invalid-argument", `${name}[${index}] is not a number.`, place);
  }
}

/** Throws unless `value` has the length of a vector of `size` entries. */
export function checkLength(
  value: unknown,
  name: string,
  size: number,
  field: Field = "real",
): asserts value is ArrayLike<unknown> {
  const place = { argument: name };
  if (!isArrayLike(value)) {
    throw new KrylovError(
      "invalid-argument",
      `${name} must be an array of numbers.${hintFor(value)}`,
      place,
    );
  }
  const length = size * widthOf(field);
  if (value.length !== length) {
    const why = field === "complex" ? ` (re and im of ${size} complex entries)` : "";
    const message = `${name} has length ${value.length}, but ${length} is needed${why}.`;
    throw new KrylovError("size-mismatch", message, place);
  }
}

/** Like {@link checkVector}, but NaN passes, and a `Float64Array` is not read. */
export function checkNumbers(
  value: unknown,
  name: string,
  size: number,
  field: Field = "real",
): asserts value is ArrayLike<number> {
  checkLength(value, name, size, field);
  if (value instanceof Float64Array) return;
  for (let index = 0; index < value.length; index++) {
    if (typeof value[index] === "number") continue;
    const message = `${name}[${index}] is not a number.`;
    throw new KrylovError("invalid-argument", message, { argument: name, index });
  }
}

/** Throws unless `value` can receive a vector of `size` entries. An array of integers would round them. */
export function checkOutput(
  value: unknown,
  name: string,
  size: number,
  field: Field = "real",
): void {
  checkLength(value, name, size, field);
  if (Array.isArray(value) || /^Float/.test(Object(value)[Symbol.toStringTag])) return;
  throw new KrylovError("invalid-argument", `${name} must be a Float64Array.`, { argument: name });
}

/** Throws unless `value` is a number or `{ re, im }`. */
export function checkScalar(value: unknown, name: string): void {
  if (typeof value === "number") return;
  const { re, im } = Object(value);
  if (typeof re === "number" && typeof im === "number") return;
  const message = `${name} must be a number or { re, im }, not ${shown(value)}.`;
  throw new KrylovError("invalid-argument", message, { argument: name });
}
