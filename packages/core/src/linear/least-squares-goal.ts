import { timesPower } from "../driver/scaling.js";
import type { Vector } from "../space/vector-space.js";
import { Checkpoint } from "./checkpoint.js";
import { FitSizes } from "./fit-sizes.js";
import { ratio, residualGoal } from "./goal.js";
import type { Goal, GoalData, Norms, Point } from "./goal.js";
import type { LinearMethod } from "./method.js";
import { ScaledFit } from "./scaled-fit.js";
import { stackedOperator } from "./stacked.js";

/** A named method warns of a scaled residual above this, which is far above the plain one too. */
const ALARMING = 1e-4;

/**
 * The residual is small, or it is orthogonal to the range of A as far as `rtol` or rounding ask. With
 * the criterion `"scaled"`, the tests of {@link ScaledFit} must pass as well.
 */
export function leastSquaresGoal(data: GoalData, { definition, requires }: LinearMethod): Goal {
  const { domain, bNorm, target, rtol, atol, system, settings, traits } = data;
  const damp = timesPower(settings.damp ?? 0, -system.exponent);
  const { damping, needsStacking } = definition;
  /** Whether the method takes A and λ apart when it starts from zero. */
  const ownDamping =
    damping === "least-norm" || (damping === "own" && !data.M && !needsStacking?.(settings));
  /** Only a small residual counts: the method is for systems that have a solution. */
  const residualOnly = requires.consistent === true && !settings.damp;
  const A = damp === 0 ? data.A : stackedOperator(data.A, damp, domain, data.range);
  const range = damp === 0 ? data.range : A.range;
  const b = damp === 0 ? data.b : range.create();
  if (damp !== 0) data.range.copy(b, data.b);
  const plain = residualGoal({ A, domain, range, b, bNorm, target });

  const sizes = FitSizes.of(system);
  const scaled = sizes && new ScaledFit(data, sizes, A, range, damp);
  const isStrict = scaled !== undefined && settings.criterion === "scaled";

  /** Aᴴr for the residual that was measured last. */
  const g = domain.create();
  const normalRhs = A.adjoint.applyNorm(b, g);
  const rank = Math.min(A.range.dimension, domain.dimension);
  // Lower bounds on ‖A‖₂ and on ‖A‖_F. Each can only make a test stricter.
  const gain = normalRhs < Infinity && bNorm > 0 ? normalRhs / bNorm : 0;
  let twoNorm = Math.max(gain, system.norm / Math.sqrt(rank || 1), damp);
  const frobenius = Math.hypot(system.norm, damp * Math.sqrt(domain.dimension));
  let xNorm = 0;
  let refined = false;
  let latest: Vector | undefined;

  /** A few power steps, spent only once a test has failed on an iterate that the method liked. */
  const refineNorm = (): void => {
    const v = domain.create();
    const u = range.create();
    domain.randomize(v, 1);
    for (let step = 0, size = domain.norm(v); step < 3 && size > 0; step++) {
      const image = A.applyNorm(v, u, 1 / size);
      size = image > 0 ? A.adjoint.applyNorm(u, v, 1 / image) : 0;
      if (size > twoNorm && size < Infinity) twoNorm = size;
    }
    domain.release(v, u);
    refined = true;
  };

  /** Forming r = b − A·x rounds Aᴴr by about the first term, and the product with Aᴴ by the second. */
  const rounding = (residualNorm: number): number =>
    Number.EPSILON * (twoNorm * (twoNorm * xNorm + bNorm) + 2 * frobenius * residualNorm);

  const distance = ({ residualNorm, normalResidualNorm = Infinity }: Norms): number => {
    if (residualOnly || !(normalResidualNorm < Infinity && normalRhs < Infinity))
      return ratio(residualNorm, target);
    const wanted =
      settings.criterion === "normal-residual"
        ? rtol * normalRhs
        : rtol * Math.max(frobenius, twoNorm) * residualNorm;
    return Math.min(
      ratio(residualNorm, target),
      ratio(normalResidualNorm, Math.max(wanted, rounding(residualNorm))),
    );
  };

  function measure(x: Vector, isZero: boolean): Point {
    const { r, residualNorm } = plain.measure(x, isZero);
    const norms = {
      residualNorm,
      normalResidualNorm: isZero ? normalRhs : A.adjoint.applyNorm(r, g),
    };
    latest = r;
    xNorm = isZero ? 0 : domain.norm(x);
    const near = norms.normalResidualNorm < 1e-10 * normalRhs;
    if (near && !refined && distance(norms) > 1) refineNorm();
    const isJudged =
      bNorm > 0 && norms.normalResidualNorm < Infinity && !(isZero && distance(norms) > 1);
    const verdict = isJudged ? scaled?.judge(x, r, residualOnly ? undefined : g) : undefined;
    // An iterate that has blown up would pass as accurate to rounding, and fit worse than zero.
    const size = isStrict && verdict ? verdict.size : twoNorm * xNorm;
    const isWild = !(
      Number.EPSILON * size < (traits.normal ? 0.1 : 1e-3) * bNorm && residualNorm <= 1.001 * bNorm
    );
    if (isWild) xNorm = 0;
    const unscaled = distance(norms);
    const scaledResidual = scaled && (verdict?.residual ?? Math.sign(bNorm));
    const point = { x, r, ...norms, distance: unscaled, isWild, scaledResidual };
    if (!isStrict || !verdict) return point;
    // A target in the caller's own units is taken at its word.
    point.distance = Math.min(ratio(residualNorm, atol), Math.max(unscaled, verdict.distance));
    return Object.assign(point, { isAcceptable: unscaled <= 1 && verdict.isNear && !isWild });
  }

  const solve = traits.normal?.solve;
  /** The norm that a method drives to zero. */
  const vanishing = (norms: Norms): number =>
    residualOnly ? norms.residualNorm : (norms.normalResidualNorm ?? norms.residualNorm);
  /** After a restart, the distance of the scaled tests for each unit of that norm. */
  let pull = 0;

  return {
    bNorm,
    target,
    measure,
    solutionNorm: plain.solutionNorm,
    invert:
      solve &&
      ((r, out) => {
        if (r !== latest) A.adjoint.apply((latest = r), g);
        solve(g, out, r);
      }),
    distance: (estimates) =>
      estimates.residualNorm <= atol
        ? distance(estimates)
        : Math.max(distance(estimates), pull * vanishing(estimates)),
    checkpoint: () =>
      new Checkpoint(
        domain,
        ({ residualNorm, normalResidualNorm = Infinity }) =>
          normalResidualNorm / rounding(residualNorm),
      ),
    isSpent: (estimates, start) =>
      plain.isSpent(estimates, start) ||
      (estimates.normalResidualNorm ?? Infinity) <=
        (Number.EPSILON / 8) * (start.normalResidualNorm ?? 0),
    gain(previous, next) {
      const isClose = isStrict && !next.isWild && distance(previous) <= 1 && distance(next) <= 1;
      if (isClose) return previous.distance / next.distance;
      if (residualOnly) return plain.gain(previous, next);
      const fit = previous.residualNorm / next.residualNorm;
      // Near the solution the residual no longer tells two points apart.
      if (!(Math.abs(fit - 1) < 1e-6))
        return fit > 1 ? Math.max(fit, previous.distance / next.distance) : fit;
      return (previous.normalResidualNorm ?? 0) / (next.normalResidualNorm ?? 0);
    },
    correction(point, isZero) {
      const { r } = point;
      const rate = (2 * point.distance) / vanishing(point);
      pull = isStrict && !isZero && rate < Infinity ? rate : 0;
      return damp !== 0 && isZero && ownDamping
        ? { A: data.A, b: r.subarray(0, data.range.length), damp }
        : { A, b: r, damp: 0 };
    },
    remarks({ scaledResidual = 0, residualNorm, normalResidualNorm = Infinity }) {
      const { rank, caveat } = traits;
      const seen = Math.min(residualNorm / bNorm, normalResidualNorm / (frobenius * residualNorm));
      if (isStrict || !(scaledResidual > Math.max(ALARMING, 100 * rtol, 1e3 * seen)))
        return { rank, warning: caveat };
      const figure = scaledResidual.toExponential(1);
      return {
        rank,
        warning: `x may be wrong: long columns, heavy rows or the mean of b hide the rest, and the scaled residual is ${figure}. Leave the method to lstsq, or pass criterion: "scaled".`,
      };
    },
  };
}
