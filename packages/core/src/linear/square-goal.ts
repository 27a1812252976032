// What converged means for A·x = b. docs/stopping.md gives the tests in words.
import type { Scales } from "../operator/scales.js";
import type { Vector } from "../space/vector-space.js";
import { ratio, residualGoal } from "./goal.js";
import type { Approach, Goal, GoalData, Point, Remarks } from "./goal.js";
import { withoutRounding } from "./scaled-correction.js";

const EPS = Number.EPSILON;
/** A residual within this factor of ε·(|A||x| + |b|) is all rounding. */
const ROUNDING = 4;
/** The other scaled tests take the largest entry, not a norm, so they get these multiples of rtol. */
const EQUATION_SLACK = 10;
const ERROR_SLACK = 100;
/** A named method warns of a scaled residual above this, which is far above the plain one too. */
const ALARMING = 1e-4;

/** A point with the outcome of the scaled tests. */
export interface ScaledPoint extends Point {
  /** The worst of the scaled tests, as a number to compare with rtol. */
  readonly defect: number;
  /** The residual is down to the rounding of A·x, in the scaled norm or in the caller's. */
  readonly isRounding?: boolean;
}

/** The goal that the options ask for. */
export function squareGoal(data: GoalData): Goal {
  const { system, settings, b, bNorm, rtol } = data;
  const plain = residualGoal(data);
  const { scales } = system;
  if (!scales) return plain;

  let scaledB: number | undefined;
  const scaled = (r: Vector): number =>
    scales.scaledNorm(r) / (scaledB ??= scales.scaledNorm(b)) || 0;
  const measure = (x: Vector, isZero: boolean): Point => {
    const point = plain.measure(x, isZero);
    return Object.assign(point, { scaledResidual: isZero ? Math.sign(bNorm) : scaled(point.r) });
  };
  if (settings.criterion === "scaled")
    return scaledGoal({ ...plain, measure }, data, scales, scaled);

  const remarks = ({ scaledResidual = 0, residualNorm }: Point): Remarks => {
    if (scaledResidual <= Math.max(ALARMING, 100 * rtol, (100 * residualNorm) / bNorm)) return {};
    const figure = scaledResidual.toExponential(1);
    return {
      warning: `x may be wrong: large rows of A hide the others, and with all rows scaled alike the relative residual is ${figure}. Pass criterion: "scaled", or leave the method to solve.`,
    };
  };
  return { ...plain, measure, remarks };
}

/**
 * The plain test, and up to three that no change of units affects:
 *
 * 1. ‖W·r‖ ≤ rtol·‖W·b‖, where W scales each row to size 1.
 * 2. If the unknowns differ in unit, |rᵢ| ≤ 10·rtol·(|A|·u + |b|)ᵢ, where u holds their sizes.
 * 3. |e|ⱼ ≤ 100·rtol·uⱼ for an estimate e of the error. That is M⁻¹r if M is close to A. Otherwise, in a
 *    long run, it is the last change of x, reduced by the factor that the residual fell by meanwhile.
 *    Behind a weak link, it is at least the residual of test 1 divided by the strength of that link.
 */
function scaledGoal(
  plain: Goal,
  data: GoalData,
  scales: Scales,
  scaled: (r: Vector) => number,
): Goal {
  const { A, M, domain, b, bNorm, target, rtol, atol, settings, traits, planning } = data;
  const { weakestLink = 1 } = traits;
  // No residual below ε can be asked for.
  const hidden = Math.min(1 / (ERROR_SLACK * weakestLink), rtol / EPS);

  /** Tests 2 and 3. Once the residual is rounding, M⁻¹r is noise that no step can remove. */
  const ownUnitsDefect = (
    { x, r, scaledResidual = 0 }: Point,
    isRounding: boolean,
    work: Vector,
    approach?: Approach,
  ): number => {
    const u = scales.hasUnevenUnknowns ? domain.create() : undefined;
    let defect = 0;
    if (u) {
      scales.unknownSizes(u, x);
      scales.termSizes(work, u, b);
      const worst = scales.largestRatio(r, work);
      if (worst > 8 * ROUNDING * EPS) defect = worst / EQUATION_SLACK;
    }
    if (((M && traits.inverse) || approach) && !isRounding) {
      if (approach) domain.combine(work, 1 / approach.fall, x, -1 / approach.fall, approach.x);
      else M?.apply(r, work);
      const error = u ? scales.largestRatio(work, u) : domain.largest(work) / domain.largest(x);
      defect = Math.max(defect, Math.min(error / ERROR_SLACK, 1) || 0);
    }
    if (u) domain.release(u);
    return isRounding ? defect : Math.max(defect, Math.min(hidden * scaledResidual, 1));
  };

  function measure(x: Vector, isZero: boolean, approach?: Approach): ScaledPoint {
    const point = plain.measure(x, isZero);
    const { residualNorm, scaledResidual = 0 } = point;
    const judge = (defect: number, unscaled: number, more?: object): ScaledPoint => {
      // A target in the caller's own units is taken at its word.
      const distance = Math.min(ratio(residualNorm, atol), Math.max(unscaled, ratio(defect, rtol)));
      return Object.assign(point, { defect, distance }, more);
    };
    const passes = point.distance <= 1 && scaledResidual <= rtol;
    const isSettled =
      passes && !traits.inverse && !approach && hidden <= 1 && !scales.hasUnevenUnknowns;
    if (isZero || isSettled || !Number.isFinite(residualNorm))
      return judge(scaledResidual, point.distance);

    const work = domain.create();
    const isComplete = passes && traits.inverse === "complete";
    if (
      isComplete &&
      planning?.isBackwardStable(point, scales, scaled, EQUATION_SLACK * rtol, work)
    ) {
      domain.release(work);
      return judge(scaledResidual, point.distance);
    }
    // The rounding level only ever excuses a test, and is not formed if all pass.
    const strict =
      passes && !traits.inverse ? ownUnitsDefect(point, false, work, approach) : Infinity;
    if (strict <= rtol) {
      domain.release(work);
      return judge(Math.max(scaledResidual, strict), point.distance);
    }
    scales.termSizes(work, x, b);
    const rounding = EPS * domain.norm(work);
    const isRounding = scaledResidual <= ROUNDING * EPS * scaled(work);
    const defect = Math.max(scaledResidual, ownUnitsDefect(point, isRounding, work, approach));
    domain.release(work);

    const isHeldUp = residualNorm <= ROUNDING * rounding;
    const isExcused = isHeldUp && settings.rtol === undefined && scaledResidual <= rtol;
    const isAcceptable = (point.distance <= 1 || isExcused) && (isRounding || defect <= rtol);
    const unscaled = isExcused && rounding > 10 * target ? 0 : point.distance;
    return judge(defect, unscaled, {
      isAcceptable,
      isRounding: isRounding || (isHeldUp && defect <= rtol),
    });
  }

  const badness = (point: Point): number =>
    Math.max((point as ScaledPoint).defect, point.residualNorm / bNorm);

  return {
    ...plain,
    measure,
    watchesApproach: !traits.inverse,
    gain: (previous, next) => badness(previous) / badness(next),
    correction(point, isZero, arena) {
      const { defect, residualNorm, r } = point as ScaledPoint;
      const fall = Math.min(rtol / defect, target / residualNorm);
      const whole = { A, M, b: r, damp: 0, target: Math.max(fall * residualNorm, atol) };
      if (!scales.hasUnevenRows && !scales.hasUnevenUnknowns) return whole;
      if (planning && traits.takesRowWeights)
        return planning.withRowWeights(whole, point, isZero, data, scales, arena);
      const isHidden = !isZero && residualNorm <= target;
      return isHidden ? withoutRounding(whole, point, data, scales, arena) : whole;
    },
    remarks: ({ residualNorm }) =>
      residualNorm > target
        ? {
            note: "The residual of the largest rows is all rounding; with the rows scaled alike it meets the tolerance.",
          }
        : {},
  };
}
