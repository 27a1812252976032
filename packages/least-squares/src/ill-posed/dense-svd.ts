import { asOperator, attachOperator, KrylovError, withArena } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { checkEntries, denseEntries, widthOf } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";

/** Singular triplets in descending order, such as `svds` returns. */
export interface Triplets {
  readonly values: ArrayLike<number>;
  readonly u: DenseMatrix;
  readonly v: DenseMatrix;
}

/** Beyond this many entries a dense SVD takes minutes. */
const DENSE_LIMIT = 2e7;

function toDense(input: MatrixLike, user: string): DenseMatrix {
  const A = asOperator(input);
  const place = { argument: "A" };
  if (A.rows * A.cols > DENSE_LIMIT) {
    const message = `${user} needs a dense SVD, and A is ${A.rows}×${A.cols}. Pass it the result of svds, or use projectedTsvd.`;
    throw new KrylovError("unsupported", message, place);
  }
  const entries = A.toCsr?.();
  if (entries) {
    checkEntries(entries);
    return DenseMatrix.fromCsr(entries);
  }
  const values = withArena((arena) => denseEntries(arena, attachOperator(arena, A), A));
  if (!values.every(Number.isFinite))
    throw new KrylovError("non-finite", "A returned NaN or Infinity.", place);
  return DenseMatrix.adopt({ rows: A.rows, cols: A.cols, field: A.field, values });
}

/** The given triplets, or all those of a matrix. */
export function tripletsOf(A: MatrixLike | Triplets, user: string): Triplets {
  const { u, v } = (A ?? {}) as Partial<Triplets>;
  return u instanceof DenseMatrix && v instanceof DenseMatrix
    ? (A as Triplets)
    : svd(toDense(A as MatrixLike, user));
}

/** Uᴴw */
export function coordinates(U: DenseMatrix, w: ArrayLike<number>): Float64Array {
  const c = new Float64Array(widthOf(U.field) * U.cols);
  U.applyAdjoint(w, c);
  return c;
}
