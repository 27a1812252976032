import { definePreconditioner } from "@krylov/core";
import type { MatrixLike, Plugin, Preconditioner, PreconditionerFactory } from "@krylov/core";
import type { DirectInfo, Inertia } from "./numeric.js";
import { setUp } from "./set-up.js";

/** A complete factorization of A. It solves by itself, and is a preconditioner for matrices near A. */
export interface Factorization<Info = DirectInfo> extends Preconditioner<Info> {
  /** A⁻¹·b, refined. If A is singular it gives one of the solutions, and throws if there is none. */
  solve(b: ArrayLike<number>): Float64Array;
  /** Factors new values in place. On the same pattern, it reuses the ordering and the analysis. */
  refresh(A: MatrixLike): Factorization<Info>;
}

/** Factors A. It takes no options. */
export interface FactorizationFactory<Info = DirectInfo> extends PreconditionerFactory<
  object,
  Info
> {
  (A: MatrixLike, options?: object): Factorization<Info>;
}

/** What a factorization of a Hermitian matrix did and found. */
export interface HermitianInfo extends DirectInfo {
  readonly inertia: Inertia;
}

const STORAGE = "the factors, which are often 5 to 50 times the size of A, and a copy of A";

/**
 * Factors a positive definite or semidefinite matrix as L·D·Lᴴ, with a diagonal D and no pivoting.
 *
 * @example
 * const x = cholesky(A).solve(b);
 */
export const cholesky = /* @__PURE__ */ definePreconditioner({
  name: "cholesky",
  summary: "The complete sparse Cholesky factorization",
  advice:
    "For 2-D or small definite problems, for ill-conditioned ones, and for many right-hand sides.",
  reference: "Duff and Reid (1983); Liu (1992)",
  requires: { entries: true, symmetric: true, definite: true },
  supports: { complex: true },
  storage: STORAGE,
  setUp: (A) => setUp(A, "cholesky"),
}) as FactorizationFactory<HermitianInfo>;

/**
 * Factors any Hermitian matrix as L·D·Lᴴ, where D has blocks of order 1 and 2.
 *
 * @example
 * const { positive, negative, zero } = ldl(A).info.inertia;
 */
export const ldl = /* @__PURE__ */ definePreconditioner({
  name: "ldl",
  summary: "The complete sparse LDLᴴ factorization, with the inertia",
  advice:
    "For saddle points and shifted matrices. It is indefinite where A is, so use it with gmres.",
  reference: "Duff and Reid (1983)",
  requires: { entries: true, symmetric: true },
  supports: { complex: true },
  storage: STORAGE,
  setUp: (A) => setUp(A, "ldl"),
}) as FactorizationFactory<HermitianInfo>;

/**
 * Factors any square matrix as L·U, with threshold pivoting. Where A = Aᵀ it does half the work.
 *
 * @example
 * const x = lu(A).solve(b);
 */
export const lu = /* @__PURE__ */ definePreconditioner({
  name: "lu",
  summary: "The complete sparse LU factorization",
  advice:
    "For nonsymmetric and complex symmetric problems that are 2-D, small, or hard to iterate on.",
  reference: "Duff and Reid (1984); Duff and Koster (2001)",
  requires: { entries: true },
  supports: { complex: true },
  storage: STORAGE,
  setUp: (A) => setUp(A, "lu"),
}) as FactorizationFactory;

/** The complete factorizations, for a registry. */
export const directPlugin: Plugin = { name: "@krylov/direct", entries: [cholesky, ldl, lu] };
