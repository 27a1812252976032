import type { MethodContext, Vector } from "@krylov/core";
import { checkVector } from "@krylov/core/internal";
import { columnsOf } from "@krylov/dense/internal";
import type { Columns } from "@krylov/dense/internal";

/** A·v is taken for zero below this share of ‖A‖·‖v‖. */
const NEGLIGIBLE = 1e-12;

/**
 * Sets x to the best fit within the span of the vectors, and b to its residual, whose norm it returns.
 * For singular vectors this is V·Σ⁻¹·Uᴴb. Forming A·V in place of U·Σ keeps it right for inexact ones,
 * and under `damp` and `weights`.
 */
export function deflate(context: MethodContext, given: Columns): number {
  const { space, range, A, b, x, matrixNorm } = context;
  const columns = space.communicator.agree(() => {
    const list = columnsOf(given, "deflate");
    list.forEach((v, j) => checkVector(v, `deflate[${j}]`, space.share.count, space.field));
    return list;
  });
  const V: Vector[] = [];
  const W: Vector[] = [];
  for (const column of columns) {
    const v = space.from(column);
    const w = range.create();
    let norm = A.applyNorm(v, w);
    const floor = NEGLIGIBLE * Math.max(norm, matrixNorm * space.norm(v));
    for (let round = 0; round < 2; round++) {
      const h = range.project(W, w);
      norm = range.accumulate(w, -1, W, h);
      space.accumulate(v, -1, V, h);
    }
    if (!(norm > floor)) {
      space.release(v, w);
      continue;
    }
    space.scale(v, 1 / norm, v);
    range.scale(w, 1 / norm, w);
    V.push(v);
    W.push(w);
  }
  const h = range.project(W, b);
  space.accumulate(x, 1, V, h);
  const left = range.accumulate(b, -1, W, h);
  space.release(...V, ...W);
  return left;
}
