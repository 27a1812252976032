import { refinement } from "./refine.js";
import { withRowWeights } from "./scaled-correction.js";
import { isBackwardStable } from "./stability.js";

/**
 * What the driver needs for the traits of a plan alone. It comes with the plan, so that a bundle of
 * named methods leaves it out.
 */
export const planning = { refinement, isBackwardStable, withRowWeights };

export type Planning = typeof planning;
