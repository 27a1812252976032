import type { RitzPair, SpectralContext, SpectralOutcome } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen, svd } from "@krylov/dense/internal";
import { select } from "./search/selection.js";

/** Whether a dense factorization is quicker than a search. */
export function isTiny({ space, range }: SpectralContext): boolean {
  const isWhole = [space, range].every(
    ({ communicator, share, dimension }) => communicator.max(dimension - share.count) === 0,
  );
  return isWhole && space.dimension <= 24 && range.dimension <= 240;
}

/** The wanted pairs of a tiny matrix, which is formed from its products with the unit vectors. */
export function factorize(kind: "svd" | "eigen", context: SpectralContext): SpectralOutcome {
  const { A, space, range, which, count } = context;
  const matrix = DenseMatrix.zeros(range.dimension, space.dimension, space.field);
  const [x, y] = [space.create(), range.create()];
  for (let j = 0; j < space.dimension; j++) {
    x.fill(0)[space.width * j] = 1;
    A.apply(x, y);
    matrix.values.set(y, j * range.length);
  }
  const method = "dense";
  if (!matrix.values.every(Number.isFinite))
    return { pairs: [], norm: 0, method, ending: { status: "non-finite" } };

  const factors = kind === "svd" ? svd(matrix) : hermitianEigen(matrix);
  const norm = Math.max(...factors.values.map(Math.abs));
  const all = Array.from(factors.values, (value, j) => ({ value, j }));
  const pairs = select(all, which, count).map(({ value, j }): RitzPair => ({
    value,
    residual: Number.EPSILON * norm,
    right: space.from(("v" in factors ? factors.v : factors.vectors).column(j)),
    left: "u" in factors ? range.from(factors.u.column(j)) : undefined,
  }));
  return { pairs, norm, method };
}
