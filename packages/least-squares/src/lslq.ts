import { defineLeastSquares, KrylovError } from "@krylov/core";
import type {
  Iteration,
  LeastSquaresMethod,
  LeastSquaresOptions,
  MethodContext,
  OptionSpecs,
  Step,
  Vector,
} from "@krylov/core";
import { givens, startGolubKahan } from "@krylov/processes/kit";
import type { BidiagonalSteps } from "@krylov/processes/kit";

/** Options of {@link lslq}. */
export interface LslqOptions {
  /**
   * A number above 0 and below the smallest nonzero singular value of the matrix that is solved with
   * (damped, weighted and preconditioned). It gives upper bounds on the error. Just under `damp` unless stated.
   */
  sigmaEstimate?: number;
  /** The iterate to report and return. The default, `"lsqr"`, is the closer to the solution. */
  point?: "lsqr" | "lslq";
  /** The delay of the lower bound, in steps. The default is 5. */
  delay?: number;
  /** @deprecated Use `point`. */
  transferToLsqr?: boolean;
  /** @deprecated Use `delay`. */
  window?: number;
}

const DELAY = 5;

export const lslqOptions: OptionSpecs<LslqOptions> = {
  sigmaEstimate: {
    type: "number",
    above: 0,
    summary: "Below the smallest nonzero singular value; it turns the error estimate into a bound",
  },
  point: {
    type: "choice",
    choices: ["lsqr", "lslq"],
    default: "lsqr",
    summary: "The iterate to report and return",
  },
  delay: { type: "integer", min: 0, default: DELAY, summary: "The delay of the lower bound" },
  transferToLsqr: {
    type: "boolean",
    default: true,
    aliasOf: "point",
    synonyms: [
      [true, "lsqr"],
      [false, "lslq"],
    ],
    summary: "Deprecated: use point",
  },
  window: {
    type: "integer",
    min: 0,
    default: DELAY,
    aliasOf: "delay",
    summary: "Deprecated: use delay",
  },
};

/** What a step of {@link lslq} knows. It is the result's `details`; with `history`, `details.history` lists them. */
export interface LslqFigures {
  /** The norm of the point that is returned, less `x0`. */
  readonly solutionNorm: number;
  /** The Frobenius norm of the bidiagonal matrix, which estimates that of A. */
  readonly normEstimate: number;
  /** It can be far too low. */
  readonly conditionEstimate: number;
  /** For the LSLQ point of `delay` steps ago. It is not safe to stop on. */
  readonly errorLowerBound: number;
  /** For the LSLQ point. */
  readonly errorUpperBound?: number;
  /** For the LSQR point. */
  readonly lsqrErrorUpperBound?: number;
}

/** What the recurrence needs beside the process. */
export interface LslqSetting
  extends LslqOptions, Pick<MethodContext, "space" | "x" | "damp" | "details"> {
  /** The vector that x is built from: the process's v, or its image under the preconditioner. */
  readonly v: Vector;
  /** The caller's errors and singular values are these multiples of the recurrence's. */
  readonly units: { readonly solution: number; readonly matrix: number };
  readonly norm?: "preconditioner";
  readonly history?: boolean;
}

/** `damp` is a valid `sigmaEstimate` once it is shrunk by this factor. */
export const JUST_UNDER = 1 - 1e-10;

const WITHDRAWN =
  "sigmaEstimate proved to be above the smallest nonzero singular value, so the error bounds are withdrawn.";

/** A normal residual that falls by this factor in one step tells that the Krylov space has run out. */
const COLLAPSE = 1e-4;

/** Algorithm 2 of Estrin, Orban and Saunders, with c₀ = −1 and the factor δₖ₊₁ηₖ in ‖Aᴴr‖. */
export function* lslqSteps(setting: LslqSetting, process: BidiagonalSteps): Iteration {
  const { space, x, v, damp, details, units, delay = DELAY } = setting;
  const transfers = setting.point !== "lslq";
  let sigma = details.warning === WITHDRAWN ? 0 : (setting.sigmaEstimate ?? 0) / units.matrix;
  const wBar = space.create();
  if (process.alpha > 0) space.scale(wBar, 1 / process.vScale, v);
  const bNorm = process.beta;
  let [gammaBar, psiBar, t] = [process.alpha, process.beta, process.alpha * process.beta];
  let [c, s, zeta, zetaBar, omega, lambda] = [-1, 0, 0, 0, sigma, damp];
  let [xSquares, bSquares, least, most, normalBefore] = [0, 0, Infinity, 0, t];
  const recent: number[] = [];
  // The LSQR point is x + ζ̄·w̄.
  const transfer = (out: Vector): void => space.combine(out, 1, x, zetaBar, wBar);

  while (process.alpha > 0) {
    bSquares += process.alpha ** 2;
    process.advance();
    if (process.failure) break;
    const { alpha, beta } = process;
    bSquares += beta ** 2;

    // (42): the bidiagonal matrix of [A; λI].
    const damped = givens(beta, lambda);
    const [betaHat, alphaHat] = [damped.r, damped.c * alpha];
    if (damp !== 0) lambda = givens(damp, damped.s * alpha).r;

    // B = Q·R as in LSQR, and then R = L·Q.
    const qr = givens(gammaBar, betaHat);
    const [gamma, tau, delta] = [qr.r, qr.c * psiBar, qr.s * alphaHat];
    psiBar *= qr.s;
    gammaBar *= -alphaHat / gamma;
    const epsilonBar = -gamma * c;
    const eta = gamma * s;
    const g = tau - eta * zeta;
    const lq = givens(epsilonBar, delta);
    const epsilon = lq.r;
    const zetaNext = g / epsilon;
    zetaBar = g / epsilonBar;
    const normalLsqr = Math.abs(delta * tau);
    const normalLslq = Math.sqrt((gamma * g) ** 2 + (delta * eta * zeta) ** 2);

    // Theorem 4: Gauss-Radau quadrature with a node at σ².
    if (sigma > 0 && gamma <= omega) [sigma, details.warning] = [0, WITHDRAWN];
    const boundLslq = Math.abs((t / omega - omega * s * zeta) / (omega * c));
    // A negative square must not be taken for zero, which would signal convergence.
    let boundLsqr = Math.sqrt(boundLslq ** 2 - zetaBar ** 2) || boundLslq;
    if (normalLsqr < COLLAPSE * normalBefore)
      boundLsqr = Math.min(boundLsqr, normalLsqr / sigma ** 2);
    normalBefore = normalLsqr;

    // Past this point a rank-deficient fit diverges, however far the LSLQ point lags.
    const normEstimate = Math.sqrt(bSquares);
    const isSolved = Math.min(normalLsqr / normEstimate / psiBar, psiBar / bNorm) <= Number.EPSILON;
    const atLsqr = transfers || isSolved || !(alpha > 0);
    const solutionNorm = Math.sqrt(xSquares + (atLsqr ? zetaBar ** 2 : 0));
    if (recent.push(zetaNext ** 2) > delay + 1) recent.shift();
    const size = Math.abs(epsilonBar);
    const figures: LslqFigures = {
      solutionNorm: units.solution * solutionNorm,
      normEstimate: units.matrix * normEstimate,
      conditionEstimate: Math.max(most, size) / Math.min(least, size),
      errorLowerBound: units.solution * Math.sqrt(recent.reduce((sum, square) => sum + square)),
      errorUpperBound: sigma > 0 ? units.solution * boundLslq : undefined,
      lsqrErrorUpperBound: sigma > 0 ? units.solution * boundLsqr : undefined,
    };
    Object.assign(details, figures);
    if (setting.history) ((details.history ??= []) as LslqFigures[]).push(figures);

    // With a preconditioner ‖Aᴴr‖ is known in the M⁻¹-norm. The newest vector has both norms.
    const normRatio = alpha > 0 ? process.plainAlpha / alpha : 1;
    const value = atLsqr ? boundLsqr : boundLslq;
    const lowerBound = atLsqr ? undefined : Math.abs(zetaNext);
    yield {
      residualNorm: atLsqr ? psiBar : Math.sqrt(g ** 2 + psiBar ** 2),
      normalResidualNorm: normRatio * (atLsqr ? normalLsqr : normalLslq),
      solution: atLsqr ? transfer : undefined,
      error:
        sigma > 0
          ? { value, kind: "bound", lowerBound, solutionNorm, norm: setting.norm }
          : undefined,
      // Without σ, the driver can still estimate the error from its decrements.
      decrement: setting.sigmaEstimate || setting.norm ? undefined : zetaNext ** 2,
    } satisfies Step;
    if (!(alpha > 0) || (isSolved && !transfers)) break;

    omega = Math.sqrt(sigma ** 2 + (delta * omega) ** 2 / ((gamma - omega) * (gamma + omega)));
    t = -tau * delta;
    [c, s, zeta, zetaBar] = [lq.c, lq.s, zetaNext, 0];
    [least, most] = [Math.min(least, epsilon), Math.max(most, epsilon)];
    xSquares += zeta ** 2;
    // x ← x + ζ·(c·w̄ + s·v), then w̄ ← s·w̄ − c·v
    space.advancePair(x, zeta * c, (zeta * s) / process.vScale, wBar, s, -c / process.vScale, v);
  }
  transfer(x);
  return process.failure;
}

function iterate(context: MethodContext, options: LslqOptions & LeastSquaresOptions): Iteration {
  const { M, units, wantsError } = context;
  const sigmaEstimate = options.sigmaEstimate ?? (M ? 0 : JUST_UNDER * (options.damp ?? 0));
  if (M && wantsError && !sigmaEstimate) {
    const message = "With a preconditioner, lslq needs sigmaEstimate to report its error.";
    throw new KrylovError("invalid-option", message, { option: "sigmaEstimate" });
  }
  const process = startGolubKahan(context, { right: { inverse: M } });
  // The preconditioner is scaled along with A, so that their quotient keeps the caller's units.
  const matrix = M ? 1 : units.matrix;
  return lslqSteps(
    {
      ...options,
      ...context,
      sigmaEstimate,
      v: process.v,
      units: { solution: units.rhs / matrix, matrix },
      norm: M && "preconditioner",
    },
    process,
  );
}

/**
 * LSLQ: SYMMLQ on the normal equations, for A of any shape and rank. A step takes a product with A and
 * one with Aᴴ, and lowers ‖x − x*‖₂. Given `sigmaEstimate` or `damp` it bounds that error from above;
 * otherwise it estimates it. The result's `details` are {@link LslqFigures}.
 *
 * @example
 * const { x, errorEstimate } = lslq(A, b, { damp: 0.01, errorTolerance: 1e-8 });
 */
export const lslq: LeastSquaresMethod<LslqOptions> =
  /* @__PURE__ */ defineLeastSquares<LslqOptions>({
    name: "lslq",
    summary: "Least squares with bounds on the error in x",
    advice: "When the distance of x from the solution matters more than the residual.",
    reference: "Estrin, Orban and Saunders (2019); Paige and Saunders (1973)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "2 vectors beside x and b; 3 with a preconditioner",
    options: lslqOptions,
    vectors: (_, preconditioned) => (preconditioned ? 3 : 2),
    errorNorm: "euclidean",
    damping: "own",
    iterate,
  });
