import { KrylovError } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { bidiagonalSvd, givens } from "@krylov/dense/internal";
import type { GolubKahanProcess } from "./golub-kahan.js";

/** Approximate eigenpairs of AAᴴ that are best at the small end of its spectrum. */
export interface HarmonicRitzPairs {
  /** θ, in ascending order: the squared singular values of B. They serve as shifts for `implicitRestart`. */
  readonly values: Float64Array;
  /** Unit vectors y in the span of u₁ … uₖ, with AAᴴy − θ·y orthogonal to AAᴴ times that span. */
  readonly vectors: DenseMatrix;
}

/**
 * The harmonic Ritz pairs of a lower bidiagonalization. The θ are the roots of LSQR's residual polynomial.
 *
 * @example
 * const { values } = harmonicRitz(golubKahan(A, 20, { start: b }));
 */
export function harmonicRitz(process: GolubKahanProcess): HarmonicRitzPairs {
  if (process?.form !== "lower") {
    const message = "harmonicRitz needs a result of golubKahan in the lower form.";
    throw new KrylovError("invalid-argument", message, { argument: "process" });
  }
  const { values, u } = bidiagonalSvd(process.alpha, process.beta, { lower: true, u: "all" });
  const k = values.length;
  const small = DenseMatrix.zeros(process.u.cols, k, process.u.field);
  for (let j = 0; j < k; j++) {
    // The mixture of a left singular vector and the null vector z whose last entry is zero.
    const [own, z] = [u.column(k - 1 - j), u.column(k)];
    const { c, s } = givens(z[k], own[k]);
    for (let i = 0; i < k; i++) small.set(i, j, c * own[i] - s * z[i]);
  }
  return {
    values: values.map((sigma) => sigma ** 2).reverse(),
    vectors: process.u.multiply(small),
  };
}
