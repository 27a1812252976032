import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { INCONSISTENT, watchForNullVector } from "../shared/singular.js";

/** The options of {@link hyperbolicPairsCg}. */
export interface HyperbolicPairsCgOptions {
  /** The double step is right only if pᴴAp = 0, so this must stay near rounding level. */
  threshold: number;
}

function* iterate(
  { space, A, b: r, bNorm, x }: MethodContext,
  { threshold }: HyperbolicPairsCgOptions,
): Iteration {
  const p = space.from(r);
  const [Ap, q, Aq] = [space.create(), space.create(), space.create()];
  const isNull = watchForNullVector();

  for (let residualNorm = bNorm; residualNorm > 0;) {
    const curvature = A.applyDot(p, Ap); // Ap = A·p, and pᴴAp
    if (!Number.isFinite(curvature)) return { status: "non-finite" };
    const [pNorm, ApNorm] = [space.norm(p), space.norm(Ap)];
    if (pNorm === 0) break;
    // Rounding keeps p at √eps from a null vector, but x gets there: A·x = b − r.
    const gain = ApNorm / pNorm;
    if (isNull(gain) || isNull(Math.min(gain, (bNorm + residualNorm) / space.norm(x))))
      return INCONSISTENT;

    if (Math.abs(curvature) > threshold * pNorm * ApNorm) {
      const alpha = space.dot(r, p) / curvature;
      residualNorm = space.axpyNorm(r, -alpha, Ap); // r ← r − α·Ap
      // x ← x + α·p, then p ← r + β·p with β = −rᴴAp/pᴴAp
      space.advance(x, alpha, p, -space.dot(r, Ap) / curvature, r);
    } else {
      yield { residualNorm };
      // q is conjugate to itself, as p is, and pᴴAq = d.
      const d = ApNorm * ApNorm;
      const gamma = A.applyDot(Ap, Aq) / (2 * d); // Aq = A·Ap, γ = (Ap)ᴴAq/(2d)
      space.combine(q, 1, Ap, -gamma, p); // q = Ap − γ·p
      space.axpy(Aq, -gamma, Ap); // Aq ← Aq − γ·Ap, which is A·q
      const [alongP, alongQ] = [space.dot(r, q) / d, space.dot(r, p) / d];
      space.axpy(x, alongQ, q); // x ← x + alongQ·q
      space.axpy(r, -alongQ, Aq); // r ← r − alongQ·Aq
      residualNorm = space.axpyNorm(r, -alongP, Ap); // r ← r − alongP·Ap
      // x ← x + alongP·p, then p ← r + β·p with β = −rᴴAq/d
      space.advance(x, alongP, p, -space.dot(r, Aq) / d, r);
    }
    yield { residualNorm };
  }
  return undefined;
}

/**
 * Luenberger's CG for indefinite matrices. Where pᴴAp = 0 it takes a double step in the plane of p and A·p.
 *
 * @example
 * const { x } = hyperbolicPairsCg([[1, 0], [0, -1]], [1, 1]);
 */
export const hyperbolicPairsCg: Solver<HyperbolicPairsCgOptions> = /* @__PURE__ */ defineSolver({
  name: "hyperbolicPairsCg",
  summary: "CG with a double step where the curvature is zero",
  advice: "It cures only an exact breakdown, and is unstable near one. Use asifcg.",
  reference: "Chandra (1978), Algorithm 9.3",
  tier: "classic",
  requires: { symmetric: true, consistent: true },
  supports: { complex: true, distributed: true },
  storage: "4 vectors beside x and b",
  vectors: () => 4,
  options: {
    threshold: {
      type: "number",
      min: 0,
      default: 1e-12,
      summary: "A cosine between p and A·p that counts as zero",
    },
  },
  iterate,
});
