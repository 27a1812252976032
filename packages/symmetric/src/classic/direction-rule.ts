import type { OptionSpec } from "@krylov/core";

export const thresholdOption: OptionSpec = {
  type: "number",
  min: 0,
  max: Infinity,
  default: 1e-4,
  summary: "A step whose cosine with the error is at most this is followed by a long one",
};

/**
 * Chandra's two ways to the next direction, with K = M⁻¹A. The short one is z + b·p, which vanishes after
 * a step of length zero. The long one is (K·p − γ·p − δ·p⁻)/ν, and this keeps track of its δ.
 */
export class DirectionRule {
  /** The share of p in K·p⁻, over the d of p⁻. */
  private weight = 0;

  /** δ for a direction whose squared length, in the norm being minimized, is d. */
  delta(d: number): number {
    return this.weight * d;
  }

  wentShort(alpha: number, d: number): void {
    this.weight = -1 / (alpha * d);
  }

  /** The thesis has ν = 1, and overflows unless ‖A‖ is near 1. */
  wentLong(nu: number, d: number): void {
    this.weight = nu / d;
  }
}
