import { asOperator, KrylovError } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { checkEntries, widthOf } from "@krylov/core/internal";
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
  const width = widthOf(A.field);
  const values = new Float64Array(width * A.rows * A.cols);
  for (let j = 0; j < A.cols; j++) {
    const unit = new Float64Array(width * A.cols).fill(1, width * j, width * j + 1);
    const column = new Float64Array(width * A.rows);
    const returned = A.apply(unit, column) as unknown;
    values.set(
      returned instanceof Float64Array || Array.isArray(returned) ? returned : column,
      j * column.length,
    );
  }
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
