import { KrylovError } from "@krylov/kernels";
import { entriesOfCopy } from "../matrix/copies.js";
import { checkLength, hintFor, shown } from "./checks.js";
import { csrOperator } from "./csr.js";
import type { CsrData, Field, LinearOperator, MatrixLike, OperatorLike } from "./types.js";

export { checkLength, checkVector, isArrayLike } from "./checks.js";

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
    const entries = entriesOfCopy(A);
    if (entries) return csrOperator(entries);
    const message = `${name} must be a matrix, an array of rows, a function or { rows, cols, apply }.${hintFor(A)}`;
    throw new KrylovError("invalid-argument", message, place);
  }
  for (const key of ["rows", "cols"] as const) {
    const count = operator[key];
    if (Number.isInteger(count) && (count as number) >= 0) continue;
    throw new KrylovError(
      "invalid-argument",
      `${name}.${key} must be a count, not ${shown(count)}.`,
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
