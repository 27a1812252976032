import { KrylovError } from "@krylov/kernels";
import { csrOperator } from "./csr.js";
import { widthOf } from "./types.js";
import type { CsrData, Field, LinearOperator, MatrixLike, OperatorLike } from "./types.js";

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && Number.isInteger((value as []).length);
}

/** What to do about the usual wrong arguments. */
function hintFor(value: unknown): string {
  if (value instanceof Promise) return " It is a promise: await it.";
  const isCopy = Object(value).rowPointers && !Object(value).apply;
  return isCopy ? " Pass compressed rows through CsrMatrix.from." : "";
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

/** The nonzeros of an array of rows. */
export function csrFromRows(array: readonly ArrayLike<number>[], name: string = "A"): CsrData {
  const cols = array[0]?.length ?? 0;
  const rowPointers = new Int32Array(array.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  for (let row = 0; row < array.length; row++) {
    const entries = array[row];
    checkLength(entries, `${name}[${row}]`, cols);
    for (let column = 0; column < cols; column++) {
      const value = entries[column];
      if (!Number.isFinite(value)) {
        const [code, what] =
          typeof value === "number"
            ? (["non-finite", value] as const)
            : (["invalid-argument", "not a number"] as const);
        const place = { argument: name, row, column };
        throw new KrylovError(code, `${name}[${row}][${column}] is ${what}.`, place);
      }
      if (value === 0) continue;
      columns.push(column);
      values.push(value);
    }
    rowPointers[row + 1] = values.length;
  }
  const columnIndices = new Int32Array(columns);
  return {
    rows: array.length,
    cols,
    field: "real",
    rowPointers,
    columnIndices,
    values: new Float64Array(values),
  };
}

/**
 * Turns anything that can stand for a matrix into an operator.
 *
 * @param size The order of the operator if it is a bare function.
 */
export function asOperator(
  A: OperatorLike,
  name: string = "A",
  size?: number,
  field: Field = "real",
): LinearOperator {
  const place = { argument: name };
  if (Array.isArray(A)) return csrOperator(csrFromRows(A, name));
  if (typeof A === "function") {
    if (size !== undefined) return { rows: size, cols: size, field, apply: A };
    const message = `${name} is a bare function, so its size is unknown. Pass { rows, cols, apply }.`;
    throw new KrylovError("invalid-argument", message, place);
  }
  const operator = A as Partial<LinearOperator> | null | undefined;
  if (typeof operator?.apply !== "function") {
    const message = `${name} must be a matrix, an array of rows, a function or { rows, cols, apply }.${hintFor(A)}`;
    throw new KrylovError("invalid-argument", message, place);
  }
  for (const key of ["rows", "cols"] as const) {
    const count = operator[key];
    if (Number.isInteger(count) && (count as number) >= 0) continue;
    throw new KrylovError(
      "invalid-argument",
      `${name}.${key} must be a count, not ${count}.`,
      place,
    );
  }
  if (operator.applyAdjoint !== undefined && typeof operator.applyAdjoint !== "function") {
    throw new KrylovError("invalid-argument", `${name}.applyAdjoint must be a function.`, place);
  }
  if (![undefined, "real", "complex"].includes(operator.field)) {
    throw new KrylovError("invalid-argument", `${name}.field must be "real" or "complex".`, place);
  }
  return operator as LinearOperator;
}

/** The entries of A, for a `user` that cannot do with products alone. */
export function entriesOf(A: MatrixLike, user: string): CsrData {
  const entries = typeof A === "function" ? undefined : asOperator(A).toCsr?.();
  if (entries) return entries;
  const message = `${user} needs the entries of A, and this operator offers only products.`;
  throw new KrylovError("missing-entries", message, { argument: "A" });
}

/** Whether products with Aᴴ are available. */
export function hasAdjoint(A: LinearOperator): boolean {
  return A.applyAdjoint !== undefined || A.hermitian === true || A.toCsr !== undefined;
}
