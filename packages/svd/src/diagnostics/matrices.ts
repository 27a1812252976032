// The dense arithmetic that the diagnostics share.
import { KrylovError } from "@krylov/core";
import type { Columns } from "@krylov/core";
import { widthOf, withColumns } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";

export function asDense(columns: Columns, name: string): DenseMatrix {
  const matrix = withColumns(columns);
  if (typeof matrix?.column === "function") return DenseMatrix.from(matrix);
  throw new KrylovError("invalid-argument", `${name} must be a DenseMatrix.`, { argument: name });
}

export function leadingColumns(X: DenseMatrix, cols: number): DenseMatrix {
  return DenseMatrix.adopt({
    ...X,
    cols,
    values: X.values.slice(0, widthOf(X.field) * X.rows * cols),
  });
}

export function minus(X: DenseMatrix, Y: DenseMatrix): DenseMatrix {
  return DenseMatrix.adopt({ ...X, values: X.values.map((value, i) => value - Y.values[i]) });
}

export function spectralNorm(X: DenseMatrix): number {
  return X.values.length === 0 ? 0 : svd(X, { vectors: false }).values[0];
}

/** The strictly upper triangle of UᴴU. */
export function overlaps(U: DenseMatrix): DenseMatrix {
  const M = U.adjoint().multiply(U);
  const width = widthOf(M.field);
  for (let j = 0; j < M.cols; j++)
    M.values.fill(0, width * j * (M.rows + 1), width * (j + 1) * M.rows);
  return M;
}
