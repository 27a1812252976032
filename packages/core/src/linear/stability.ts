import type { Scales } from "../operator/scales.js";
import type { Vector } from "../space/vector-space.js";
import type { Point } from "./goal.js";

/** A residual within this factor of ε times the diagonal terms is all rounding. */
const STABLE = 32;

/**
 * The usual outcome of complete factors, which the diagonal terms alone can show: all scaled tests pass or
 * are waived.
 *
 * @param scaled The scaled norm, relative to that of b.
 * @param tolerance That of the test of each equation.
 */
export function isBackwardStable(
  { x, r, scaledResidual = 0 }: Point,
  scales: Scales,
  scaled: (r: Vector) => number,
  tolerance: number,
  work: Vector,
): boolean {
  if (scales.space.width === 2 || scales.factor !== 1) return false;
  // diag(A)·x is a lower bound on the sizes of the terms, and takes no product.
  scales.multiply(work, scales.diagonal, x);
  return (
    scaledResidual <= STABLE * Number.EPSILON * scaled(work) &&
    (!scales.hasUnevenUnknowns || scales.largestRatio(r, work) <= tolerance)
  );
}
