import { defineLeastSquares } from "@krylov/core";
import type { Iteration, LeastSquaresMethod, MethodContext } from "@krylov/core";
import { LeastNormWatch } from "./shared/least-norm.js";

function* iterate(context: MethodContext): Iteration {
  const { space, range, A, M, b: r, x, damp } = context;
  const watch = new LeastNormWatch(context);
  const z = M ? range.create() : r;
  const p = space.create();
  /** p = Aᴴd. Only damping needs d itself. */
  const d = damp === 0 ? undefined : range.create();
  let rho = M ? M.applyDot(r, z) : context.bNorm ** 2; // z = M⁻¹r, ρ = rᴴz

  for (let beta = 0; ;) {
    if (rho <= 0)
      return M && range.norm(r) > 0 ? { status: "indefinite-preconditioner" } : undefined;
    let curvature = A.adjoint.applyAdd(z, p, 1, beta, p, p); // p ← Aᴴz + β·p, and ‖p‖²
    // d ← z + β·d, and λ²‖d‖²
    if (d) curvature += damp ** 2 * range.combineDot(d, 1, z, beta, d, d);
    const obstacle = watch.obstacle(Math.sqrt(rho), Math.sqrt(curvature / rho));
    if (obstacle) return obstacle;
    const gamma = rho / curvature;
    space.axpy(x, gamma, p); // x ← x + γ·p
    if (d) range.axpy(r, -gamma * damp ** 2, d); // r ← r − γ·λ²·d
    const residualNorm = A.applyNorm(p, r, -gamma, 1, r); // r ← r − γ·A·p
    yield watch.report(residualNorm, gamma * rho);
    const rhoNext = M ? M.applyDot(r, z) : residualNorm ** 2; // z = M⁻¹r, ρ₊ = rᴴz
    beta = rhoNext / rho;
    rho = rhoNext;
  }
}

/**
 * CGNE: conjugate gradients on AAᴴ·y = b with x = Aᴴy, for a system that has a solution. A step takes
 * a product with A and one with Aᴴ, and minimizes ‖x − x*‖₂. It finds the shortest solution, also with
 * a preconditioner, which approximates AAᴴ.
 *
 * @example
 * const { x } = cgne(A, b, { preconditioner: ilq(A) });
 */
export const cgne: LeastSquaresMethod<object> = /* @__PURE__ */ defineLeastSquares({
  name: "cgne",
  summary: "Conjugate gradients for the shortest solution",
  advice: "For a wide system that has a solution. If it may have none, use lsqr.",
  reference: "Craig (1955); Saad (1988); Papež and Tichý (2023)",
  requires: { consistent: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "1 vector beside x and b; 1 more each with a preconditioner and with damp",
  vectors: (_, preconditioned) => (preconditioned ? 2 : 1),
  errorNorm: "euclidean",
  damping: "least-norm",
  preconditions: "AAᴴ",
  iterate,
});
