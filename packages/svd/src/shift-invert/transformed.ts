// The search on an inverse, whose values θ are the reciprocals of the distances from the shift.
import type { SpectralContext } from "@krylov/core";
import type { Side } from "@krylov/processes/internal";
import { storedTask } from "../shared/options.js";
import type { Task } from "../shared/search/task.js";

/** The residual of a value's vector, relative to θ, is at most this many times `rtol`. */
const VECTOR_TOLERANCE = 10;

/**
 * A search for the largest θ.
 *
 * @param allowed The residual that the original problem allows at the distance 1/θ from the shift.
 */
export function invertedTask(
  context: SpectralContext,
  sides: readonly Side[],
  memoryBudget: number,
  allowed: (distance: number) => number,
): Task {
  const { careful } = context;
  const relative = Math.min(VECTOR_TOLERANCE * context.rtol, 1e-3);
  return {
    ...storedTask({ ...context, vectors: true, rtol: context.rtol / 1e4 }, sides, { memoryBudget }),
    which: "largest",
    nonnegative: true,
    known: [],
    purifies: true,
    reach: careful ? 100 : Math.min(Math.max(relative / (64 * Number.EPSILON), 100), 1e6),
    // A residual ρ of θ is one of ρ/θ² in the original problem.
    tolerance: (_, theta) =>
      theta && Math.abs(theta) * Math.min(relative, Math.abs(theta) * allowed(1 / theta)),
  };
}
