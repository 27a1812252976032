import { defineNonlinear } from "@krylov/core";
import type {
  NonlinearContext,
  NonlinearIteration,
  NonlinearMethod,
  OptionSpecs,
} from "@krylov/core";
import { betaRules } from "./shared/beta.js";
import type { BetaRule } from "./shared/beta.js";
import { Jacobian } from "./shared/jacobian.js";
import { LineWalker } from "./shared/line-search/line.js";
import { checkWolfe, wolfeOptions } from "./shared/line-search/options.js";
import type { WolfeConditions } from "./shared/line-search/wolfe.js";
import { descentDirection, openSplitting, splittingOptions } from "./shared/splitting.js";
import type { SplittingOptions } from "./shared/splitting.js";

/** The options of {@link nonlinearCg}. */
export interface NonlinearCgOptions extends SplittingOptions, WolfeConditions {
  /** A rule that is named runs as in the book. The default is `"polakRibierePlus"` with a `restartThreshold` of 1. */
  beta: BetaRule | undefined;
  /** Restart when |g₊ᵀg| is at least this share of g₊ᵀg₊. The book suggests 0.1. */
  restartThreshold: number | undefined;
}

const specs = (): OptionSpecs<NonlinearCgOptions> => ({
  beta: {
    type: "choice",
    choices: Object.keys(betaRules),
    summary: "The rule that mixes the last direction into the next; by default polakRibierePlus",
  },
  restartThreshold: {
    type: "number",
    above: 0,
    max: Infinity,
    summary:
      "Restart when successive gradients overlap by this share; by default 1, or never if beta is named",
  },
  ...splittingOptions,
  ...wolfeOptions,
});

/** A slope that has fallen by this factor in one step says nothing about the length of the next. */
const FLATTENED = 1e8;

/** Algorithm 5.4, with z = −M⁻¹g in the place of −g. */
function* iterate(context: NonlinearContext, options: NonlinearCgOptions): NonlinearIteration {
  checkWolfe(options);
  const { space } = context;
  const rule = betaRules[options.beta ?? "polakRibierePlus"];
  // PR+ itself restarts once g₊ᵀg ≥ g₊ᵀg₊. A threshold of 1 does the same for an overlap of either sign.
  const threshold = options.restartThreshold ?? (options.beta ? Infinity : 1);
  const jacobian = new Jacobian(context);
  const splitting = openSplitting(context, jacobian, options);
  const walker = new LineWalker(context);
  const [z, p] = [space.create(), space.create()];
  let last = { rho: 0, slope: 0, step: 0 };

  for (let age = 0; ; age++) {
    const { point, other: previous } = walker;
    if (age >= options.restart) age = 0;
    jacobian.moveTo(point);
    const rho = descentDirection(context, splitting, point, z, age === 0, true);
    if (typeof rho !== "number") return rho;

    let slope = 0;
    if (age > 0) {
      const overlap = -space.dot(previous.gradient, z);
      const slopeNext = space.dot(point.gradient, p);
      const beta = rule({ ...last, rhoNext: rho, overlap, slopeNext });
      if (Math.abs(overlap) < threshold * rho)
        slope = space.combineDot(p, 1, z, beta, p, point.gradient); // p ← z + β·p, and pᵀg
    }
    // The Wolfe conditions do not make the directions of every rule descend.
    if (!(slope < 0)) {
      space.copy(p, z);
      slope = -rho;
      age = 0;
    }

    // Expecting the last step's gain again would overshoot wildly at the foot of a steep slope.
    const expected = last.step * (last.slope / slope);
    const longest = expected > 0 && last.slope / slope < FLATTENED ? Infinity : walker.unitStep(p);
    const first = Math.min(expected || Infinity, longest);
    const move = walker.search(p, slope, first, options, age === 0 && last.step === 0);
    if ("status" in move) return move;
    if (move.step > 0) yield walker.point.x;
    last = { rho, slope, step: move.found ? move.step : 0 };
    if (!move.found) age = -1;
  }
}

/**
 * Nonlinear conjugate gradients with a strong Wolfe line search: a local minimum of a smooth function,
 * from values and gradients alone, at about two evaluations a step.
 *
 * @example
 * const f = ([x], gradient) => ((gradient[0] = Math.sinh(x - 2)), Math.cosh(x - 2));
 * const { x } = nonlinearCg(f, [0]);
 */
export const nonlinearCg: NonlinearMethod<NonlinearCgOptions> =
  /* @__PURE__ */ defineNonlinear<NonlinearCgOptions>({
    name: "nonlinearCg",
    summary: "Nonlinear conjugate gradients with a strong Wolfe line search",
    advice:
      "The first choice for a smooth function of many unknowns. The rules fletcherReeves and daiYuan can jam: give them a restartThreshold.",
    reference: "Nocedal and Wright (2006), Algorithm 5.4",
    supports: { preconditioner: true },
    storage: "6 vectors, and 10 in the driver",
    needsValue: true,
    options: /* @__PURE__ */ specs(),
    iterate,
  });
