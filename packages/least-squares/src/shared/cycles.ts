import { Arena } from "@krylov/core";
import type { Iteration, MethodContext } from "@krylov/core";
import type { BidiagonalSteps } from "@krylov/processes/kit";

/** A limited number of steps, and the bidiagonalization that they run on. */
export interface Cycle {
  readonly process: BidiagonalSteps;
  readonly steps: Iteration;
}

/** Runs cycle after cycle, each from the true residual and with vectors that are freed at its end. */
export function* inCycles(
  context: MethodContext,
  begin: (cycle: MethodContext) => Cycle,
): Iteration {
  const { A, b, x } = context;
  const start = context.space.from(x);
  const rhs = context.range.from(b);
  for (let { bNorm } = context; ;) {
    const arena = new Arena(context.space.arena.backend);
    try {
      const [space, range] = [context.space.within(arena), context.range.within(arena)];
      const { process, steps } = begin({ ...context, space, range, bNorm });
      const ending = yield* steps;
      if (ending || !(process.alpha > 0)) return ending;
    } finally {
      arena.dispose();
    }
    context.space.combine(start, 1, x, -1, start); // d = x − start, the step of this cycle
    bNorm = A.applyNorm(start, rhs, -1, 1, rhs); // r ← r − A·d
    context.space.copy(start, x);
    context.range.copy(b, rhs);
  }
}
