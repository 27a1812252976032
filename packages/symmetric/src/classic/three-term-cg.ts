import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { CurvatureWatch } from "../shared/curvature.js";

function* iterate(context: MethodContext): Iteration {
  const { space, A, M, b: r, x } = context;
  const z = M ? space.create() : r;
  const [Az, dx, dr] = [space.create(), space.create(), space.create()];
  const watch = new CurvatureWatch(context);
  let rho = M ? M.applyDot(r, z) : space.dot(r, r); // z = M⁻¹r, ρ = rᴴz

  for (let e = 0, beta = 0; ;) {
    const curvature = A.applyDot(z, Az) - e * rho; // Az = A·z; zᴴAz − e·ρ is pᴴAp
    // Until they are divided by q, these are CG's p and −A·p.
    space.combine(dx, 1, z, e, dx); // Δx ← z + e·Δx
    space.combine(dr, -1, Az, e, dr); // Δr ← −Az + e·Δr
    const failure = watch.check(rho, curvature, beta, dx, dr);
    if (failure) return failure;
    const q = curvature / rho;
    space.advancePair(x, 1 / q, 0, dx, 1 / q, 0, dx); // Δx ← Δx/q, and x ← x + Δx
    space.advancePair(r, 1 / q, 0, dr, 1 / q, 0, dr); // Δr ← Δr/q, and r ← r + Δr
    const squares = space.dot(r, r);
    yield { residualNorm: Math.sqrt(squares) };
    if (squares === 0) return undefined;
    const rhoNext = M ? M.applyDot(r, z) : squares; // z = M⁻¹r, ρ₊ = rᴴz
    beta = rhoNext / rho;
    [e, rho] = [q * beta, rhoNext];
  }
}

/**
 * Rutishauser's form of CG, which updates the increments of x and r and multiplies only residuals by A.
 *
 * @example
 * const { x } = threeTermCg(A, b);
 */
export const threeTermCg: Solver<object> = /* @__PURE__ */ defineSolver({
  name: "threeTermCg",
  summary: "Rutishauser's three-term form of CG",
  advice:
    "It has the iterates of cg, for more passes and a pivot that suffers from cancellation. Use cg.",
  reference: "Chandra (1978), §4.4",
  tier: "classic",
  requires: { symmetric: true, definite: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "3 vectors beside x and b; 4 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 4 : 3),
  iterate,
});
