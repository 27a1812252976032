import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext } from "@krylov/core";

/** The options of {@link relaxedDescent}. */
export interface RelaxedDescentOptions {
  /** The share of the best step to take. */
  relaxation: number;
}

// The driver hands over x = 0 and a scaled b, which may be overwritten, and does all the stopping.
function* iterate(
  { space, A, M, b: r, x }: MethodContext,
  { relaxation }: RelaxedDescentOptions,
): Iteration {
  const z = M ? space.create() : r;
  const q = space.create();
  for (;;) {
    const rho = M ? M.applyDot(r, z) : space.dot(r, r); // z = M⁻¹r
    const curvature = A.applyDot(z, q); // q = Az
    if (Number.isNaN(rho + curvature)) return { status: "non-finite" };
    if (rho <= 0) return { status: "indefinite-preconditioner" };
    if (curvature <= 0) return { status: "indefinite-matrix" };
    const alpha = (relaxation * rho) / curvature;
    space.axpy(x, alpha, z);
    yield { residualNorm: space.axpyNorm(r, -alpha, q) };
  }
}

/** Steepest descent with shortened steps, for a Hermitian positive definite matrix. */
export const relaxedDescent = defineSolver<RelaxedDescentOptions>({
  name: "relaxedDescent",
  summary: "Steepest descent with shortened steps",
  advice: "An example of a plugin. cg is faster.",
  tier: "classic",
  requires: { symmetric: true, definite: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "1 vector beside x and b; 2 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 2 : 1),
  options: {
    relaxation: {
      type: "number",
      above: 0,
      below: 2,
      default: 0.9,
      summary: "The share of the best step",
    },
  },
  iterate,
});
