import type { ErrorEstimate, Work } from "@krylov/core";
import { timesPower } from "@krylov/core/internal";
import type { Course, PreparedMethod, Solve, Trial } from "@krylov/core/internal";
import { solveAside } from "./aside.js";

/** The error solves A·e = r, and a few digits of that residual give its size. */
const ROUGHLY = 1e-3;
const ROUNDS = 5;

function* errorOf(solve: Solve, trial: Trial): Work<ErrorEstimate | undefined> {
  const { domain, exponents, monitor } = solve;
  const { x, r } = trial.job.goal.measure(trial.point.x, false);
  const question = { c: domain.toArray(r), rtol: ROUGHLY, patience: 50 + monitor.iterations };
  const { x: e, relativeResidual } = yield* solveAside(solve.system, trial, question);
  if (!(relativeResidual < 0.5)) return undefined;
  const size = domain.norm(x);
  // The error of a rounded x is at least its rounding.
  const error = Math.max(
    timesPower(domain.norm(domain.from(e)), exponents.matrix),
    (Number.EPSILON / 4) * size,
  );
  const value = timesPower(error, exponents.solution);
  return { value, relative: error === 0 ? 0 : error / size, norm: "euclidean", kind: "estimate" };
}

/** Whether the caller asks about the error, and the plan's method cannot say. */
export function needsErrorAside({ settings }: Solve, { method, traits }: PreparedMethod): boolean {
  if (method.fitting || !(settings.errorEstimate || settings.errorTolerance !== undefined))
    return false;
  return !method.definition.errorNorm || traits?.inverse === "complete";
}

/**
 * Runs such a plan. The estimate comes from a rough solve for the residual, and `errorTolerance` is met
 * by tightening `rtol` until it holds.
 */
export function* driveWithError(
  solve: Solve,
  prepared: PreparedMethod,
  course: Course,
): Work<Trial> {
  const { errorTolerance, rtol: asked, atol = 0 } = solve.settings;
  const least = asked ?? 4 * Number.EPSILON;
  let rtol =
    errorTolerance === undefined ? asked : Math.max(least, Math.min(errorTolerance, ROUGHLY));
  let { from } = course;
  for (let round = 1; ; round++) {
    const options = { ...course.options, rtol, errorEstimate: false, errorTolerance: undefined };
    const trial = yield* solve.drive(prepared, { options, from, pace: course.pace });
    const { point, ending } = trial;
    if (ending && (errorTolerance === undefined || !ending.curable)) return trial;
    const errorEstimate = yield* errorOf(solve, trial);
    const reached = point.residualNorm / solve.bNorm || 0;
    const isMet = !ending && (reached <= least || trial.job.reportNorm(point.residualNorm) <= atol);
    if (errorTolerance === undefined || isMet) return { ...trial, errorEstimate };
    const excess = (errorEstimate?.relative ?? Infinity) / errorTolerance;
    if (excess <= 1) return { ...trial, errorEstimate, ending: undefined, byEstimate: true };
    if (ending || round === ROUNDS)
      return { ...trial, errorEstimate, ending: { status: "stagnation" } };
    rtol = Math.max(least, reached / Math.min(10 * excess, 1e6));
    from = point.x;
  }
}
