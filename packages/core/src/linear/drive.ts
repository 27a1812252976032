import { Arena } from "@krylov/kernels";
import { awaited, NO_PAUSES } from "../driver/run.js";
import type { Work } from "../driver/run.js";
import { exponentOf, scaleByPower } from "../driver/scaling.js";
import type { Vector } from "../space/vector-space.js";
import { ratio } from "./goal.js";
import type { Norms, Point } from "./goal.js";
import { interruptionOf } from "./job.js";
import type { Job, Outcome } from "./job.js";
import type { Ending, Iteration, Step } from "./step.js";

/** A restart must at least gain this factor to count as progress. */
const PROGRESS = 1.5;
/** Restarts in a row without progress before giving up. */
const PATIENCE = 3;
/** A residual of cg can rise by the root of the condition number. One that rose by more is of no use. */
const DIVERGED = 1e8;

/**
 * The convergence contract. Only a measured point is ever returned, and the method is restarted from
 * the true residual for as long as that helps.
 */
export function* drive(job: Job, start: Point, startsAtZero: boolean): Work<Outcome> {
  const { goal, domain, monitor } = job;
  let best = job.refine ? yield* job.refine(job, start) : start;
  let current = best;
  const isZero = startsAtZero && best === start;
  for (let restarts = 0, idle = 0; ; restarts++) {
    const mustRun = job.hasOwnGoal && restarts === 0 && monitor.limit > 0;
    if (current.distance <= 1 && !mustRun) return { point: current };
    const interruption = interruptionOf(job);
    if (interruption) return { point: current, ending: interruption };

    const outcome = yield* pass(job, current, isZero && restarts === 0, restarts);
    const { point, ending } = outcome;
    if (!ending) return outcome;
    if (!Number.isFinite(point.residualNorm))
      return { point: best, ending: { ...ending, ...nonFinite(ending) } };
    if (KEEPS_LAST_ITERATE.includes(ending.status) && !ending.curable) {
      const hasDiverged = point.residualNorm > DIVERGED * best.residualNorm;
      return hasDiverged && ending.status !== "stopped" ? { point: best, ending } : outcome;
    }

    const gain = goal.gain(best, point);
    idle = gain >= PROGRESS ? 0 : idle + 1;
    const spent = [best, current];
    // Near a least-squares solution, a better x no longer shows in the norm of the residual.
    if (gain > (ending.status === "inconsistent" ? 1 - 1e-12 : 1)) best = point;
    if (!ending.curable || idle >= PATIENCE || !job.canRestart)
      return best.isAcceptable && ending !== TOO_SLOW ? { point: best } : { point: best, ending };
    // Going on from a worse point can pay, but not from one that has diverged.
    current = gain > 1e-3 ? point : goal.measure(domain.from(best.x), false);
    for (const old of [...spent, point])
      if (old !== best && old !== current) domain.release(old.x, old.r);
  }
}

/** After these the caller wants the newest iterate. After the others, the best one. */
const KEEPS_LAST_ITERATE = ["max-iterations", "stopped", "indefinite-matrix"];

/** A method's own diagnosis stands, unless it is one that a finite iterate is part of. */
function nonFinite(ending: Ending): Ending {
  return ending.status === "breakdown" ? ending : { status: "non-finite", message: undefined };
}

/** In a run of at least so many steps, the iterate at this distance from the goal is kept as its approach. */
const LONG_RUN = 30;
const APPROACH = 100;

const DRIFT: Ending = { status: "stagnation", curable: true };

/** The ending of a method that the job's `pace` gave up. */
export const TOO_SLOW: Ending = { status: "stagnation" };

/** Runs the method once, on the correction to `from`, until it converges, ends or drifts. */
function* pass(job: Job, from: Point, isZero: boolean, restarts: number): Work<Outcome> {
  const { goal, domain, monitor, errors, pace } = job;
  const arena = new Arena(domain.arena.backend);
  let iteration: Iteration | undefined;
  try {
    const correction = goal.correction(from, isZero, arena);
    const { A, M, b, damp, bNorm = from.residualNorm, target = goal.target } = correction;
    const start = { residualNorm: bNorm, normalResidualNorm: from.normalResidualNorm };
    const distanceOf = (estimates: Norms): number =>
      correction.target === undefined
        ? goal.distance(estimates)
        : ratio(estimates.residualNorm, target);
    pace?.restart(distanceOf(start));
    const space = domain.within(arena);
    const range = A.range.within(arena);
    const exponent = Math.max(-1000, exponentOf(bNorm));
    const unit = 2 ** exponent;
    const x = space.create();
    const vanishing = (job.fits && from.normalResidualNorm) || from.residualNorm;
    errors?.watch.restart(unit, isZero ? undefined : from, vanishing);
    // A point's residual is needed only here, unless its error is to be reported.
    const rhs = errors ? range.from(b) : b;
    scaleByPower(range, rhs, -exponent);
    iteration = job.begin(
      { space, range, A, M, b: rhs, bNorm: bNorm / unit, x, damp, target: target / unit, restarts },
      exponent,
    );

    let step: Step | undefined;
    const iterate = (): Vector => {
      const out = domain.create();
      step?.solution?.(out);
      domain.combine(out, unit, step?.solution ? out : x, 1, from.x);
      return out;
    };
    const solution = (): Float64Array => {
      const out = iterate();
      const copy = job.reportVector(out);
      domain.release(out);
      return copy;
    };
    const checkpoint = goal.checkpoint?.();
    const retreat = (safe: Vector): Outcome => {
      job.representable(safe);
      const point = goal.measure(safe, false);
      return point.distance <= 1 ? { point } : { point, ending: DRIFT };
    };
    let estimated = Infinity;
    let earlier: { x: Vector; estimated: number } | undefined;
    const measure = (ending: Ending, isExhausted = false): Outcome => {
      const out = iterate();
      job.representable(out);
      const approach = earlier && { x: earlier.x, fall: earlier.estimated / estimated };
      const point = goal.measure(out, false, approach);
      if (point.isWild && point.distance > 1 && checkpoint?.x && ending === DRIFT)
        return retreat(checkpoint.x);
      // An empty column of A would hide a non-finite entry from the residual.
      if (!Number.isFinite(domain.norm(out)))
        return { point: { ...point, residualNorm: NaN }, ending };
      if (point.distance <= 1 || isExhausted) errors?.watch.finish();
      if (point.distance <= 1) return { point };
      if (point.residualNorm <= unit * (ending.noiseNorm ?? -1))
        return { point, byNoise: ending.message };
      const byEstimate = errors?.watch.accepts(point);
      return byEstimate ? { point, byEstimate } : { point, ending };
    };

    // The estimates' distance at which to measure, and what the last failed measurement found.
    const firstStep = monitor.iterations;
    let threshold = 1;
    let missed: { estimated: number; measured: number } | undefined;
    for (let pauses = true; ;) {
      const next = iteration.next();
      if (next.done) {
        step = undefined;
        return measure(next.value ?? DRIFT, !next.value);
      }
      step = next.value;
      const estimates = inUnits(step, unit);
      if (!Number.isFinite(estimates.residualNorm)) return measure({ status: "non-finite" });
      const progress = monitor.step(job.reportNorm(estimates.residualNorm), solution);
      if (pauses) pauses = (yield progress) !== NO_PAUSES;

      const errorIsSmall = errors?.watch.update(step);
      const interruption = interruptionOf(job);
      if (interruption) return measure(interruption);
      estimated = distanceOf(estimates);
      const isSpent = goal.isSpent(estimates, start);
      if (estimated > threshold && !isSpent && !errorIsSmall) {
        const isNear = estimated <= APPROACH && monitor.iterations >= firstStep + LONG_RUN;
        if (isNear && goal.watchesApproach) earlier ??= { x: iterate(), estimated };
        const verdict = pace?.isTooSlow(step, estimated / threshold);
        if (verdict && (yield* awaited(verdict))) return measure(TOO_SLOW);
        if (checkpoint?.update(estimates, iterate) && checkpoint.x) return retreat(checkpoint.x);
        continue;
      }

      const outcome = measure(DRIFT, isSpent);
      if (!outcome.ending || isSpent || outcome.point.x === checkpoint?.x) return outcome;
      const measured = outcome.point.distance;
      if (estimated <= threshold) {
        // The estimates are in another norm, or have drifted. Only in the first case does the true
        // residual keep following them down, and then a restart would waste the Krylov space.
        const followed =
          !missed || measured / missed.measured < Math.sqrt(estimated / missed.estimated);
        if (!followed || !(estimated > 0 && measured < Infinity)) return outcome;
        missed = { estimated, measured };
        threshold = estimated * Math.min(Math.max(0.9 / measured, 0.01), 0.8);
      }
      if (!outcome.point.isWild) checkpoint?.update(outcome.point, iterate);
      domain.release(outcome.point.x, outcome.point.r);
    }
  } finally {
    monitor.close();
    try {
      iteration?.return(undefined);
    } finally {
      arena.dispose();
    }
  }
}

function inUnits({ residualNorm, normalResidualNorm }: Norms, unit: number): Norms {
  return {
    residualNorm: unit * residualNorm,
    normalResidualNorm: normalResidualNorm === undefined ? undefined : unit * normalResidualNorm,
  };
}
