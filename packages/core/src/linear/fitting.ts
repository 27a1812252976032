import { holdDense } from "../matrix/held-dense.js";
import { tallProducts } from "../operator/one-copy.js";
import { leastSquaresGoal } from "./least-squares-goal.js";
import { leastSquaresOptions } from "./options.js";
import { stackedEntries } from "./stacked.js";
import { rowFactors, weightRows } from "./weights.js";

/**
 * What the driver needs for least squares alone. It comes with the method, so that a bundle of
 * solvers leaves it out.
 */
export const fitting = {
  options: leastSquaresOptions,
  goal: leastSquaresGoal,
  holdDense,
  products: tallProducts,
  stackedEntries,
  rowFactors,
  weightRows,
};

export type Fitting = typeof fitting;
