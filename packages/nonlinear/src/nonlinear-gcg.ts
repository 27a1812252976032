import { defineNonlinear } from "@krylov/core";
import type {
  NonlinearContext,
  NonlinearIteration,
  NonlinearMethod,
  OptionSpecs,
} from "@krylov/core";
import { Jacobian } from "./shared/jacobian.js";
import { stepTest } from "./shared/safeguard.js";
import type { SafeguardOptions } from "./shared/safeguard.js";
import { LineWalker } from "./shared/line-search/line.js";
import { descentDirection, openSplitting, splittingOptions } from "./shared/splitting.js";
import type { SplittingOptions } from "./shared/splitting.js";

/** The options of {@link nonlinearGcg}, in which r = −g and z = M⁻¹r. */
export interface NonlinearGcgOptions extends SplittingOptions, SafeguardOptions {
  /** The step along p: `"a1"` is zᵀr/pᵀJp, and `"a2"`, the default, is pᵀr/pᵀJp. */
  stepRule: "a1" | "a2";
  /** The share of the old p: `"b1"` is zᵀr over its last value, and `"b2"`, the default, −zᵀJp/pᵀJp. */
  betaRule: "b1" | "b2";
  /** Let `"b2"` use the J·p of the last step, which saves a product. */
  lagged: boolean;
}

const specs = (): OptionSpecs<NonlinearGcgOptions> => ({
  stepRule: {
    type: "choice",
    choices: ["a1", "a2"],
    default: "a2",
    summary: "The step along p: zᵀr/pᵀJp or pᵀr/pᵀJp",
  },
  betaRule: {
    type: "choice",
    choices: ["b1", "b2"],
    default: "b2",
    summary: "The share of the old p: a ratio of zᵀr, or from J-conjugacy",
  },
  lagged: { type: "boolean", default: false, summary: "Let b2 reuse the last step's product" },
  safeguard: {
    type: "vector",
    choices: ["value", "slope", "curvature", "exact", "none"],
    default: "value",
    summary: "The test, or a list of tests, by which a step is kept without a line search",
  },
  curvatureBound: {
    type: "number",
    above: 0,
    summary: "An upper bound on the eigenvalues of the Jacobian",
  },
  ...splittingOptions,
});

/** The paper's searches find the root of the slope. This comes near enough to change no step count. */
const EXACT = { sufficientDecrease: 1e-6, curvature: 1e-4 };

/** Equations (5), with the safeguards of Lemmas 1 to 3. */
function* iterate(context: NonlinearContext, options: NonlinearGcgOptions): NonlinearIteration {
  const { space, details } = context;
  const isGuarded = options.safeguard !== "none";
  const passes = stepTest(context, options);
  const J = new Jacobian(context);
  const splitting = openSplitting(context, J, options);
  const walker = new LineWalker(context);
  const [z, p, Jp] = [space.create(), space.create(), space.create()];
  let [rhoPrevious, curvature, searches] = [0, 0, 0];

  for (let age = 0; ; age++) {
    const { point } = walker;
    if (age >= options.restart) age = 0;
    J.moveTo(point);
    const rho = descentDirection(context, splitting, point, z, age === 0, isGuarded);
    if (typeof rho !== "number") return rho;

    let beta = age === 0 ? 0 : rho / rhoPrevious;
    if (age > 0 && options.betaRule === "b2") {
      if (!options.lagged) curvature = J.apply(p, Jp) ? space.dot(p, Jp) : NaN;
      beta = curvature > 0 ? -space.dot(z, Jp) / curvature : 0;
    }
    rhoPrevious = rho;
    let slope = space.combineDot(p, 1, z, beta, p, point.gradient); // p ← z + β·p, and pᵀg
    if (slope > 0 && (isGuarded || options.stepRule === "a2")) {
      space.scale(p, -1, p);
      slope = -slope;
    }
    curvature = J.apply(p, Jp) ? space.dot(p, Jp) : NaN;
    if (Number.isNaN(curvature)) return { status: "non-finite" };
    if (!(curvature > 0) && !isGuarded) return { status: "indefinite-matrix" };

    const step = (options.stepRule === "a1" ? rho : -slope) / curvature;
    const trial = walker.sample(p, step > 0 && step < Infinity ? step : walker.unitStep(p));
    if (!isGuarded && Number.isNaN(trial.slope)) return { status: "non-finite" };
    if (!isGuarded || (age > 0 && trial.step === step && passes(p, point.value, slope, trial)))
      walker.accept();
    else {
      details.searches = ++searches;
      const move = walker.search(p, slope, trial, EXACT, age === 0);
      if ("status" in move) return move;
      if (!move.found) age = -1;
      if (move.step === 0) continue;
    }
    yield walker.point.x;
  }
}

/**
 * Generalized conjugate gradients for g(x) = 0, where the Jacobian J of g is symmetric positive
 * definite. The step comes from a product with J, so most steps take one evaluation and no search, and
 * f need not be known.
 *
 * @example
 * const problem = minimalSurfaceProblem(32);
 * const { x } = nonlinearGcg(problem, problem.x0, { preconditioner: incompleteCholesky });
 */
export const nonlinearGcg: NonlinearMethod<NonlinearGcgOptions> =
  /* @__PURE__ */ defineNonlinear<NonlinearGcgOptions>({
    name: "nonlinearGcg",
    summary:
      "Generalized conjugate gradients for a nonlinear system with a symmetric definite Jacobian",
    advice:
      "The first choice for a nonlinear elliptic equation. Precondition it as you would its Jacobian.",
    reference: "Concus, Golub and O'Leary (1978)",
    requires: { symmetric: true, definite: true },
    supports: { preconditioner: true },
    storage: "7 vectors, 10 in the driver, and the Jacobian",
    options: /* @__PURE__ */ specs(),
    iterate,
  });
