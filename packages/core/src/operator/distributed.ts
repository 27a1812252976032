import type { Arena } from "@krylov/kernels";
import type { PreconditionerFactory, PreconditionerSetup } from "../plugin/preconditioner.js";
import type { CsrData, LinearOperator } from "./types.js";

/**
 * The entries of a matrix whose rows are split across processes. All processes make each call
 * together. A ghost is an entry of x that this process's rows need and another process holds.
 */
export interface DistributedEntries {
  /** This process's rows, staged in the arena. Its own columns come first, from 0, and then one for each ghost. */
  rows(arena: Arena): CsrData;
  /** Their entries in its own columns. */
  readonly block: CsrData;
  /** This process's part of x, followed by its ghosts. An entry has `width` numbers; by default as in A. */
  extend(x: Float64Array, width?: number): Float64Array;
  /** The reverse of `extend` for one number per entry: those at the ghosts are added to their holders'. */
  fold(extended: Float64Array): Float64Array;
  /** Whether A = Aᴴ, to rounding. */
  isHermitian(): boolean;
  /** The distributed matrix factor·(A − shift·I). */
  shifted(shift: number, factor?: number): LinearOperator;
  /** Sets up the distributed form of a preconditioner that has none of its own. */
  preconditioner(
    factory: PreconditionerFactory,
    options?: object,
    home?: Arena,
  ): PreconditionerSetup<object>;
  /** A copy of the whole of a square matrix, for every process. */
  gather(): CsrData;
  /** An operator on whole vectors, the same on every process, as one on distributed vectors. */
  replicated(M: LinearOperator): LinearOperator;
}
