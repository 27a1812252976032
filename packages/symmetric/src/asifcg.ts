import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { blockLbl, blockLblTraits, KAPPA } from "./shared/block-lbl.js";

/**
 * The Bunch-Marcia rule. The first test always holds in a definite matrix. The second compares the
 * multipliers of both choices, without dividing; the paper prints a₂ where they have a₁.
 */
function isSimple(a1: number, b2: number, a2: number, b3: number): boolean {
  const size = Math.abs(a1);
  if (size * Math.abs(a2) >= KAPPA * b2 * b2) return true;
  return b2 * Math.abs(a1 * a2 - b2 * b2) <= KAPPA * size * b3 * Math.max(b2, size);
}

/**
 * ASIFCG, for a nonsingular Hermitian A whose definiteness is unknown. If A is definite it is CG. If not,
 * it skips the CG iterates that would be huge, and counts them in `details.blockPivots`.
 *
 * @example
 * const { x, details } = asifcg(A, b);
 */
export const asifcg: Solver<object> = /* @__PURE__ */ (() =>
  defineSolver({
    name: "asifcg",
    summary: "CG that steps over the breakdowns of an indefinite matrix",
    advice:
      "For a symmetric matrix that is probably definite: it has CG's iterates and storage, and does not fail if the guess is wrong.",
    reference: "Marcia, On solving sparse symmetric linear systems whose definiteness is unknown",
    requires: { symmetric: true, consistent: true },
    ...blockLblTraits,
    iterate: (context) => blockLbl(context, isSimple),
  }))();
