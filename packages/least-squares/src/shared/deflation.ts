import type { Iteration, MethodContext, Vector } from "@krylov/core";
import { checkVector, gramSchmidt } from "@krylov/core/internal";
import { columnsOf } from "@krylov/dense/internal";
import type { Columns } from "@krylov/dense/internal";

/** A·v is taken for zero below this share of ‖A‖·‖v‖. */
const NEGLIGIBLE = 1e-12;

/**
 * Sets x to the best fit within the span of the vectors, and b to its residual, whose norm it returns.
 * For singular vectors this is V·Σ⁻¹·Uᴴb. Forming A·V in place of U·Σ keeps it right for inexact ones,
 * and under `damp` and `weights`.
 */
function deflate(context: MethodContext, given: Columns): number {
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
    const size = A.applyNorm(v, w); // w = A·v
    const floor = NEGLIGIBLE * Math.max(size, matrixNorm * space.norm(v));
    const { h, norm } = gramSchmidt(range, W, w, size, { repetition: "full" });
    space.accumulate(v, -1, V, h); // v ← v − V·h, so that w is still A·v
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
  space.accumulate(x, 1, V, h); // x ← x + V·Wᴴb
  const left = range.accumulate(b, -1, W, h); // b ← b − W·Wᴴb
  space.release(...V, ...W);
  return left;
}

/** The fit within the given vectors goes before the first step. The steps then correct it. */
export function* afterDeflation(
  context: MethodContext,
  vectors: Columns,
  run: (rest: MethodContext) => Iteration,
): Iteration {
  const { space, x: fit } = context;
  const bNorm = deflate(context, vectors);
  const x = space.create();
  const steps = run({ ...context, bNorm, x });
  let gained = Math.max(context.bNorm ** 2 - bNorm ** 2, 0);
  try {
    for (;;) {
      const next = steps.next();
      if (next.done) {
        space.axpy(fit, 1, x); // the fit, plus the correction x
        return next.value;
      }
      const { solution, decrement = 0 } = next.value;
      yield {
        ...next.value,
        decrement: decrement + gained,
        solution(out) {
          solution?.(out);
          space.combine(out, 1, fit, 1, solution ? out : x); // out = fit + correction
        },
      };
      gained = 0;
    }
  } finally {
    steps.return(undefined);
  }
}
