import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { conjugateGradients } from "../cg-recurrence.js";

/**
 * Steepest descent, for a Hermitian definite A. Each step minimizes the A-norm of the error along the
 * preconditioned residual.
 *
 * @example
 * const { x } = steepestDescent(A, b, { rtol: 1e-4 });
 */
export const steepestDescent: Solver<object> = /* @__PURE__ */ defineSolver({
  name: "steepestDescent",
  summary: "Exact line searches along the residual",
  advice:
    "Its steps grow as the condition number, and not as its root, and it cannot tell an inconsistent system from a slow one. Use cg.",
  reference: "Ford, Numerical Linear Algebra with Applications, Algorithm 21.1",
  tier: "classic",
  requires: { symmetric: true, definite: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "2 vectors beside x and b; 3 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 3 : 2),
  iterate: (context) => conjugateGradients(context, { steepest: true }),
});
