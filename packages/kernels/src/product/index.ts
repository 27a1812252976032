import { binary } from "../generated/product.js";
import type { Arena } from "../runtime/arena.js";
import { KrylovError } from "../runtime/error.js";
import type { CsrData } from "../sparse/index.js";
import { countProduct, fillProduct } from "./twins.js";

const productKernels = { binary, serial: { countProduct, fillProduct } };

/**
 * A·B for staged matrices of one field, staged too. Its rows are not sorted, and those of A and B
 * need not be; `adjointCsr` sorts as it transposes.
 */
export function unsortedProduct(arena: Arena, A: CsrData, B: CsrData): CsrData {
  const { rows, field } = A;
  const width = field === "complex" ? 2 : 1;
  const { countProduct, fillProduct } = arena.kernels(productKernels);
  const marks = arena.allocate(Int32Array, B.cols).fill(-1);
  const rowPointers = arena.int32(rows + 1);
  const a = [A.rowPointers, A.columnIndices] as const;
  const b = [B.rowPointers, B.columnIndices] as const;
  const entries = countProduct(rows, ...a, ...b, marks, rowPointers);
  if (entries >= 2 ** 31) {
    const message = `A·B has ${entries} entries, and a matrix holds fewer than 2³¹.`;
    throw new KrylovError("limit-exceeded", message);
  }
  const columnIndices = arena.allocate(Int32Array, entries);
  const values = arena.float64(width * entries);
  fillProduct(rows, width, ...a, A.values, ...b, B.values, marks.fill(-1), columnIndices, values);
  arena.release(marks);
  return { rows, cols: B.cols, field, rowPointers, columnIndices, values };
}
