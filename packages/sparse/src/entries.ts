import { asOperator, entriesOf, withArena } from "@krylov/core";
import type { CsrData, Field, MatrixLike } from "@krylov/core";
import { canonicalize, checkEntries, widthOf } from "@krylov/core/internal";
import { unsortedProduct } from "@krylov/kernels/product";
import { stageCsr } from "@krylov/kernels/sparse";

/** The checked entries of the argument `name` of the function `user`. */
export function checkedEntries(A: MatrixLike, user: string, name: string = "A"): CsrData {
  const entries = entriesOf(typeof A === "function" ? A : asOperator(A, name), user);
  checkEntries(entries, name);
  return entries;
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

/** The entries of A·B, for checked factors whose sizes agree. Those that cancel stay as stored zeros. */
export function multiplyEntries(A: CsrData, B: CsrData): CsrData {
  const [a, b] = inOneField(A, B);
  const product = withArena((arena) => {
    const staged = unsortedProduct(arena, stageCsr(arena, a), stageCsr(arena, b));
    return copyAs(staged);
  });
  return canonicalize(product);
}
