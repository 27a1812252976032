import { defineLeastSquares, KrylovError } from "@krylov/core";
import type { Iteration, LeastSquaresMethod, MethodContext } from "@krylov/core";
import { HarmonicCycles, restartOption, sidesOption } from "./shared/harmonic.js";
import type { HarmonicOptions } from "./shared/harmonic.js";
import { inMetric } from "./shared/metric.js";

/** Options of {@link irlsqr}. */
export interface IrlsqrOptions extends HarmonicOptions {
  /** p: how many of the largest harmonic Ritz values a restart removes. 30% of `restart` unless stated. */
  shifts?: number;
  /** j: the cut may move this far to fall into the widest gap. */
  gapWindow: number;
  maxRestarts: number;
}

/** (2.20): the count from `first` on after which the harmonic Ritz values σ² have their widest gap. */
function widestGap(sigma: Float64Array, first: number): number {
  const gap = (i: number): number => sigma[i] ** 2 - sigma[i - 1] ** 2;
  let best = first;
  for (let i = first + 1; i < sigma.length; i++) if (gap(i) > gap(best)) best = i;
  return best;
}

function* iterate(context: MethodContext, options: IrlsqrOptions): Iteration {
  const { restart: m, shifts = Math.ceil(0.3 * m), gapWindow: j, maxRestarts } = options;
  if (shifts >= m && m < Infinity) {
    const message = `irlsqr needs fewer shifts than restart, and has ${shifts} against ${m}.`;
    throw new KrylovError("invalid-option", message, { option: "shifts" });
  }
  const { details } = context;
  const cycles = new HarmonicCycles(context, options);
  // The search is centred here at every restart. A centre that followed the cut would drift to m − 1.
  const centre = m - shifts;
  for (let restarts = (details.restarts ??= 0) as number; ; details.restarts = ++restarts) {
    const ending = yield* cycles.extend();
    if (ending || !(cycles.steps.alpha > 0) || m === Infinity) return ending;
    if (restarts >= maxRestarts)
      return {
        status: "max-iterations",
        message: "The limit of restarts was reached. Raise maxRestarts.",
      };
    const sigma = cycles.singularValues(0, j === 0 ? centre : Math.min(centre + j + 1, m));
    const k = j === 0 ? centre : widestGap(sigma, Math.max(centre + 1 - j, 1));
    cycles.restart(cycles.triplets(sigma.subarray(0, k)));
  }
}

/**
 * Implicitly restarted LSQR. It keeps an orthogonal basis of at most `restart` vectors, and at each
 * restart the part that belongs to the smallest singular values, which are what slows LSQR down.
 *
 * @example
 * const { x } = irlsqr(A, b, { restart: 100, shifts: 30 });
 */
export const irlsqr: LeastSquaresMethod<IrlsqrOptions> =
  /* @__PURE__ */ defineLeastSquares<IrlsqrOptions>({
    name: "irlsqr",
    summary: "LSQR restarted with harmonic Ritz values as shifts",
    advice:
      "When products are dear and a few small singular values hold lsqr back. A small basis can lose to lsqr.",
    reference: "Baglama and Richmond (2014)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "restart + 1 vectors of each length, and one more",
    options: {
      restart: restartOption,
      shifts: {
        type: "integer",
        min: 1,
        summary: "The vectors that a restart removes; 30% of restart unless stated",
      },
      gapWindow: {
        type: "integer",
        min: 0,
        default: 5,
        summary: "How far the cut may move to find a gap",
      },
      maxRestarts: {
        type: "integer",
        min: 0,
        max: Infinity,
        default: Infinity,
        summary: "The most restarts",
      },
      reorthogonalization: sidesOption,
    },
    vectors: ({ restart }) => 2 * restart + 3,
    errorNorm: "range",
    iterate: (context, options) => inMetric(context, (inner) => iterate(inner, options)),
  });
