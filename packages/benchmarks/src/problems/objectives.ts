import { extendedPowell, generalizedRosenbrock, tridia, trigonometric } from "@krylov/gallery";
import type { TestFunction } from "@krylov/gallery";

/** The inputs of the job `"minimize"`, by name. peers/objectives.py has the same functions. */
export const objectives: Record<string, () => TestFunction> = {
  generalizedRosenbrock,
  extendedPowell,
  tridia,
  trigonometric,
};

/** The 2-norm of the gradient that every library must reach. fmin has no other. */
export const GRADIENT_NORM = 1e-5;
