import { complex } from "@krylov/core";
import type { Complex, Field } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { DenseMatrix } from "./dense-matrix.js";
import { axpy, inner, normalize, read, write } from "./runs.js";

/** H = I − τ·v·vᴴ, acting on the entries from `start` on. Hᴴ turns its own vector into (β, 0, …, 0). */
export interface Reflector {
  readonly start: number;
  readonly v: Float64Array;
  readonly tau: Complex;
  /** Real, even for a complex vector. */
  readonly beta: number;
}

/** The reflector for `v`, which it takes over. */
function reflectorOf(width: number, v: Float64Array, start: number): Reflector {
  if (v.every((entry, k) => k === 0 || entry === 0)) {
    // H = I. With v as it is, a product with it could overflow before τ = 0 removed it.
    const beta = v[0];
    return { start, v: v.fill(0), tau: complex.of(0), beta };
  }
  const scale = normalize(v);
  const alpha = read(width, v, 0);
  const norm = Math.sqrt(inner(1, v.length, v, 0, v, 0).re);
  const beta = alpha.re < 0 ? norm : -norm;
  const scaled = new Float64Array(v.length);
  axpy(width, v.length, complex.div(1, complex.sub(alpha, beta)), v, 0, scaled, 0);
  write(width, scaled, 0, complex.of(1));
  return { start, v: scaled, tau: complex.div(complex.sub(beta, alpha), beta), beta: beta * scale };
}

/** The H for which Hᴴ·A has zeros in column j below row i. */
export function columnReflector(A: DenseMatrix, i: number, j: number): Reflector {
  const width = widthOf(A.field);
  return reflectorOf(width, A.values.slice(width * (i + j * A.rows), width * (j + 1) * A.rows), i);
}

/** The H for which A·H has zeros in row i to the right of column j. */
export function rowReflector(A: DenseMatrix, i: number, j: number): Reflector {
  const width = widthOf(A.field);
  const v = new Float64Array(width * (A.cols - j));
  for (let k = j; k < A.cols; k++)
    write(width, v, width * (k - j), complex.conj(A.getComplex(i, k)));
  return reflectorOf(width, v, j);
}

/** A = H·A, or Hᴴ·A, in the columns from `firstColumn` on. */
export function reflectLeft(
  A: DenseMatrix,
  { start, v, tau }: Reflector,
  firstColumn: number,
  adjoint: boolean,
): void {
  const width = widthOf(A.field);
  const factor = complex.neg(adjoint ? complex.conj(tau) : tau);
  for (let j = firstColumn; j < A.cols; j++) {
    const at = width * (start + j * A.rows);
    const along = inner(width, v.length, v, 0, A.values, at);
    axpy(width, v.length, complex.mul(factor, along), v, 0, A.values, at);
  }
}

/** A = A·H, in the rows from `firstRow` on. */
export function reflectRight(A: DenseMatrix, { start, v, tau }: Reflector, firstRow: number): void {
  const width = widthOf(A.field);
  const Av = new Float64Array(width * (A.rows - firstRow));
  const at = (j: number): number => width * (firstRow + j * A.rows);
  const entry = (j: number): Complex => read(width, v, width * (j - start));
  for (let j = start; j < A.cols; j++) axpy(width, Av.length, entry(j), A.values, at(j), Av, 0);
  for (let j = start; j < A.cols; j++) {
    const factor = complex.neg(complex.mul(tau, complex.conj(entry(j))));
    axpy(width, Av.length, factor, Av, 0, A.values, at(j));
  }
}

/** The first `cols` columns of the product H₀·H₁·…, whose starts rise. */
export function productOf(
  reflectors: readonly Reflector[],
  rows: number,
  cols: number,
  field: Field,
): DenseMatrix {
  const Q = DenseMatrix.identity(rows, cols, field);
  for (const H of reflectors.toReversed()) reflectLeft(Q, H, H.start, false);
  return Q;
}
