import type { CsrData } from "@krylov/core";
import { csrOperator, runToEnd, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";
import { jacobi } from "../factorization/jacobi.js";
import { PHASE } from "../factorization/on-pattern.js";

/** {@link select} as work that pauses. */
export function* selecting(A: CsrData, keep: (i: number, j: number) => boolean): Work<CsrData> {
  const { rows, cols, field } = A;
  const width = widthOf(field);
  const rowPointers = new Int32Array(rows + 1);
  const kept = new Int32Array(A.columnIndices.length);
  yield* inParts(PHASE, rows, 2 * kept.length, (from, to) => {
    for (let i = from, k = A.rowPointers[from], count = rowPointers[from]; i < to; i++) {
      for (; k < A.rowPointers[i + 1]; k++) if (keep(i, A.columnIndices[k])) kept[count++] = k;
      rowPointers[i + 1] = count;
    }
  });
  const columnIndices = new Int32Array(rowPointers[rows]);
  const values = new Float64Array(width * columnIndices.length);
  yield* inParts(PHASE, columnIndices.length, 3 * values.length, (from, to) => {
    for (let k = from; k < to; k++) {
      columnIndices[k] = A.columnIndices[kept[k]];
      for (let c = 0; c < width; c++) values[width * k + c] = A.values[width * kept[k] + c];
    }
  });
  return { rows, cols, field, rowPointers, columnIndices, values };
}

/** A copy of the entries of A at the positions that `keep` accepts. */
export function select(A: CsrData, keep: (i: number, j: number) => boolean): CsrData {
  return runToEnd(selecting(A, keep));
}

/** A matrix of the shape of A with no entries. */
export function emptyLike({ rows, cols, field }: CsrData): CsrData {
  const [rowPointers, columnIndices] = [new Int32Array(rows + 1), new Int32Array()];
  return { rows, cols, field, rowPointers, columnIndices, values: new Float64Array() };
}

/** The diagonal of the identity of the order and field of A. */
export function onesLike({ rows, field }: CsrData): Float64Array {
  const ones = new Float64Array(widthOf(field) * rows);
  for (let k = 0; k < ones.length; k += widthOf(field)) ones[k] = 1;
  return ones;
}

/** 1/diag(A), with the stand-ins of `jacobi` for zeros. */
export function invertDiagonal(A: CsrData): { inverse: Float64Array; replacedPivots: number } {
  const M = jacobi(csrOperator(A));
  const inverse = onesLike(A);
  M.apply(inverse, inverse);
  return { inverse, replacedPivots: M.info.replacedPivots };
}
