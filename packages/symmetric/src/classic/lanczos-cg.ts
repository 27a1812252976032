import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { blockLbl, blockLblTraits } from "../shared/block-lbl.js";

/**
 * CG through the Lanczos process and L·D·Lᵀ without pivoting. Unlike {@link cg} it goes on through an
 * indefinite matrix, until a pivot is zero.
 *
 * @example
 * const { history } = lanczosCg(A, b, { history: true });
 */
export const lanczosCg: Solver<object> = /* @__PURE__ */ (() =>
  defineSolver({
    name: "lanczosCg",
    summary: "CG through the Lanczos process",
    advice:
      "It gains nothing on a definite matrix, and a small pivot ruins it on an indefinite one. Use cg or asifcg.",
    reference: "Paige and Saunders (1973), §4",
    tier: "classic",
    requires: { symmetric: true, definite: true },
    ...blockLblTraits,
    iterate: (context) => blockLbl(context, () => true),
  }))();
