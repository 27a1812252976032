import { runToEnd } from "../driver/run.js";
import { defineEntry } from "../plugin/entry.js";
import { runNonlinear } from "./drive.js";
import type { NonlinearDefinition, NonlinearEntry } from "./method.js";
import type { NonlinearOptions } from "./options.js";
import type { NonlinearProblem } from "./problem.js";
import type { MinimizeResult } from "./result.js";

/** A method that drives a gradient to zero: a function, and its own registry entry. */
export interface NonlinearMethod<Options = Record<string, unknown>> extends NonlinearEntry {
  (
    f: NonlinearProblem,
    x0: ArrayLike<number>,
    options?: NonlinearOptions & Partial<Options>,
  ): MinimizeResult;
}

/** The options of each nonlinear method, by name. A plugin adds its own by interface merging. */
export interface NonlinearMethods {}

declare module "../plugin/registry.js" {
  interface EntryTypes {
    nonlinear: NonlinearMethod;
  }
}

/**
 * Makes a nonlinear method from its recurrence. The driver adds checks, scaling, stopping, history,
 * callbacks and the result.
 *
 * @example
 * const descent = defineNonlinear({
 *   name: "descent",
 *   summary: "Steps of a fixed length",
 *   *iterate({ space, start, evaluate }) {
 *     for (;;) {
 *       space.axpy(start.x, -0.1, start.gradient);
 *       if (!evaluate(start)) return { status: "non-finite" };
 *       yield start.x;
 *     }
 *   },
 * });
 */
export function defineNonlinear<Options = object>(
  definition: NonlinearDefinition<Options>,
): NonlinearMethod<Options> {
  const call = (f: NonlinearProblem, x0: ArrayLike<number>, options?: object): MinimizeResult =>
    runToEnd(runNonlinear(method, f, x0, options));
  const body = Object.assign(call, { definition: definition as NonlinearEntry["definition"] });
  const method: NonlinearMethod<Options> = defineEntry("nonlinear", definition, body);
  return method;
}
