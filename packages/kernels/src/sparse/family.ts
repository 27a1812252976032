import { binary } from "../generated/sparse.js";
import { adjoint, complexProduct, findAsymmetric, findBadRows, realProduct } from "./twins.js";

/** Kernels on compressed rows. */
export const sparseKernels = {
  binary,
  serial: { adjoint, findAsymmetric },
  split: { complexProduct, findBadRows, realProduct },
  splitWithoutTwin: ["diagonalProduct", "slicePack", "sliceProduct"],
};

/** Compressed sparse rows, with each row's columns rising strictly. Complex values are interleaved. */
export interface CsrData {
  readonly rows: number;
  readonly cols: number;
  readonly field: "real" | "complex";
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
}

/**
 * y = alpha·A·x + beta·z in one pass; returns Re(y·w). Without z or w, that part is left out.
 * z and w may be y, but x may not.
 */
export type FusedProduct = (
  x: Float64Array,
  y: Float64Array,
  alpha: number,
  beta: number,
  z?: Float64Array,
  w?: Float64Array,
) => number;
