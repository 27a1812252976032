import { complex, defineSolver } from "@krylov/core";
import type { Complex, Iteration, MethodContext, Solver } from "@krylov/core";
import { applyInner } from "@krylov/processes/kit";
import { EVERYWHERE, sideStorage } from "./shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "./shared/preconditioning.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { DIVERGED, SINGULAR } from "./shared/progress.js";
import { chooseShadow, SHADOW_BREAKDOWN, shadowOptions } from "./shared/two-sided/shadow.js";
import type { ShadowOptions } from "./shared/two-sided/shadow.js";

/** The options of {@link bicgstab}. */
export interface BicgstabOptions extends SideOptions, ShadowOptions {}

/** A half step that raises the residual by more than this has met a near-zero (r̂, A·p). */
const MOST_RISE = 1e10;

/** In a vector that has grown by this factor, nothing is left of where it began. */
const MOST_GROWTH = 1 / Number.EPSILON;

/** New shadow vectors in a row that may fail to lower the residual. */
const PATIENCE = 10;

/** Sleijpen and van der Vorst's least cosine between t and s. */
const SAFE_COSINE = 0.7;

/**
 * ω minimizes ‖s − ω·t‖ unless the cosine between the two is below `limit`. A tiny ω would ruin the
 * next coefficients, so then a longer step is taken, which raises the residual by at most a quarter.
 */
function stabilizer(ts: Complex, tNorm: number, sNorm: number, limit: number): Complex {
  const cosine = complex.abs(ts) / tNorm / sNorm;
  if (cosine >= limit) return complex.div(complex.div(ts, tNorm), tNorm);
  const phase = cosine > 1e-12 ? complex.div(ts, complex.abs(ts)) : 1;
  return complex.mul(phase, (SAFE_COSINE * sNorm) / tNorm);
}

/**
 * Van der Vorst's preconditioned Bi-CGSTAB, whose r̂ is `shadow`. The inner loop is the paper's. When it
 * breaks down, the outer one starts it again from the present residual with a new r̂.
 */
function* iterate(context: MethodContext, options: BicgstabOptions): Iteration {
  const { space, A, M, b: r, x, target } = context;
  const [shadow, p, v, s] = [space.create(), space.create(), space.create(), space.create()];
  const [pHat, sHat] = M ? [space.create(), space.create()] : [p, s];
  let rNorm = context.bNorm;
  let best = rNorm;

  for (let attempt = (PATIENCE + 1) * context.restarts, idle = 0; idle < PATIENCE; attempt++) {
    chooseShadow(space, shadow, r, attempt, options);
    const shadowNorm = space.norm(shadow);
    let rho = space.inner(shadow, r); // ρ = r̂ᴴr
    space.copy(p, r);
    let pBound = rNorm;

    while (!(complex.abs(rho) <= Number.EPSILON * shadowNorm * rNorm)) {
      M?.apply(p, pHat); // p̂ = M⁻¹p
      const sigma = applyInner(space, A, pHat, v, shadow); // v = A·p̂, σ = r̂ᴴv
      if (!Number.isFinite(complex.abs(sigma))) return { status: "non-finite" };
      const alpha = complex.div(rho, sigma);
      // s = r − α·v, and ‖s‖
      const sNorm = space.norm(s, space.combineDot(s, 1, r, complex.neg(alpha), v, s));
      if (!(sNorm < MOST_RISE * rNorm)) break;
      if (sNorm <= target || sNorm <= Number.EPSILON * rNorm) {
        space.axpy(x, alpha, pHat); // x ← x + α·p̂: half a step is enough
        yield { residualNorm: sNorm };
        return undefined;
      }

      // r holds t = A·ŝ until it becomes s − ω·t.
      M?.apply(s, sHat); // ŝ = M⁻¹s
      const ts = complex.conj(applyInner(space, A, sHat, r, s)); // t = A·ŝ, and tᴴs
      const tNorm = space.norm(r);
      if (tNorm === 0) return SINGULAR;
      // ω = tᴴs/tᴴt, unless that is tiny
      const omega = stabilizer(ts, tNorm, sNorm, attempt < 2 ? 1e-6 : SAFE_COSINE);
      const rNormPrev = rNorm;
      // r = s − ω·t, and ‖r‖
      rNorm = space.norm(r, space.combineDot(r, 1, s, complex.neg(omega), r, r));
      const rhoNext = space.inner(shadow, r);
      space.combineThree(x, 1, x, alpha, pHat, omega, sHat); // x ← x + α·p̂ + ω·ŝ
      // β = (ρ₊/ρ)·(α/ω)
      const beta = complex.mul(complex.div(rhoNext, rho), complex.div(alpha, omega));
      // p ← r + β·(p − ω·v)
      space.combineThree(p, beta, p, complex.neg(complex.mul(beta, omega)), v, 1, r);
      rho = rhoNext;
      yield { residualNorm: rNorm };
      if (rNorm > MOST_GROWTH * context.bNorm) return { ...DIVERGED, curable: true };

      // In the null space of a singular A, p can grow unseen. A bound tells when to look.
      const vBound = (rNormPrev + sNorm) / complex.abs(alpha);
      pBound = rNorm + complex.abs(beta) * (pBound + complex.abs(omega) * vBound);
      if (pBound > MOST_GROWTH * rNorm) pBound = space.norm(p);
      if (pBound > MOST_GROWTH * rNorm) break;
    }
    idle = rNorm < best ? 0 : idle + 1;
    best = Math.min(best, rNorm);
  }
  return { ...SHADOW_BREAKDOWN, curable: false };
}

/**
 * BiCGSTAB, for any square A. Each step takes two products and a fixed amount of memory. The residual
 * may rise on the way. After a breakdown it goes on with a new shadow vector.
 *
 * @example
 * const { x } = bicgstab(A, b, { preconditioner: ilu(A) });
 */
export const bicgstab: Solver<BicgstabOptions> = /* @__PURE__ */ defineSolver<BicgstabOptions>({
  name: "bicgstab",
  summary: "Stabilized biconjugate gradients",
  advice:
    "Little memory, no adjoint, and often the fastest. If the eigenvalues lie near the imaginary axis or around the origin, use gmres.",
  reference: "van der Vorst (1992); Sleijpen and van der Vorst (1995) for the choice of ω",
  supports: EVERYWHERE,
  storage: `4 ${sideStorage(2)}`,
  vectors: (options, preconditioned) => 4 + sideVectors(options, preconditioned, 2),
  options: { ...sideOptions, ...shadowOptions },
  iterate: /* @__PURE__ */ onEitherSide(iterate),
});
