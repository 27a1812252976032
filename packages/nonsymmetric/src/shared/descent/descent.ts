import { complex } from "@krylov/core";
import type { Ending, Iteration, MethodContext } from "@krylov/core";
import { monotoneSpan, ProgressWatch } from "../progress.js";
import type { Directions } from "./directions.js";

/** When the stored directions are dropped. */
export interface DescentSettings {
  readonly restart: number;
  readonly window?: number;
  readonly keepDirection?: boolean;
}

const NO_DESCENT =
  "No new direction lowers the residual. If the Hermitian part of A is not definite, use gmres; " +
  "if A is singular, use lstsq.";

/** The loop of the GCR family: each step minimizes ‖r‖ along a direction with a new orthogonal image. */
export function* descent(
  context: MethodContext,
  directions: Directions,
  settings: DescentSettings,
): Iteration {
  const { space, b: r, bNorm, x } = context;
  const { restart, window = Infinity } = settings;
  const kept = Number(settings.keepDirection === true);
  const watch = new ProgressWatch(
    context,
    monotoneSpan(Math.min(restart, window, space.dimension)),
  );

  for (let residualNorm = bNorm, steps = 1; ; steps++) {
    const endsCycle = steps >= restart;
    const pair = directions.extend(r, endsCycle || directions.isFull);
    if (!pair) return cancellation(context, residualNorm);
    const { p, vector: q, norm } = pair;
    // α = qᴴr/‖q‖², for q = A·p
    const alpha = complex.div(complex.div(space.inner(q, r), norm), norm);
    space.axpy(x, alpha, p); // x ← x + α·p
    residualNorm = space.axpyNorm(r, complex.neg(alpha), q); // r ← r − α·q
    yield { residualNorm };

    const ending = endsCycle ? watch.afterCycle(1, residualNorm) : watch.after(1, residualNorm);
    if (ending) return ending;
    if (endsCycle) directions.restart((steps = kept));
  }
}

/** An image cancels after a step of zero. If steps came before that, they have died away. */
function cancellation({ bNorm, restarts }: MethodContext, residualNorm: number): Ending {
  const hasMoved = restarts > 0 || residualNorm < (1 - 1e-12) * bNorm;
  return { status: hasMoved ? "stagnation" : "breakdown", message: NO_DESCENT, curable: hasMoved };
}

/** The vectors that the directions take if a new one is made orthogonal to `old` others. */
export const descentVectors = (old: number): number => 2 * old + 1;
