// How far a computed bidiagonalization is from an exact one (Li, Tan and Zhao).
import { asOperator, KrylovError, withArena } from "@krylov/core";
import type { LinearOperator, MatrixLike } from "@krylov/core";
import { spacesOf, widthOf } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { qr } from "@krylov/dense/internal";
import type { GolubKahanProcess } from "@krylov/processes";
import { times } from "../dense-product.js";
import { leadingColumns, minus, spectralNorm } from "./matrices.js";
import { checkProcess } from "./ritz.js";

function operatorOf(matrix: MatrixLike, process: GolubKahanProcess): LinearOperator {
  const A = asOperator(matrix);
  checkProcess(process);
  if (
    process.u?.rows === A.rows &&
    process.v.rows === A.cols &&
    process.u.field === (A.field ?? "real")
  )
    return A;
  throw new KrylovError("size-mismatch", "process must be a result of golubKahan for this A.", {
    argument: "process",
  });
}

/** [B, coupling·e], cut to this size. Vectors for which the space had no room are cut that way. */
function projected(
  { alpha, beta, coupling, form, u }: GolubKahanProcess,
  rows: number,
  cols: number,
): DenseMatrix {
  const L = DenseMatrix.zeros(rows, cols, u.field);
  const put = (i: number, j: number, value: number): void => {
    if (i < rows && j < cols) L.set(i, j, value);
  };
  alpha.forEach((value, j) => put(j, j, value));
  beta.forEach((value, j) => (form === "lower" ? put(j + 1, j, value) : put(j, j + 1, value)));
  put(u.cols - 1, alpha.length, coupling);
  return L;
}

/**
 * ‖X‖₂ for X = P₁⋯Pₖ₊₁·[B; 0] − [0; A·V], where Pᵢ reflects along (−eᵢ; uᵢ): how far B is from the
 * result of Householder's method. It is of the order of ‖A‖ times the bases' loss of orthogonality.
 *
 * @example
 * householderDefect(A, golubKahan(A, 50));
 */
export function householderDefect(matrix: MatrixLike, process: GolubKahanProcess): number {
  const A = operatorOf(matrix, process);
  const { u, v, steps } = process;
  const B = projected(process, u.cols, steps);
  const AV = times(A, leadingColumns(v, steps));
  const width = widthOf(A.field);
  const columns = withArena((arena) => {
    const { range } = spacesOf(arena, A);
    const basis = Array.from({ length: u.cols }, (_, i) => range.from(u.column(i)));
    const z = range.create();
    return Array.from({ length: steps }, (_, j) => {
      const column = new Float64Array(width * u.cols + z.length);
      range.zero(z);
      for (let i = Math.min(j + 1, u.cols - 1); i >= 0; i--) {
        const { re, im } = range.inner(basis[i], z);
        column.set([re, im].slice(0, width), width * i);
        range.axpy(z, { re: B.get(i, j) - re, im: -im }, basis[i]);
      }
      const image = AV.column(j);
      column.set(
        z.map((value, i) => value - image[i]),
        width * u.cols,
      );
      return column;
    });
  });
  return spectralNorm(DenseMatrix.fromColumns(columns, A.field));
}

/** The Q of X = Q·R with a positive diagonal in R. */
function orthonormalized(X: DenseMatrix): DenseMatrix {
  const { q, r } = qr(X);
  const length = widthOf(q.field) * q.rows;
  const signs = Array.from({ length: q.cols }, (_, j) => (r.get(j, j) < 0 ? -1 : 1));
  return DenseMatrix.adopt({
    ...q,
    values: q.values.map((value, i) => value * signs[Math.floor(i / length)]),
  });
}

/** A measured backward error of a bidiagonalization. */
export interface BackwardError {
  /** A bound on ‖E‖₂, within a factor √2, for an E such that B is exact for A + E with these bases. */
  readonly norm: number;
  /** The orthonormal factor of the process's U. */
  readonly u: DenseMatrix;
  /** The orthonormal factor of the process's V. */
  readonly v: DenseMatrix;
}

/**
 * Measures the change of A for which the computed B is exact, with orthonormal bases near the
 * computed ones. Under partial reorthogonalization it stays at the level of rounding.
 *
 * @example
 * const { norm } = bidiagonalizationBackwardError(A, golubKahan(A, 50));
 */
export function bidiagonalizationBackwardError(
  matrix: MatrixLike,
  process: GolubKahanProcess,
): BackwardError {
  const A = operatorOf(matrix, process);
  const [u, v] = [orthonormalized(process.u), orthonormalized(process.v)];
  const inner = leadingColumns(v, Math.min(process.steps, v.cols));
  const forward = minus(u.multiply(projected(process, u.cols, inner.cols)), times(A, inner));
  const gap = minus(v.multiply(projected(process, u.cols, v.cols).adjoint()), times(A, u, true));
  const backward = minus(gap, inner.multiply(inner.adjoint().multiply(gap)));
  return { norm: Math.hypot(spectralNorm(forward), spectralNorm(backward)), u, v };
}
