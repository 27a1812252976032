import { KrylovError, withArena } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { checkEntries, csrOperator, DenseTable } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { times } from "../dense-product.js";
import { offsetBy, standardized } from "./sparse-columns.js";
import { dataOf } from "./standardize.js";

/** What a PCA has learnt from its data. */
export interface Fitted {
  readonly components: DenseMatrix;
  readonly mean: Float64Array;
  readonly scale: Float64Array;
}

/** The scores of new rows. */
export function transform({ components, mean, scale }: Fitted, matrix: MatrixLike): DenseMatrix {
  const A = dataOf(matrix, "rows");
  if (A.cols !== mean.length) {
    const message = `The new rows have ${A.cols} columns, but the components have ${mean.length}.`;
    throw new KrylovError("size-mismatch", message, { argument: "rows" });
  }
  return withArena((arena) => {
    const table = DenseTable.of(arena, A);
    if (table) {
      table.moveColumns(mean, scale);
      const scores = DenseMatrix.zeros(A.rows, components.cols);
      const columns = ({ rows, cols, values }: DenseMatrix): Float64Array[] =>
        Array.from({ length: cols }, (_, j) => values.subarray(j * rows, (j + 1) * rows));
      table.applyMany(columns(components), columns(scores), false);
      return scores;
    }
    const entries = A.toCsr?.();
    if (entries) {
      checkEntries(entries, "rows");
      const moved = standardized(arena, entries, mean, scale);
      return times(offsetBy(csrOperator(moved.entries), moved.offsets), components);
    }
    const values = components.values.map((value, i) => value / scale[i % A.cols]);
    return times(offsetBy(A, mean), DenseMatrix.adopt({ ...components, values }));
  });
}
