// Methods I, II and III of Concus, Golub and O'Leary: x += z, for three kinds of sweep.
import { defineNonlinear } from "@krylov/core";
import type { NonlinearContext, NonlinearIteration, NonlinearMethod } from "@krylov/core";
import { Jacobian } from "../shared/jacobian.js";
import type { NonlinearSplitting } from "../shared/splitting.js";
import { blockNewtonDirection } from "./block-newton.js";
import { sweepOptions } from "./options.js";
import type { NonlinearSweepOptions } from "./options.js";
import { blockSsorNewtonSplitting, newtonBlockSsorSplitting } from "./splittings.js";

function* relax(context: NonlinearContext, open: NonlinearSplitting["open"]): NonlinearIteration {
  const { space, start: point } = context;
  const jacobian = new Jacobian(context);
  const direction = open(context, jacobian);
  const z = space.create();
  for (;;) {
    jacobian.moveTo(point);
    const ending = direction(point, z, true);
    if (ending) return ending;
    space.axpy(point.x, 1, z); // x ← x + z
    if (!context.evaluate(point)) {
      return {
        status: "non-finite",
        message:
          "The sweeps reached NaN or Infinity. Start nearer the solution, lower omega, or use nonlinearGcg.",
      };
    }
    yield point.x;
  }
}

function defineSweep(
  name: string,
  summary: string,
  opener: (options: NonlinearSweepOptions) => NonlinearSplitting["open"],
): NonlinearMethod<NonlinearSweepOptions> {
  return defineNonlinear<NonlinearSweepOptions>({
    name,
    summary,
    advice:
      "It has no safeguard, and its steps depend sharply on omega and grow with the grid. Prefer nonlinearGcg, with a sweep as its preconditioner.",
    reference: "Concus, Golub and O'Leary (1978), §3",
    tier: "classic",
    requires: { symmetric: true, definite: true, entries: true },
    storage: "4 vectors, 10 in the driver, and the Jacobian or one block of it",
    options: sweepOptions,
    iterate: (context, { omega, blockSize }) => relax(context, opener({ omega, blockSize })),
  });
}

/**
 * Nonlinear block SOR: each block in turn takes ω times a Newton step for its own equations.
 *
 * @example
 * const problem = minimalSurfaceProblem(16);
 * const { x } = blockSorNewton(problem, problem.x0, { omega: 1.7 });
 */
export const blockSorNewton: NonlinearMethod<NonlinearSweepOptions> = /* @__PURE__ */ defineSweep(
  "blockSorNewton",
  "Nonlinear block SOR, with one Newton step for each block",
  (options) => (context) => blockNewtonDirection(context, options, false),
);

/**
 * A sweep of {@link blockSorNewton}, and then one backwards.
 *
 * @example
 * const { x } = blockSsorNewton(problem, problem.x0, { omega: 1.7 });
 */
export const blockSsorNewton: NonlinearMethod<NonlinearSweepOptions> = /* @__PURE__ */ defineSweep(
  "blockSsorNewton",
  "Nonlinear block SOR, forwards and then backwards",
  (options) => blockSsorNewtonSplitting(options).open,
);

/**
 * Newton's method, with one sweep of linear block SSOR in the place of each solve.
 *
 * @example
 * const { x } = newtonBlockSsor(problem, problem.x0, { omega: 1.7 });
 */
export const newtonBlockSsor: NonlinearMethod<NonlinearSweepOptions> = /* @__PURE__ */ defineSweep(
  "newtonBlockSsor",
  "Newton's method with one block SSOR sweep for each step",
  (options) => newtonBlockSsorSplitting(options).open,
);
