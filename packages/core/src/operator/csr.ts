import { jsBackend, withArena } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { csrProduct, stageAdjoint, stageCsr } from "@krylov/kernels/sparse";
import { widthOf } from "./types.js";
import type { CsrData, LinearOperator, Product } from "./types.js";

type CsrProduct = Product & Required<Pick<Product, "applyFused">>;

/** The product with a staged matrix, which it takes over. */
export function stagedProduct(arena: Arena, staged: CsrData): CsrProduct {
  const applyFused = csrProduct(arena, staged);
  return { apply: (x, y) => void applyFused(x, y, 1, 0), applyFused };
}

/** The product with valid compressed rows, or with their adjoint, on the arena's kernels. */
export function attachCsr(arena: Arena, entries: CsrData, adjoint: boolean = false): CsrProduct {
  return stagedProduct(arena, (adjoint ? stageAdjoint : stageCsr)(arena, entries));
}

/** Compressed rows as an operator. */
export function csrOperator(entries: CsrData): LinearOperator {
  const multiply = (adjoint: boolean, x: Float64Array, y: Float64Array): void =>
    withArena((arena) => attachCsr(arena, entries, adjoint).apply(x, y), jsBackend());
  return {
    rows: entries.rows,
    cols: entries.cols,
    field: entries.field,
    toCsr: () => entries,
    apply: (x, y) => multiply(false, x, y),
    applyAdjoint: (x, y) => multiply(true, x, y),
  };
}

/** A new matrix factor·(A − shift·I). With a shift, it stores its whole diagonal. */
export function shiftEntries(A: CsrData, shift: number, factor: number = 1): CsrData {
  const width = widthOf(A.field);
  const capacity = A.columnIndices.length + (shift === 0 ? 0 : A.rows);
  const rowPointers = new Int32Array(A.rows + 1);
  const columns = new Int32Array(capacity);
  const values = new Float64Array(width * capacity);
  let count = 0;
  for (let i = 0; i < A.rows; i++) {
    let k = A.rowPointers[i];
    const copyUpTo = (last: number): void => {
      for (; k < A.rowPointers[i + 1] && A.columnIndices[k] <= last; k++, count++) {
        columns[count] = A.columnIndices[k];
        for (let c = 0; c < width; c++)
          values[width * count + c] = factor * A.values[width * k + c];
      }
    };
    copyUpTo(i);
    if (shift !== 0) {
      if (count === rowPointers[i] || columns[count - 1] !== i) columns[count++] = i;
      values[width * (count - 1)] -= factor * shift;
    }
    copyUpTo(A.cols);
    rowPointers[i + 1] = count;
  }
  const { rows, cols, field } = A;
  const columnIndices = columns.subarray(0, count);
  return {
    rows,
    cols,
    field,
    rowPointers,
    columnIndices,
    values: values.subarray(0, width * count),
  };
}
