import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { CurvatureWatch } from "../shared/curvature.js";

function* iterate(context: MethodContext): Iteration {
  const { space, A, M, b: r, x } = context;
  const z = M ? space.create() : r;
  const q = space.create();
  const watch = new CurvatureWatch(context);
  for (let squares = space.dot(r, r); squares !== 0;) {
    const rho = M ? M.applyDot(r, z) : squares; // z = M⁻¹r, ρ = rᴴz
    const curvature = A.applyDot(z, q); // q = A·z, and zᴴq
    const failure = watch.check(rho, curvature, 0, z, q);
    if (failure) return failure;
    const alpha = rho / curvature;
    space.axpy(x, alpha, z); // x ← x + α·z
    squares = space.combineDot(r, 1, r, -alpha, q, r); // r ← r − α·q, and ‖r‖²
    yield { residualNorm: Math.sqrt(squares), decrement: Math.abs(alpha * rho) };
  }
  return undefined;
}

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
  storage: "1 vector beside x and b; 2 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 2 : 1),
  iterate,
});
