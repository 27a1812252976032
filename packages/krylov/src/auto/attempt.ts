import type { Vector, Work } from "@krylov/core";
import { TOO_SLOW } from "@krylov/core/internal";
import type { Trial } from "@krylov/core/internal";
import { driveWithError, needsErrorAside } from "./error-estimate.js";
import { PlanPace } from "./pace.js";
import type { ReadyPlan } from "./ready-plan.js";
import type { AttemptRecord } from "./record.js";
import { roundingLevel } from "./rounding.js";

/** The best x so far, unless it is no better than the start, or so large that it hides the target. */
function warmStart({ best, startNorm, solve }: AttemptRecord): Vector | undefined {
  if (!best || best.point.residualNorm >= startNorm) return undefined;
  const { x } = best.point;
  return !best.prepared.method.fitting && roundingLevel(solve, x) > best.job.goal.target
    ? undefined
    : x;
}

/**
 * Drives a plan's method. An outdated preconditioner that fails, or takes more steps than a refresh is
 * worth, is refreshed for a second try.
 *
 * @param guess A⁻¹b from the plan's complete factors, if they have been applied already.
 * @returns The trial, and whether it was no longer gaining, as opposed to gaining too slowly.
 */
export function* runPlan(
  ready: ReadyPlan,
  record: AttemptRecord,
  guess?: () => Vector | undefined,
): Work<{ trial: Trial; isStalled: boolean }> {
  const { plan, kept, options } = ready;
  const { solve } = record;
  const { monitor } = solve;
  for (let isRetry = false; ; isRetry = true) {
    // A run beside this one may be in the middle of a step with the same preconditioner.
    const prepared = yield* ready.prepare(isRetry);
    const mayRetry = kept.isOutdated && ready.users === 1;
    const pace = mayRetry
      ? new PlanPace({}, (distance) => kept.stepLimit(distance))
      : new PlanPace(plan);
    const from = plan.fresh && !isRetry ? undefined : warmStart(record);
    const canGuess = !from && !solve.settings.x0 && prepared.traits?.inverse === "complete";
    const course = { options, from, pace, guess: canGuess ? guess?.() : undefined };
    const before = monitor.iterations;
    const trial = yield* needsErrorAside(solve, prepared)
      ? driveWithError(solve, prepared, course)
      : solve.drive(prepared, course);
    record.note(trial);
    if (!trial.ending) kept.record(pace.distance, (ready.lastSteps = monitor.iterations - before));
    if (trial.ending && mayRetry && !monitor.interruption()) continue;
    return {
      trial,
      isStalled: trial.ending !== TOO_SLOW || (!plan.isBeaten && pace.recentGain() < 2),
    };
  }
}
