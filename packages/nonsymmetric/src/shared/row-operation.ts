// Real problems keep their scalars as plain numbers here, since these run for every entry of a column.
import { complex } from "@krylov/core";
import type { Scalar } from "@krylov/core";
import { givens } from "@krylov/processes/kit";

/** The 2×2 matrix [[a, b], [c, d]] that takes a pair (u, h) to (pivot, 0). */
export interface RowOperation {
  readonly a: Scalar;
  readonly b: Scalar;
  readonly c: Scalar;
  readonly d: Scalar;
  readonly pivot: Scalar;
}

/** How the entry below the diagonal of a Hessenberg matrix is removed. */
export type Factorization = "pivoted" | "lu" | "qr";

export const product = (a: Scalar, b: Scalar): Scalar =>
  typeof a === "number" && typeof b === "number" ? a * b : complex.mul(a, b);

export const quotient = (a: Scalar, b: Scalar): Scalar =>
  typeof a === "number" && typeof b === "number" ? a / b : complex.div(a, b);

/** a·x + b·y */
export const weightedSum = (a: Scalar, x: Scalar, b: Scalar, y: Scalar): Scalar =>
  typeof a === "number" && typeof x === "number" && typeof b === "number" && typeof y === "number"
    ? a * x + b * y
    : complex.add(complex.mul(a, x), complex.mul(b, y));

/** The plane rotation for (u, h). Its pivot is real. */
export function rotation(u: Scalar, h: Scalar): RowOperation {
  if (typeof u === "number" && typeof h === "number") {
    const { c, s, r } = givens(u, h);
    return { a: c, b: s, c: -s, d: c, pivot: r };
  }
  const pivot = givens(complex.abs(u), complex.abs(h)).r;
  const c = pivot === 0 ? 1 : quotient(u, pivot);
  const s = pivot === 0 ? 0 : quotient(h, pivot);
  return { a: complex.conj(c), b: complex.conj(s), c: complex.neg(s), d: c, pivot };
}

/** The operation of this factorization for (u, h). */
export function eliminate(factorization: Factorization, u: Scalar, h: number): RowOperation {
  if (factorization === "qr") return rotation(u, h);
  if (factorization === "pivoted" && complex.abs(u) < h)
    return { a: 0, b: 1, c: 1, d: quotient(u, -h), pivot: h };
  return { a: 1, b: 0, c: quotient(-h, u), d: 1, pivot: u };
}

/** Applies G to the entries i and j of u, in place. */
export function transformPair(G: RowOperation, u: Scalar[], i: number, j: number = i + 1): void {
  const top = weightedSum(G.a, u[i], G.b, u[j]);
  u[j] = weightedSum(G.c, u[i], G.d, u[j]);
  u[i] = top;
}
