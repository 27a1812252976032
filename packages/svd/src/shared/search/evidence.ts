// How Lanczos vectors show that a value is absent. They are zⱼ = pⱼ(A)·z₀ for polynomials with the
// Ritz values as roots. An eigenvector w for λ thus has |wᴴz₀|·|pⱼ(λ)| ≤ 1. Once |pⱼ| is huge at a
// threshold just outside the wanted values, and so beyond it, only a w nearly orthogonal to the start can be left there.
import type { Tridiagonal } from "@krylov/processes/internal";

/** The chance that a random start hides a given vector from the test. */
const RISK = 1e-6;

/** The log |pⱼ| that settles the matter in a space of this dimension. */
export const enoughEvidence = (dimension: number): number => Math.log(Math.sqrt(dimension) / RISK);

/** The last pivot d of t·I − T. With the coupling c that leaves T, pⱼ₊₁(t) = pⱼ(t)·d/c. */
export function lastPivot({ order, diagonal, coupling }: Tridiagonal, t: number): number {
  let pivot = t - diagonal[0];
  for (let i = 1; i < order; i++) {
    pivot = t - diagonal[i] - (coupling[i - 1] && coupling[i - 1] * (coupling[i - 1] / pivot));
  }
  return pivot;
}
