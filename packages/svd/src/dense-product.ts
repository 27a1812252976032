import { attachOperator, withArena } from "@krylov/core";
import type { LinearOperator } from "@krylov/core";
import { spacesOf } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";

/** A·X, or Aᴴ·X. */
export function times(A: LinearOperator, X: DenseMatrix, adjoint: boolean = false): DenseMatrix {
  return withArena((arena) => {
    const product = attachOperator(arena, A, adjoint);
    const { domain, range } = spacesOf(arena, A);
    const [x, y] = (adjoint ? [range, domain] : [domain, range]).map((space) => space.create());
    const Y = DenseMatrix.zeros(adjoint ? A.cols : A.rows, X.cols, X.field);
    for (let j = 0; j < X.cols; j++) {
      x.set(X.column(j));
      product.apply(x, y);
      Y.values.set(y, j * y.length);
    }
    return Y;
  });
}
