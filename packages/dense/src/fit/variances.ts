import { VectorSpace, withArena } from "@krylov/core";
import type { Columns } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { part } from "@krylov/kernels/blocked";
import { invertUpper } from "./blocks.js";
import { Pace } from "./pace.js";
import { dependencies, rowSquares, scaledQr } from "./scaled-qr.js";

/**
 * The rank of a real A, and the diagonal of (AᵀA)⁻¹: the variance of each coefficient of a fit, per
 * unit of variance in b. It is NaN for a coefficient that dependent columns leave open.
 */
export function unscaledVariances(A: Columns): { rank: number; variances: Float64Array } {
  return withArena((arena) => {
    const space = new VectorSpace(arena, A.rows);
    const column = space.create();
    const lengths = Float64Array.from({ length: A.cols }, (_, j) => {
      column.set(A.column(j));
      return space.norm(column);
    });
    const qr = runToEnd(scaledQr(arena, A, lengths));
    const rank = qr.R.rows;
    const pace = new Pace("inverting", rank ** 3);
    const squares = rowSquares(runToEnd(invertUpper(arena, part(qr.R, 0, 0, rank, rank), pace)));
    const ties = rowSquares(runToEnd(dependencies(arena, qr, pace)));
    const variances = new Float64Array(A.cols).fill(NaN);
    qr.order.forEach((j, k) => {
      if (k < rank && ties[k] === 0) variances[j] = squares[k] / lengths[j] ** 2;
    });
    return { rank, variances };
  });
}
