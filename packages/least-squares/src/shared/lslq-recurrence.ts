import type { Iteration, MethodContext, OptionSpecs, Step, Vector } from "@krylov/core";
import type { BidiagonalSteps } from "@krylov/processes/internal";

/** Options of {@link lslq}. */
export interface LslqOptions {
  /**
   * A number above 0 and below the smallest nonzero singular value of the matrix that is solved with
   * (damped, weighted and preconditioned). It gives upper bounds on the error. Just under `damp` unless stated.
   */
  sigmaEstimate?: number;
  /** Return the LSQR point, which is the closer to the solution, and not the LSLQ point. */
  transferToLsqr: boolean;
  /** The delay of the lower bound, in steps. */
  window: number;
}

export const lslqOptions: OptionSpecs<LslqOptions> = {
  sigmaEstimate: {
    type: "number",
    above: 0,
    summary: "Below the smallest nonzero singular value; it turns the error estimate into a bound",
  },
  transferToLsqr: { type: "boolean", default: true, summary: "Return the LSQR point" },
  window: { type: "integer", min: 0, default: 5, summary: "The delay of the lower bound" },
};

/** What a step of {@link lslq} knows. It is the result's `details`; with `history`, `details.history` lists them. */
export interface LslqFigures {
  /** The norm of the point that is returned, less `x0`. */
  readonly solutionNorm: number;
  /** The Frobenius norm of the bidiagonal matrix, which estimates that of A. */
  readonly normEstimate: number;
  /** It can be far too low. */
  readonly conditionEstimate: number;
  /** For the LSLQ point of `window` steps ago. It is not safe to stop on. */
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
  const { space, x, v, damp, details, units, transferToLsqr } = setting;
  let sigma = details.warning === WITHDRAWN ? 0 : (setting.sigmaEstimate ?? 0) / units.matrix;
  const wBar = space.create();
  if (process.alpha > 0) space.scale(wBar, 1 / process.vScale, v);
  const bNorm = process.beta;
  let [gammaBar, psiBar, t] = [process.alpha, process.beta, process.alpha * process.beta];
  let [c, s, zeta, zetaBar, omega, lambda] = [-1, 0, 0, 0, sigma, damp];
  let [xSquares, bSquares, least, most, normalBefore] = [0, 0, Infinity, 0, t];
  const recent: number[] = [];
  const transfer = (out: Vector): void => space.combine(out, 1, x, zetaBar, wBar);

  while (process.alpha > 0) {
    bSquares += process.alpha ** 2;
    process.advance();
    if (process.failure) break;
    const { alpha, beta } = process;
    bSquares += beta ** 2;

    // (42): the bidiagonal matrix of [A; λI].
    const betaHat = Math.sqrt(beta ** 2 + lambda ** 2);
    const alphaHat = damp === 0 ? alpha : (alpha * beta) / betaHat;
    if (damp !== 0) lambda = Math.sqrt(damp ** 2 + ((alpha * lambda) / betaHat) ** 2);

    // B = Q·R as in LSQR, and then R = L·Q.
    const gamma = Math.sqrt(gammaBar ** 2 + betaHat ** 2);
    const tau = (gammaBar / gamma) * psiBar;
    const delta = (betaHat / gamma) * alphaHat;
    psiBar *= betaHat / gamma;
    gammaBar *= -alphaHat / gamma;
    const epsilonBar = -gamma * c;
    const eta = gamma * s;
    const g = tau - eta * zeta;
    const epsilon = Math.sqrt(epsilonBar ** 2 + delta ** 2);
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
    const atLsqr = transferToLsqr || isSolved || !(alpha > 0);
    const solutionNorm = Math.sqrt(xSquares + (atLsqr ? zetaBar ** 2 : 0));
    if (recent.push(zetaNext ** 2) > setting.window + 1) recent.shift();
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

    const exchange = alpha > 0 ? process.plainAlpha / alpha : 1;
    const value = atLsqr ? boundLsqr : boundLslq;
    const lowerBound = atLsqr ? undefined : Math.abs(zetaNext);
    yield {
      residualNorm: atLsqr ? psiBar : Math.sqrt(g ** 2 + psiBar ** 2),
      normalResidualNorm: exchange * (atLsqr ? normalLsqr : normalLslq),
      solution: atLsqr ? transfer : undefined,
      error:
        sigma > 0
          ? { value, kind: "bound", lowerBound, solutionNorm, norm: setting.norm }
          : undefined,
      // Without σ, the driver can still estimate the error from its decrements.
      decrement: setting.sigmaEstimate || setting.norm ? undefined : zetaNext ** 2,
    } satisfies Step;
    if (!(alpha > 0) || (isSolved && !transferToLsqr)) break;

    omega = Math.sqrt(sigma ** 2 + (delta * omega) ** 2 / ((gamma - omega) * (gamma + omega)));
    t = -tau * delta;
    [c, s, zeta, zetaBar] = [epsilonBar / epsilon, delta / epsilon, zetaNext, 0];
    [least, most] = [Math.min(least, epsilon), Math.max(most, epsilon)];
    xSquares += zeta ** 2;
    space.advancePair(x, zeta * c, (zeta * s) / process.vScale, wBar, s, -c / process.vScale, v);
  }
  transfer(x);
  return process.failure;
}
