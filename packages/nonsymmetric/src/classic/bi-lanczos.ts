import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { directForm } from "../shared/banded/direct-form.js";
import { EVERYWHERE } from "../shared/options.js";
import { twoSidedLanczos } from "../shared/two-sided/process.js";
import { shadowOptions } from "../shared/two-sided/shadow.js";
import type { ShadowOptions } from "../shared/two-sided/shadow.js";

/**
 * The Galerkin point of the two-sided Lanczos process. These are the iterates of `bicg`, but pivoting
 * steps over the ones that do not exist. Each step takes a product with A and one with Aᴴ.
 *
 * @example
 * const { x } = biLanczos(A, b);
 */
export const biLanczos: Solver<ShadowOptions> = /* @__PURE__ */ defineSolver<ShadowOptions>({
  name: "biLanczos",
  summary: "Two-sided Lanczos with a pivoted direct form",
  advice: "Its residual is erratic. qmr smooths it at the same cost.",
  reference: "Saad (1984), Algorithm 5 and section 4.1",
  tier: "classic",
  requires: { adjoint: true },
  supports: EVERYWHERE,
  storage: "5 vectors beside x and b; 7 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 7 : 5),
  options: shadowOptions,
  iterate: (context, options) =>
    directForm(context, twoSidedLanczos(context, options), {
      factorization: "pivoted",
      window: 2,
      isGalerkin: true,
    }),
});
