import type { Arena } from "@krylov/kernels";
import type { CsrData, FusedProduct } from "@krylov/kernels/sparse";
import type { MatrixData } from "../matrix/copies.js";
import type { Distribution } from "../space/communicator.js";
import type { DistributedEntries } from "./distributed.js";

export type { CsrData };

/** Complex vectors are `Float64Array`s of interleaved (re, im). */
export type Field = "real" | "complex";

/** A linear map. `rows`, `cols` and `apply` are all that a matrix-free operator needs. */
export interface LinearOperator {
  readonly rows: number;
  readonly cols: number;
  /** `"real"` unless stated. */
  readonly field?: Field;
  /** Writes A·x into y. */
  apply(x: Float64Array, y: Float64Array): void;
  /** Writes Aᴴ·x into y. */
  applyAdjoint?(x: Float64Array, y: Float64Array): void;
  /** A promise that A = Aᴴ, which makes `applyAdjoint` needless. */
  readonly hermitian?: boolean;
  /** The entries, if the operator has them. */
  toCsr?(): CsrData;
  /** The product with A, or with Aᴴ, on the kernels and in the memory of `arena`. */
  attach?(arena: Arena, adjoint: boolean): Product;
  /**
   * For a matrix with its own `attach`: checks the entries and returns the Frobenius norm. Given the
   * name of a method that needs A = Aᴴ, it checks that too.
   */
  inspect?(symmetricFor?: string): number;
  /** Which entries of its vectors this process holds, if they are split across several. */
  readonly distribution?: Distribution;
  /** The entries of a distributed matrix, if it has them. */
  readonly distributed?: DistributedEntries;
}

/** A square operator as a function that writes A·x into y, or returns it. */
export type OperatorFunction = (x: Float64Array, y: Float64Array) => unknown;

/** What can stand for a matrix of known size. */
export type MatrixLike = LinearOperator | MatrixData | readonly ArrayLike<number>[];

/** What can stand for A in a solve. */
export type OperatorLike = MatrixLike | OperatorFunction;

/** An operator attached to an arena. It takes that backend's arrays, and x is never y. */
export interface Product {
  /** y = A·x */
  apply(x: Float64Array, y: Float64Array): void;
  /** y = A·x, and this process's share of Re(x·y), if that is faster than two passes. */
  applyDot?(x: Float64Array, y: Float64Array): number;
  /** y = alpha·A·x + beta·z, and this process's share of Re(y·w), if that is faster. */
  applyFused?: FusedProduct;
  /**
   * y = alpha·A·x + beta·y, and this process's share of y·y. The next product will be Aᴴ·y, so the
   * same pass may do its work.
   */
  applyAhead?(x: Float64Array, y: Float64Array, alpha: number, beta: number): number;
}

/** The products with a matrix and its adjoint, and perhaps with the smaller of AᴴA and AAᴴ. */
export interface Products {
  readonly forward: Product;
  readonly adjoint: Product;
  readonly normal?: FusedProduct;
}

/** The doubles that one entry takes. */
export function widthOf(field: Field | undefined): 1 | 2 {
  return field === "complex" ? 2 : 1;
}
