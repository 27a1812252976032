import { complex } from "@krylov/core";
import type { Complex } from "@krylov/core";

/** The 2×2 matrix [[a, b], [c, d]] that takes a pair (u, h) to (pivot, 0). */
export interface RowOperation {
  readonly a: Complex;
  readonly b: Complex;
  readonly c: Complex;
  readonly d: Complex;
  readonly pivot: Complex;
}

/** How the entry below the diagonal of a Hessenberg matrix is removed. */
export type Factorization = "pivoted" | "lu" | "qr";

export const ZERO: Complex = { re: 0, im: 0 };
const ONE: Complex = { re: 1, im: 0 };

/** a·x + b·y */
export const weightedSum = (a: Complex, x: Complex, b: Complex, y: Complex): Complex => ({
  re: a.re * x.re - a.im * x.im + (b.re * y.re - b.im * y.im),
  im: a.re * x.im + a.im * x.re + (b.re * y.im + b.im * y.re),
});

/** The plane rotation for (u, h). Its pivot is real. */
export function rotation(u: Complex, h: Complex): RowOperation {
  const size = Math.hypot(u.re, u.im, h.re, h.im);
  const [c, s] = size === 0 ? [ONE, ZERO] : [complex.div(u, size), complex.div(h, size)];
  return {
    a: complex.conj(c),
    b: complex.conj(s),
    c: complex.neg(s),
    d: c,
    pivot: complex.of(size),
  };
}

/** The operation of this factorization for (u, h). */
export function eliminate(factorization: Factorization, u: Complex, h: number): RowOperation {
  if (factorization === "qr") return rotation(u, complex.of(h));
  if (factorization === "pivoted" && complex.abs(u) < h)
    return { a: ZERO, b: ONE, c: ONE, d: complex.div(u, -h), pivot: complex.of(h) };
  return { a: ONE, b: ZERO, c: complex.div(-h, u), d: ONE, pivot: u };
}

/** Applies G to the entries i and j of u, in place. */
export function transformPair(G: RowOperation, u: Complex[], i: number, j: number = i + 1): void {
  const top = weightedSum(G.a, u[i], G.b, u[j]);
  u[j] = weightedSum(G.c, u[i], G.d, u[j]);
  u[i] = top;
}
