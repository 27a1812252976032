import type { RitzPair, SpectralContext } from "@krylov/core";
import { denseEntries } from "@krylov/core/internal";
import type { SearchOutcome, SpectralSession } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen, svd } from "@krylov/dense/internal";
import { select } from "../shared/search/selection.js";

/** Whether a dense factorization is quicker than a search. */
function isTiny({ space, range, mass }: SpectralContext): boolean {
  const isWhole = [space, range].every(
    ({ communicator, share, dimension }) => communicator.max(dimension - share.count) === 0,
  );
  return isWhole && !mass && space.dimension <= 24 && range.dimension <= 240;
}

/** The wanted pairs of a matrix that is formed from its products with the unit vectors. */
function factorize({ context, problem, standard }: SpectralSession): SearchOutcome {
  const { A, space, range, which, count } = context;
  const shape = { rows: range.dimension, cols: space.dimension, field: space.field };
  const matrix = DenseMatrix.adopt({ ...shape, values: denseEntries(space.arena, A, shape) });
  if (!matrix.values.every(Number.isFinite))
    return { pairs: [], norm: 0, ending: { status: "non-finite" } };

  const factors = problem.kind === "svd" ? svd(matrix) : hermitianEigen(matrix);
  const norm = Math.max(...factors.values.map(Math.abs));
  const { shift } = standard;
  const all = Array.from(factors.values, (value, j) => ({
    value: shift === undefined ? value : Math.abs(value - shift),
    j,
  }));
  const pairs = select(all, shift === undefined ? which : "smallest", count).map(
    ({ j }): RitzPair => ({
      value: factors.values[j],
      residual: Number.EPSILON * norm,
      right: space.from(("v" in factors ? factors.v : factors.vectors).column(j)),
      left: "u" in factors ? range.from(factors.u.column(j)) : undefined,
    }),
  );
  return { pairs, norm, margin: 8 * Number.EPSILON * norm };
}

/** Tries a dense factorization if the matrix is tiny. */
export function tryDense(session: SpectralSession): void {
  if (!isTiny(session.context)) return;
  const plan = { method: "dense", reason: "The matrix is tiny." };
  session.record(plan, session.check(factorize(session), true));
}
