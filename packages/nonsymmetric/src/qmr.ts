import { complex, defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { directForm } from "./shared/banded/direct-form.js";
import { EVERYWHERE } from "./shared/options.js";
import { twoSidedLanczos } from "./shared/two-sided/process.js";
import { shadowOptions } from "./shared/two-sided/shadow.js";
import type { ShadowOptions } from "./shared/two-sided/shadow.js";

function iterate(context: MethodContext, options: ShadowOptions): Iteration {
  const { space } = context;
  const r = space.from(context.b);
  return directForm(context, twoSidedLanczos(context, options), {
    factorization: "qr",
    window: 2,
    isGalerkin: false,
    // The quasi-residual ξ can be far from ‖r‖, but rₘ = s²·rₘ₋₁ + c̄·ξₘ₊₁·vₘ₊₁ takes only one pass.
    measure({ next }, { operation, rest }) {
      const weight = next.norm > 0 ? complex.div(complex.mul(operation.a, rest), next.norm) : 0;
      return space.norm(
        r,
        space.combineDot(r, complex.re(operation.b) ** 2, r, weight, next.vector, r),
      );
    },
  });
}

/**
 * The quasi-minimal residual method, for any square A. Each step takes a product with A and one with
 * Aᴴ, in fixed memory, and the residual falls almost monotonically. There is no look-ahead: after a
 * breakdown it restarts with a new shadow vector.
 *
 * @example
 * const { x } = qmr(A, b, { preconditioner: ilu(A) });
 */
export const qmr: Solver<ShadowOptions> = /* @__PURE__ */ defineSolver<ShadowOptions>({
  name: "qmr",
  summary: "Quasi-minimal residual method",
  advice:
    "Smooth convergence in fixed memory, also where restarted gmres stalls and bicgstab fails. It needs the adjoints of A and of the preconditioner.",
  reference: "Freund and Nachtigal (1991)",
  requires: { adjoint: true },
  supports: EVERYWHERE,
  storage: "6 vectors beside x and b; 8 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 8 : 6),
  options: shadowOptions,
  iterate,
});
