import { binary } from "../generated/sparse.js";
import {
  adjoint,
  complexProduct,
  findAsymmetric,
  findBadRows,
  realProduct,
  rowWeights,
} from "./twins.js";

/** Kernels on compressed rows. */
export const sparseKernels = {
  binary,
  serial: { adjoint, findAsymmetric },
  split: { complexProduct, findBadRows, realProduct, rowWeights },
  splitWithoutTwin: ["diagonalProduct", "hashMirrors", "slicePack", "sliceProduct"],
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

/** The product with a matrix in a layout of its own, which does not refer to the compressed rows. */
export interface PackedProduct {
  readonly apply: FusedProduct;
  /** Writes values on the pattern of the compressed rows into the layout. False if they do not suit it. */
  pack(values: Float64Array): boolean;
  release(): void;
}
