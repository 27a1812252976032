import type { Ending, OptionSpecs, Vector, VectorSpace } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/kit";

/** The option of the methods that keep their residuals orthogonal to a shadow space. */
export interface ShadowOptions {
  /** Seeds the random shadow vectors that follow a breakdown. */
  seed: number;
}

export const shadowOptions: OptionSpecs<ShadowOptions> = {
  seed: {
    type: "integer",
    default: DEFAULT_SEED,
    summary: "Seeds the random shadow vectors that follow a breakdown",
  },
};

export const SHADOW_BREAKDOWN: Ending = {
  status: "breakdown",
  message:
    "The two-sided recurrence broke down, and new shadow vectors did not help. Use a " +
    "preconditioner or gmres; if A is singular, use lstsq.",
  curable: true,
};

/**
 * The first shadow vector is the residual. The later ones are random, since for some matrices, such
 * as the skew-symmetric ones, the residual fails every time.
 */
export function chooseShadow(
  space: VectorSpace,
  shadow: Vector,
  r: Vector,
  attempt: number,
  { seed }: ShadowOptions,
): void {
  if (attempt === 0) space.copy(shadow, r);
  else space.randomize(shadow, seed + attempt);
}
