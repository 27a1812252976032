import { defineSolver, KrylovError } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Solver, Step } from "@krylov/core";
import { checkVector } from "@krylov/core/kit";
import { conjugateGradients } from "./cg.js";
import type { CgCoefficients } from "./shared/cg-hooks.js";
import { ritzExtremes } from "./shared/diagnostics.js";

/** The options of {@link chebyshev}. */
export interface ChebyshevOptions {
  /** [low, high] around the eigenvalues of M⁻¹A. It must not hold zero. */
  interval: ArrayLike<number> | undefined;
}

/** The interval from sign·near to sign·far. */
interface Interval {
  sign: number;
  near: number;
  far: number;
}

/** Why a cycle ended: the interval was too short near zero, or no wider one accounts for the residual. */
type Verdict = "widened" | "unexplained";

/** Enough CG steps to find the far end of a spectrum to within the margin, as a rule. */
const ESTIMATION_STEPS = 10;
const MARGIN = 1.05;

const DIVERGED: Ending = {
  status: "breakdown",
  message:
    "The residual grows, so the interval does not hold the spectrum. Leave it out to have it estimated, or try minres if the matrix is indefinite.",
};

/** The iteration on one interval. If that is only an estimate, it ends when the residual disproves it. */
function* cycle(
  { space, A, M, b: r, x }: MethodContext,
  interval: Interval,
  isEstimate: boolean,
): Generator<Step, Ending | Verdict, undefined> {
  const { sign, near, far } = interval;
  const [centre, radius] = [(far + near) / 2, (far - near) / 2];
  const rate = 2 * Math.atanh(Math.sqrt(near / far));
  const z = M ? space.create() : r;
  const start = M ? M.applyDot(r, z) : space.dot(r, r); // z = M⁻¹r, and rᴴz
  const p = space.from(z);

  try {
    for (let k = 1, alpha = 1 / centre; ; k++) {
      const squares = A.applyAdd(p, r, -sign * alpha, 1, r, r); // r ← r − α·A·p, and ‖r‖²
      // z = M⁻¹r; the reduction is measured in the M⁻¹-norm.
      const reduction = Math.sqrt((M ? M.applyDot(r, z) : squares) / start);
      const beta = (radius * alpha) ** 2 / (k === 1 ? 2 : 4);
      space.advance(x, sign * alpha, p, beta, z); // x ← x + α·p, then p ← z + β·p
      yield { residualNorm: Math.sqrt(squares) };
      if (Number.isNaN(reduction))
        return {
          status: Number.isFinite(space.norm(z)) ? "indefinite-preconditioner" : "non-finite",
        };
      alpha = 1 / (centre - beta / alpha);

      if (reduction > (isEstimate ? 1.01 : 1e8)) return isEstimate ? "unexplained" : DIVERGED;
      const promised = 1 / Math.cosh(k * rate);
      if (!isEstimate || promised > 0.5 || reduction <= promised ** 0.75) continue;
      if (reduction > 0.99) return "unexplained";
      // Hageman and Young: the eigenvalue at which the polynomial has shrunk no more than the residual.
      interval.near = centre - radius * Math.cosh(Math.acosh(reduction / promised) / k);
      return "widened";
    }
  } finally {
    space.release(p);
    if (M) space.release(z);
  }
}

function* adapt(context: MethodContext): Iteration {
  const { space, M, b: r, details, units } = context;
  const interval = { sign: 1, near: Infinity, far: 0 };
  // After a failure CG goes on until it has halved the residual, or has found out why it cannot.
  for (let goal = Infinity; ; goal = space.norm(r) / 2) {
    const coefficients: CgCoefficients = { alphas: [], betas: [] };
    const steps = conjugateGradients(context, { coefficients });
    for (let k = 0, residualNorm = Infinity; k < ESTIMATION_STEPS || residualNorm > goal; k++) {
      const step = steps.next();
      if (step.done) return step.value;
      yield { residualNorm: (residualNorm = step.value.residualNorm) };
    }
    steps.return(undefined);
    const [near, far] = ritzExtremes(coefficients);
    interval.sign = Math.sign(coefficients.alphas[0]);
    interval.near = Math.min(interval.near, near);
    interval.far = Math.max(interval.far, MARGIN * far);

    for (let verdict: Ending | Verdict = "widened"; verdict === "widened";) {
      const unit = interval.sign * (M ? 1 : units.matrix);
      details.interval = [unit * interval.near, unit * interval.far].sort((a, b) => a - b);
      verdict = yield* cycle(context, interval, true);
      if (typeof verdict === "object") return verdict;
    }
  }
}

function* iterate(context: MethodContext, { interval }: ChebyshevOptions): Iteration {
  if (!interval) return yield* adapt(context);
  checkVector(interval, "interval", 2);
  const unit = context.M ? 1 : context.units.matrix;
  const [low, high] = [interval[0] / unit, interval[1] / unit];
  if (!(low <= high && (low > 0 || high < 0))) {
    const message = `interval must be [low, high] on one side of zero, not [${interval[0]}, ${interval[1]}].`;
    throw new KrylovError("invalid-option", message, { option: "interval" });
  }
  const given = low > 0 ? { sign: 1, near: low, far: high } : { sign: -1, near: -high, far: -low };
  return (yield* cycle(context, given, false)) as Ending;
}

/**
 * Chebyshev iteration, for a Hermitian definite A. Its coefficients come from an interval around the
 * spectrum and not from inner products. Without `interval`, ten CG steps estimate one, which is widened
 * whenever the residual falls too slowly; the last is in `details.interval`.
 *
 * @example
 * const { x } = chebyshev(A, b, { interval: [0.01, 8] });
 */
export const chebyshev: Solver<ChebyshevOptions> = /* @__PURE__ */ defineSolver<ChebyshevOptions>({
  name: "chebyshev",
  summary: "Chebyshev iteration on a given or estimated interval",
  advice:
    "For a definite matrix with a known spectrum, as a smoother, or across many processes: a step takes two passes and one reduction. It takes more steps than cg.",
  reference: "Golub and Varga (1961)",
  requires: { symmetric: true, definite: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage:
    "1 vector beside x and b; one more with a preconditioner, and one more without an interval",
  vectors: ({ interval }, preconditioned) => (interval ? 1 : 2) + Number(preconditioned),
  options: {
    interval: {
      type: "vector",
      summary: "[low, high] around the eigenvalues of M⁻¹A; estimated unless stated",
    },
  },
  iterate,
});
