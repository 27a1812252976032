import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { blockLbl, blockLblTraits, KAPPA } from "../shared/block-lbl.js";

/** The options of {@link symmbk}. */
export interface SymmbkOptions {
  /** θ ≥ ‖M⁻¹A‖₂. Without it, the norm of the Lanczos matrix so far stands in. */
  normBound: number | undefined;
}

function iterate(context: MethodContext, { normBound }: SymmbkOptions): Iteration {
  const theta = normBound && (context.M ? normBound : normBound / context.units.matrix);
  return blockLbl(
    context,
    (a1, b2, _a2, _b3, norm) => Math.abs(a1) * (theta ?? norm) >= KAPPA * b2 * b2,
  );
}

/**
 * SYMMBK, for a nonsingular Hermitian A: CG with the 2×2 pivots of Bunch's rule.
 *
 * @example
 * const { x } = symmbk(A, b, { normBound: 8 });
 */
export const symmbk: Solver<SymmbkOptions> = /* @__PURE__ */ (() =>
  defineSolver<SymmbkOptions>({
    name: "symmbk",
    summary: "CG with the 2×2 pivots of Bunch's rule",
    advice:
      "Its pivots depend on a bound on ‖A‖, and a loose bound lets small ones through. Use asifcg.",
    reference: "Chandra (1978), Algorithm 9.2",
    tier: "classic",
    requires: { symmetric: true, consistent: true },
    ...blockLblTraits,
    options: {
      normBound: {
        type: "number",
        above: 0,
        summary: "A bound on ‖M⁻¹A‖₂; estimated unless stated",
      },
    },
    iterate,
  }))();
