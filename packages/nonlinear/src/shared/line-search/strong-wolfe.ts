import { KrylovError, resolveOptions } from "@krylov/core";
import type { NonlinearProblem, OptionSpecs } from "@krylov/core";
import { checkVector, withJson } from "@krylov/core/internal";
import { plainFunction } from "../plain-function.js";
import { checkWolfe, wolfeOptions } from "./options.js";
import { searchWolfe } from "./wolfe.js";
import type { Sample, WolfeConditions } from "./wolfe.js";

/** Options of {@link strongWolfeLineSearch}. */
export interface LineSearchOptions extends WolfeConditions {
  /** The first step to try. The default is 1. */
  initialStep: number;
}

/** Where a line search ended. */
export interface LineSearchResult {
  /** Both conditions hold. Otherwise the point is the lowest that was seen. */
  readonly converged: boolean;
  readonly step: number;
  readonly x: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  readonly evaluations: number;
}

/**
 * Finds a step α for which f(x + αp) ≤ f(x) + c₁α·gᵀp and the slope there is at most c₂·|gᵀp| in size.
 *
 * @example
 * const { step } = strongWolfeLineSearch(f, x, direction, { curvature: 0.9 });
 */
export function strongWolfeLineSearch(
  f: NonlinearProblem,
  x: ArrayLike<number>,
  direction: ArrayLike<number>,
  options?: Partial<LineSearchOptions>,
): LineSearchResult {
  const specs: OptionSpecs<LineSearchOptions> = {
    ...wolfeOptions,
    initialStep: { type: "number", above: 0, default: 1, summary: "The first step to try" },
  };
  const settings = resolveOptions("strongWolfeLineSearch", specs, options);
  checkWolfe(settings);
  const { start, at } = plainFunction("strongWolfeLineSearch", f, x);
  checkVector(direction, "direction", x.length);

  let point = start;
  let step = 0;
  let evaluations = 1;
  const phi = (next: number): Sample => {
    if (next !== step) {
      point = at(start.x.map((entry, i) => entry + next * direction[i]));
      step = next;
      evaluations++;
    }
    const slope = point.gradient.reduce((sum, entry, i) => sum + entry * direction[i], 0);
    return { step, value: point.value, slope: point.isFinite ? slope : NaN };
  };
  const origin = phi(0);
  if (!(origin.slope < 0)) {
    const message = `f must fall along the direction, but its slope there is ${origin.slope}.`;
    throw new KrylovError("invalid-argument", message, { argument: "direction" });
  }
  const { sample, outcome } = searchWolfe(phi, origin, settings.initialStep, settings);
  phi(sample.step);
  return withJson({
    converged: outcome === "found",
    step,
    x: point.x,
    value: point.value,
    gradient: point.gradient,
    evaluations,
  });
}
