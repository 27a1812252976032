import { entriesOf, KrylovError } from "@krylov/core";
import type { CsrData, Field, MatrixLike } from "@krylov/core";
import { checkEntries, widthOf } from "@krylov/core/internal";

/** The checked entries of the argument `name` of the function `user`. */
export function checkedEntries(A: MatrixLike, user: string, name: string = "A"): CsrData {
  const entries = entriesOf(A, user);
  checkEntries(entries, name);
  return entries;
}

export function checkField(field: Field): void {
  if (field === "real" || field === "complex") return;
  const message = 'field must be "real" or "complex".';
  throw new KrylovError("invalid-argument", message, { argument: "field" });
}

/** A copy of the matrix in a field at least as wide as its own. */
export function copyAs(A: CsrData, field: Field = A.field): CsrData {
  const values = new Float64Array(widthOf(field) * A.columnIndices.length);
  if (field === A.field) values.set(A.values);
  else A.values.forEach((value, k) => (values[2 * k] = value));
  const [rowPointers, columnIndices] = [A.rowPointers.slice(), A.columnIndices.slice()];
  return { rows: A.rows, cols: A.cols, field, rowPointers, columnIndices, values };
}

/** Both matrices, complex if either is. */
export function inOneField(A: CsrData, B: CsrData): [CsrData, CsrData] {
  if (A.field === B.field) return [A, B];
  return A.field === "real" ? [copyAs(A, "complex"), B] : [A, copyAs(B, "complex")];
}

/** The row of each stored entry. */
export function rowIndicesOf({ rows, rowPointers }: CsrData): Int32Array {
  const indices = new Int32Array(rowPointers[rows]);
  for (let i = 0; i < rows; i++)
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) indices[k] = i;
  return indices;
}
