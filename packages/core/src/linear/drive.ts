import { Arena } from "@krylov/kernels";
import type { Monitor } from "../driver/monitor.js";
import type { Run } from "../driver/run.js";
import { exponentOf, scaleByPower } from "../driver/scaling.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { Checkpoint } from "./checkpoint.js";
import type { ErrorWatch } from "./error-watch.js";
import type { Goal, Norms, Point } from "./goal.js";
import type { Ending, ErrorNorm, Iteration, MethodContext, Step } from "./method.js";

/** The part of a method's context that changes with each restart. */
export type PassContext = Pick<
  MethodContext,
  "space" | "range" | "A" | "b" | "bNorm" | "x" | "damp" | "target" | "restarts"
>;

/** One solve, in scaled units. */
export interface Job {
  readonly goal: Goal;
  readonly domain: VectorSpace;
  readonly monitor: Monitor;
  /** The residual need not vanish: the steps drive ‖Aᴴr‖ to zero. */
  readonly fits: boolean;
  /** The method must run once even if the start passes. */
  readonly hasOwnGoal?: boolean;
  /** Whether the method can take a true residual for its right-hand side. */
  readonly canRestart: boolean;
  readonly errors?: { readonly watch: ErrorWatch; readonly norm: ErrorNorm };
  /** Starts the method on a problem that is 2^exponent times smaller than the goal's. */
  begin(context: PassContext, exponent: number): Iteration;
  /** Rounds x to what the caller's units can hold. */
  representable(x: Vector): void;
  /** A residual norm in the caller's units. */
  reportNorm(norm: number): number;
  /** A copy of x in the caller's units. It overwrites x. */
  reportVector(x: Vector): Float64Array;
}

/** The point to return. Without an `ending` it has converged. */
export interface Outcome {
  readonly point: Point;
  readonly ending?: Ending;
  /** It converged by the estimate of its error. */
  readonly byEstimate?: boolean;
}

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
export function* drive(job: Job, start: Point, isZero: boolean): Run<Outcome> {
  const { goal, domain, monitor } = job;
  let best = start;
  let current = start;
  for (let restarts = 0, idle = 0; ; restarts++) {
    const mustRun = job.hasOwnGoal && restarts === 0 && monitor.limit > 0;
    if (current.distance <= 1 && !mustRun) return { point: current };
    const interruption = monitor.interruption();
    if (interruption) return { point: current, ending: { status: interruption } };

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
    if (!ending.curable || idle >= PATIENCE || !job.canRestart) return { point: best, ending };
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

const DRIFT: Ending = { status: "stagnation", curable: true };

/** Runs the method once, on the correction to `from`, until it converges, ends or drifts. */
function* pass(job: Job, from: Point, isZero: boolean, restarts: number): Run<Outcome> {
  const { goal, domain, monitor, errors } = job;
  const arena = new Arena(domain.arena.backend);
  let iteration: Iteration | undefined;
  try {
    const { A, b, damp } = goal.correction(from, isZero);
    const space = domain.within(arena);
    const range = A.range.within(arena);
    const exponent = Math.max(-1000, exponentOf(from.residualNorm));
    const unit = 2 ** exponent;
    const x = space.create();
    const vanishing = (job.fits && from.normalResidualNorm) || from.residualNorm;
    errors?.watch.restart(unit, isZero ? 0 : goal.solutionNorm(from, errors.norm), vanishing);
    // A point's residual is needed only here, unless its error is to be reported.
    const rhs = errors ? range.from(b) : b;
    scaleByPower(range, rhs, -exponent);
    const bNorm = from.residualNorm / unit;
    iteration = job.begin(
      { space, range, A, b: rhs, bNorm, x, damp, target: goal.target / unit, restarts },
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
    const checkpoint = new Checkpoint(domain);
    const retreat = (safe: Vector): Outcome => {
      job.representable(safe);
      const point = goal.measure(safe, false);
      return point.distance <= 1 ? { point } : { point, ending: DRIFT };
    };
    const measure = (ending: Ending, isExhausted = false): Outcome => {
      const out = iterate();
      job.representable(out);
      const point = goal.measure(out, false);
      if (point.isWild && point.distance > 1 && checkpoint.x && ending === DRIFT)
        return retreat(checkpoint.x);
      // An empty column of A would hide a non-finite entry from the residual.
      if (!Number.isFinite(domain.norm(out)))
        return { point: { ...point, residualNorm: NaN }, ending };
      if (point.distance <= 1 || isExhausted) errors?.watch.finish();
      if (point.distance <= 1) return { point };
      const byEstimate = errors?.watch.accepts(goal.solutionNorm(point, errors.norm));
      return byEstimate ? { point, byEstimate } : { point, ending };
    };

    // The estimates' distance at which to measure, and what the last failed measurement found.
    let threshold = 1;
    let missed: { estimated: number; measured: number } | undefined;
    for (;;) {
      const next = iteration.next();
      if (next.done) {
        step = undefined;
        return measure(next.value ?? DRIFT, !next.value);
      }
      step = next.value;
      const estimates = inUnits(step, unit);
      if (!Number.isFinite(estimates.residualNorm)) return measure({ status: "non-finite" });
      yield monitor.step(job.reportNorm(estimates.residualNorm), solution);

      const errorIsSmall = errors?.watch.update(step);
      const interruption = monitor.interruption();
      if (interruption) return measure({ status: interruption });
      const estimated = goal.distance(estimates);
      const isSpent = goal.isSpent(estimates, from);
      if (estimated > threshold && !isSpent && !errorIsSmall) {
        const hasRunAway = goal.level && checkpoint.update(goal.level(estimates), iterate);
        if (hasRunAway && checkpoint.x) return retreat(checkpoint.x);
        continue;
      }

      const outcome = measure(DRIFT, isSpent);
      if (!outcome.ending || isSpent || outcome.point.x === checkpoint.x) return outcome;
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
      if (goal.level && !outcome.point.isWild)
        checkpoint.update(goal.level(outcome.point), iterate);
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
