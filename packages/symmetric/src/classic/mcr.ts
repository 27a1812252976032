import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { isSpent } from "../cr.js";
import { DirectionRule, thresholdOption } from "./direction-rule.js";
import { INCONSISTENT, watchForNullVector } from "../shared/singular.js";

/** The options of {@link mcr}. */
export interface McrOptions {
  /** ε: 0 gives Luenberger's method, and `Infinity` gives Fletcher's, which always goes long. */
  threshold: number;
}

function* iterate(context: MethodContext, { threshold }: McrOptions): Iteration {
  const { space, A, M, b: r, x } = context;
  const z = M ? space.create() : r;
  let rz = M ? M.applyDot(r, z) : space.dot(r, r); // z = M⁻¹r, and rᴴz
  const [start, sign] = [rz, Math.sign(rz)];
  let [p, Ap, older, AOlder] = [space.from(z), space.create(), space.create(), space.create()];
  const solved = M && space.create();
  const image = space.create();
  const rule = new DirectionRule();
  const isNull = watchForNullVector();
  A.apply(p, Ap);

  for (;;) {
    const q = solved ?? Ap;
    const d = M ? M.applyDot(Ap, q) : space.dot(Ap, Ap); // q = M⁻¹Ap, d = (Ap)ᴴq
    if (!Number.isFinite(d + rz)) return { status: "non-finite" };
    if (!(sign * rz > 0) || sign * d < 0) return { status: "indefinite-preconditioner" };
    const size = space.norm(p);
    if (size === 0) return undefined;
    if (isNull(space.norm(q) / size)) return INCONSISTENT;
    const alpha = space.dot(z, Ap) / d;
    // The thesis compares α itself with ε, which makes the choice depend on the scale of A.
    const isLong = Math.abs(alpha) * Math.sqrt(d / rz) <= threshold;
    space.axpy(x, alpha, p); // x ← x + α·p
    const squares = space.combineDot(r, 1, r, -alpha, Ap, r); // r ← r − α·Ap, and ‖r‖²
    rz = M ? space.combineDot(z, 1, z, -alpha, q, r) : squares; // z ← z − α·q, and rᴴz
    yield { residualNorm: Math.sqrt(squares) };
    if (isSpent(context, start, rz, image)) return undefined;

    // image = A·s for the seed s, which is q or z, and γ = qᴴA·s/d
    const gamma = A.applyAdd(isLong ? q : z, image, 1, 0, undefined, q) / d;
    const delta = isLong ? rule.delta(d) : 0;
    space.combineThree(older, 1, isLong ? q : z, -gamma, p, -delta, older); // p₊ = s − γ·p − δ·p₋
    space.combineThree(AOlder, 1, image, -gamma, Ap, -delta, AOlder); // A·p₊ = A·s − γ·A·p − δ·A·p₋
    [p, Ap, older, AOlder] = [older, AOlder, p, Ap];
    if (isLong) {
      const nu = space.norm(p);
      if (nu === 0) return undefined;
      space.scale(p, 1 / nu, p);
      space.scale(Ap, 1 / nu, Ap);
      rule.wentLong(nu, d);
    } else rule.wentShort(alpha, d);
  }
}

/**
 * Modified conjugate residuals, for any Hermitian A: {@link cr}, with a three-term direction after each
 * step that was too short. It takes one product a step.
 *
 * @example
 * const { x } = mcr(A, b, { threshold: 1e-4 });
 */
export const mcr: Solver<McrOptions> = /* @__PURE__ */ defineSolver({
  name: "mcr",
  summary: "Conjugate residuals, modified for indefinite matrices",
  advice: "It has the iterates of minres, but needs a threshold and more vectors. Use minres.",
  reference: "Chandra (1978), Algorithms 11.2 and 11.4",
  tier: "classic",
  requires: { symmetric: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "5 vectors beside x and b; 7 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 7 : 5),
  options: { threshold: thresholdOption },
  iterate,
});
