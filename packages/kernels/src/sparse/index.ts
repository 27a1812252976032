import type { Arena } from "../runtime/arena.js";
import { sparseKernels } from "./family.js";
import type { CsrData, FusedProduct } from "./family.js";
import { packedProduct, rowProduct } from "./products.js";

export { sparseKernels } from "./family.js";
export type { CsrData, FusedProduct } from "./family.js";
export { KeptProduct, rowProduct } from "./products.js";
export { firstAsymmetric } from "./symmetry.js";

/** The matrix where the arena's kernels can read it. */
export function stageCsr(arena: Arena, matrix: CsrData): CsrData {
  const { rows, cols, field } = matrix;
  return {
    rows,
    cols,
    field,
    rowPointers: arena.hold(matrix.rowPointers),
    columnIndices: arena.hold(matrix.columnIndices),
    values: arena.hold(matrix.values),
  };
}

export function releaseCsr(arena: Arena, staged: CsrData): void {
  arena.release(staged.rowPointers, staged.columnIndices, staged.values);
}

/** Aᴴ of valid compressed rows, in the memory of the arena. */
export function stageAdjoint(arena: Arena, A: CsrData): CsrData {
  const staged = stageCsr(arena, A);
  const adjoint = adjointCsr(arena, staged);
  if (staged.values !== A.values) releaseCsr(arena, staged);
  return adjoint;
}

/** The conjugate transpose of a staged matrix, staged too. */
export function adjointCsr(arena: Arena, staged: CsrData): CsrData {
  const { rows, cols, field, rowPointers, columnIndices, values } = staged;
  const pointers = arena.int32(cols + 2);
  const columns = arena.allocate(Int32Array, columnIndices.length);
  const numbers = arena.allocate(Float64Array, values.length);
  const width = field === "complex" ? 2 : 1;
  const { adjoint } = arena.kernels(sparseKernels);
  adjoint(rows, cols, rowPointers, columnIndices, values, width, pointers, columns, numbers);
  const trimmed = arena.copy(pointers.subarray(0, cols + 1));
  arena.release(pointers);
  return {
    rows: cols,
    cols: rows,
    field,
    rowPointers: trimmed,
    columnIndices: columns,
    values: numbers,
  };
}

/** The fastest product with a staged matrix. It takes the staged arrays over, and may free them. */
export function csrProduct(arena: Arena, staged: CsrData): FusedProduct {
  const packed = packedProduct(arena, staged);
  if (!packed) return rowProduct(arena, staged);
  releaseCsr(arena, staged);
  return packed.apply;
}
