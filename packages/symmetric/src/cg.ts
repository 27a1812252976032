import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";

function* iterate({ space, A, M, b: r, x }: MethodContext): Iteration {
  const z = M ? space.create() : r;
  const q = space.create();
  let rho = M ? M.applyDot(r, z) : space.dot(r, r);
  const p = space.from(z);

  for (;;) {
    if (!(rho > 0))
      return { status: Number.isNaN(rho) ? "non-finite" : "indefinite-preconditioner" };
    const curvature = A.applyDot(p, q);
    if (!(curvature > 0))
      return { status: Number.isNaN(curvature) ? "non-finite" : "indefinite-matrix" };
    const alpha = rho / curvature;
    const squares = space.combineDot(r, 1, r, -alpha, q, r);
    const rhoNext = M ? M.applyDot(r, z) : squares;
    space.advance(x, alpha, p, rhoNext / rho, z);
    yield { residualNorm: Math.sqrt(squares), decrement: alpha * rho };
    rho = rhoNext;
  }
}

/**
 * Conjugate gradients, for a Hermitian positive definite A. Each step takes one product and minimizes
 * the error in the A-norm.
 *
 * @example
 * const { x } = cg(A, b, { preconditioner: incompleteCholesky(A) });
 */
export const cg: Solver<object> = /* @__PURE__ */ defineSolver({
  name: "cg",
  summary: "Conjugate gradients",
  advice: "The first choice for a symmetric positive definite matrix.",
  reference: "Hestenes and Stiefel (1952)",
  requires: { symmetric: true, definite: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "2 vectors beside x and b; 3 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 3 : 2),
  errorNorm: "energy",
  iterate,
});
