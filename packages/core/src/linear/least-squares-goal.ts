import type { Vector } from "../space/vector-space.js";
import { ratio, residualGoal } from "./goal.js";
import type { Goal, GoalData, Norms } from "./goal.js";
import { stackedOperator } from "./stacked.js";

export interface LeastSquaresData extends GoalData {
  readonly criterion: "backward-error" | "normal-residual" | "scaled";
  /** ‖A‖_F, or a lower bound on it. */
  readonly matrixNorm: number;
  readonly damp: number;
  /** Whether the method takes A and λ apart when it starts from zero. */
  readonly ownDamping: boolean;
  /** Only a small residual counts: the method is for systems that have a solution. */
  readonly residualOnly: boolean;
}

/** The residual is small, or it is orthogonal to the range of A as far as `rtol` or rounding ask. */
export function leastSquaresGoal(data: LeastSquaresData): Goal {
  const { domain, bNorm, target, rtol, damp } = data;
  const A = damp === 0 ? data.A : stackedOperator(data.A, damp, domain, data.range);
  const range = damp === 0 ? data.range : A.range;
  const b = damp === 0 ? data.b : range.create();
  if (damp !== 0) data.range.copy(b, data.b);
  const plain = residualGoal({ A, domain, range, b, bNorm, target });

  const normalNorm = (r: Vector): number => {
    const s = domain.create();
    const norm = A.adjoint.applyNorm(r, s);
    domain.release(s);
    return norm;
  };
  const normalRhs = normalNorm(b);
  const rank = Math.min(A.range.dimension, domain.dimension);
  // Lower bounds on ‖A‖₂ and on ‖A‖_F. Each can only make a test stricter.
  const gain = normalRhs < Infinity && bNorm > 0 ? normalRhs / bNorm : 0;
  let twoNorm = Math.max(gain, data.matrixNorm / Math.sqrt(rank || 1), damp);
  const frobenius = Math.hypot(data.matrixNorm, damp * Math.sqrt(domain.dimension));
  let xNorm = 0;
  let refined = false;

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
    if (data.residualOnly || !(normalResidualNorm < Infinity && normalRhs < Infinity))
      return ratio(residualNorm, target);
    const wanted =
      data.criterion === "normal-residual"
        ? rtol * normalRhs
        : rtol * Math.max(frobenius, twoNorm) * residualNorm;
    return Math.min(
      ratio(residualNorm, target),
      ratio(normalResidualNorm, Math.max(wanted, rounding(residualNorm))),
    );
  };

  return {
    bNorm,
    target,
    solutionNorm: plain.solutionNorm,
    distance,
    level: ({ residualNorm, normalResidualNorm = Infinity }) =>
      normalResidualNorm / rounding(residualNorm),
    measure(x, isZero) {
      const { r, residualNorm } = plain.measure(x, isZero);
      const norms = { residualNorm, normalResidualNorm: isZero ? normalRhs : normalNorm(r) };
      xNorm = isZero ? 0 : domain.norm(x);
      const near = norms.normalResidualNorm < 1e-10 * normalRhs;
      if (near && !refined && distance(norms) > 1) refineNorm();
      // An iterate that has blown up would pass as accurate to rounding, and fit worse than zero.
      const isWild = !(
        Number.EPSILON * twoNorm * xNorm < 1e-3 * bNorm && residualNorm <= 1.001 * bNorm
      );
      if (isWild) xNorm = 0;
      return { x, r, ...norms, distance: distance(norms), isWild };
    },
    isSpent: (estimates, start) =>
      plain.isSpent(estimates, start) ||
      (estimates.normalResidualNorm ?? Infinity) <=
        (Number.EPSILON / 8) * (start.normalResidualNorm ?? 0),
    gain(previous, next) {
      if (data.residualOnly) return plain.gain(previous, next);
      const fit = previous.residualNorm / next.residualNorm;
      // Near the solution the residual no longer tells two points apart.
      if (!(Math.abs(fit - 1) < 1e-6))
        return fit > 1 ? Math.max(fit, previous.distance / next.distance) : fit;
      return (previous.normalResidualNorm ?? 0) / (next.normalResidualNorm ?? 0);
    },
    correction: ({ r }, isZero) =>
      damp !== 0 && isZero && data.ownDamping
        ? { A: data.A, b: r.subarray(0, data.range.length), damp }
        : { A, b: r, damp: 0 },
  };
}
