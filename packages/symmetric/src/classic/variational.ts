import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { DirectionRule, thresholdOption } from "./direction-rule.js";
import { INCONSISTENT, watchForNullVector } from "../shared/singular.js";

/** The options of {@link variational}. */
export interface VariationalOptions {
  /** The power of A in the norm: 1 is CG, and 2 is CR. An odd one needs a definite A. */
  mu: number;
  /** As for {@link mcr}: `Infinity` always takes the long form. */
  threshold: number;
}

function* iterate(context: MethodContext, { mu, threshold }: VariationalOptions): Iteration {
  const { space, A, M, b: r, x } = context;
  const precondition = (v: Vector, out: Vector): void => (M ? M.apply(v, out) : space.copy(out, v));
  const [z, Ap, Kp, w, Aw] = Array.from({ length: 5 }, () => space.create());
  precondition(r, z);
  let [p, older] = [space.from(z), space.create()];
  const rule = new DirectionRule();
  // These directions get less near to a null vector than those of the Lanczos methods.
  const isNull = watchForNullVector(1e-12);
  let [signOfM, signOfD] = [0, 0];

  for (;;) {
    A.apply(p, Ap);
    precondition(Ap, Kp);
    // w = K^(μ−1)·p, and its squared M-norm if that comes free.
    space.copy(w, p);
    space.copy(Aw, Ap);
    let wSquared = 0;
    for (let power = 1; power < mu; power++) {
      if (power === 1) space.copy(w, Kp);
      else precondition(Aw, w);
      wSquared = space.dot(Aw, w);
      A.apply(w, Aw);
    }
    const [d, rw, rz] = [space.dot(Ap, w), space.dot(r, w), space.dot(r, z)];
    if (!Number.isFinite(d + rz + space.dot(Aw, w))) return { status: "non-finite" };
    signOfM ||= Math.sign(rz);
    if (!(signOfM * rz > 0) || signOfM * wSquared < 0)
      return { status: "indefinite-preconditioner" };
    if (isNull(space.norm(Kp) / space.norm(p))) return INCONSISTENT;
    signOfD ||= Math.sign(d);
    // For an even μ, d is a sum of squares, which only a null vector can bring down to rounding.
    if (!(signOfD * d > 0)) return mu % 2 === 0 ? INCONSISTENT : { status: "indefinite-matrix" };

    const alpha = rw / d;
    space.axpy(x, alpha, p); // x ← x + α·p
    const residualNorm = space.axpyNorm(r, -alpha, Ap); // r ← r − α·Ap
    yield { residualNorm };
    if (residualNorm === 0) return undefined;

    precondition(r, z);
    const cosine = mu === 1 ? 1 : Math.abs(rw) / Math.sqrt(rz * wSquared);
    const isLong = cosine <= threshold;
    const seed = isLong ? Kp : z;
    // p₊ = seed − γ·p − δ·p₋, with γ = seedᴴAw/d
    space.combineThree(
      older,
      1,
      seed,
      -space.dot(seed, Aw) / d,
      p,
      isLong ? -rule.delta(d) : 0,
      older,
    );
    [p, older] = [older, p];
    const nu = space.norm(p);
    if (nu === 0) return undefined;
    if (isLong) {
      space.scale(p, 1 / nu, p);
      rule.wentLong(nu, d);
    } else rule.wentShort(alpha, d);
  }
}

/**
 * Chandra's variational family. Each step minimizes the error in the norm of A·(M⁻¹A)^(μ−1), and takes
 * μ products.
 *
 * @example
 * const { x } = variational(A, b, { mu: 3 });
 */
export const variational: Solver<VariationalOptions> = /* @__PURE__ */ defineSolver({
  name: "variational",
  summary: "The family that minimizes the error in the norm of a power of A",
  advice:
    "It takes μ products a step, and a high μ loses accuracy. Use cg for μ = 1 and minres for μ = 2.",
  reference: "Chandra (1978), Algorithms 3.1, 3.2 and 11.1",
  tier: "classic",
  requires: { symmetric: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "7 vectors beside x and b",
  vectors: () => 7,
  options: {
    mu: { type: "integer", min: 1, max: 8, default: 2, summary: "The power of A in the norm" },
    threshold: thresholdOption,
  },
  iterate,
});
