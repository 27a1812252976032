import { asOperator, KrylovError } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { checkVector, widthOf, shown } from "@krylov/core/internal";
import { tsvdSolve } from "./tsvd.js";
import { resample } from "./resample.js";

/**
 * A rough solution from a coarse form of the same one-dimensional problem, to serve as the
 * `start` of `glsqr`. It averages b over as many blocks as the coarse matrix has rows, solves,
 * and stretches the result linearly to `size` entries.
 *
 * @param size The entries of x; as many as b has, unless stated.
 * @example
 * glsqr(A, b, { start: coarseGridStart(deriv2(4).A, b) });
 */
export function coarseGridStart(
  coarse: MatrixLike,
  b: ArrayLike<number>,
  size?: number,
): Float64Array {
  const { rows, cols, field } = asOperator(coarse, "coarse");
  const width = widthOf(field);
  const fine = Math.floor(b?.length / width);
  checkVector(b, "b", fine, field);
  if (rows === 0 || cols === 0 || rows > fine) {
    const message = `The coarse matrix is ${rows}×${cols}, but needs a column and 1 to ${fine} rows.`;
    throw new KrylovError("size-mismatch", message, { argument: "coarse" });
  }
  if (size !== undefined && !(Number.isInteger(size) && size > 0))
    throw new KrylovError("invalid-argument", `size must be a count, not ${shown(size)}.`, {
      argument: "size",
    });

  const means = new Float64Array(width * rows);
  for (let block = 0; block < rows; block++) {
    const [from, to] = [block, block + 1].map((edge) => Math.round((edge * fine) / rows));
    for (let k = width * from; k < width * to; k++)
      means[width * block + (k % width)] += b[k] / (to - from);
  }
  return resample(tsvdSolve(coarse, means, { rank: cols }).x, size ?? fine, width);
}
