import type { LinearOperator } from "@krylov/core";
import { csrOperator } from "@krylov/core/internal";

/** Later edits of a matrix's arrays do not reach the copy. An operator is the caller's to keep fixed. */
export function snapshot(A: LinearOperator): LinearOperator {
  if (!A.toCsr || A.distribution) return A;
  const { rows, cols, field, rowPointers, columnIndices, values } = A.toCsr();
  return csrOperator({
    rows,
    cols,
    field,
    rowPointers: rowPointers.slice(),
    columnIndices: columnIndices.slice(),
    values: values.slice(),
  });
}

/** A copy of a vector. Anything else is left for the driver to refuse. */
export function copyOf(b: ArrayLike<number>): ArrayLike<number> {
  return Array.isArray(b) || ArrayBuffer.isView(b) ? ((b as number[]).slice?.() ?? b) : b;
}
