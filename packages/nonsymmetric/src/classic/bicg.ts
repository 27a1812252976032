import { complex, defineSolver } from "@krylov/core";
import type { Complex, Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { EVERYWHERE } from "../shared/options.js";
import { DIVERGED, hasDiverged } from "../shared/progress.js";
import { chooseShadow, SHADOW_BREAKDOWN, shadowOptions } from "../shared/two-sided/shadow.js";
import type { ShadowOptions } from "../shared/two-sided/shadow.js";

function* iterate(context: MethodContext, options: ShadowOptions): Iteration {
  const { space, A, M, b: r, x } = context;
  const [shadow, p, pShadow, q] = [space.create(), space.create(), space.create(), space.create()];
  chooseShadow(space, shadow, r, context.restarts, options);
  /** uᴴv, unless the two are orthogonal to rounding. */
  const divisor = (u: Vector, v: Vector): Complex | undefined => {
    const product = space.inner(u, v);
    const rounding = Number.EPSILON * space.norm(u) * space.norm(v);
    return complex.abs(product) <= rounding && rounding < Infinity ? undefined : product;
  };

  for (let rhoPrev: Complex | undefined; ;) {
    M?.apply(r, q);
    const rho = divisor(shadow, M ? q : r);
    if (!rho) return SHADOW_BREAKDOWN;
    const beta = rhoPrev ? complex.div(rho, rhoPrev) : 0;
    space.combine(p, 1, M ? q : r, beta, p); // p ← M⁻¹r + β·p
    M?.adjoint.apply(shadow, q);
    space.combine(pShadow, 1, M ? q : shadow, complex.conj(beta), pShadow); // p̂ ← M⁻ᴴr̂ + β̄·p̂

    A.apply(p, q);
    const sigma = divisor(pShadow, q);
    if (!sigma) return SHADOW_BREAKDOWN;
    const alpha = complex.div(rho, sigma);
    space.axpy(x, alpha, p); // x ← x + α·p
    const residualNorm = space.axpyNorm(r, complex.neg(alpha), q); // r ← r − α·A·p
    yield { residualNorm };
    if (hasDiverged(residualNorm, context)) return DIVERGED;
    A.adjoint.apply(pShadow, q);
    space.axpy(shadow, complex.neg(complex.conj(alpha)), q); // r̂ ← r̂ − ᾱ·Aᴴp̂
    rhoPrev = rho;
  }
}

/**
 * Biconjugate gradients. Each step takes a product with A and one with Aᴴ. For a Hermitian A and M the
 * iterates are those of `cg`.
 *
 * @example
 * const { x } = bicg(A, b, { preconditioner: ilu(A) });
 */
export const bicg: Solver<ShadowOptions> = /* @__PURE__ */ defineSolver<ShadowOptions>({
  name: "bicg",
  summary: "Biconjugate gradients",
  advice: "Its residual is erratic, and it needs the adjoint. Use bicgstab or qmr.",
  reference: "Fletcher (1976)",
  tier: "classic",
  requires: { adjoint: true },
  supports: EVERYWHERE,
  storage: "4 vectors beside x and b",
  vectors: () => 4,
  options: shadowOptions,
  iterate,
});
