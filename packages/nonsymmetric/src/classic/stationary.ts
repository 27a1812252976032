import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { EVERYWHERE } from "../shared/options.js";
import { erraticSpan, ProgressWatch } from "../shared/progress.js";

/** The options of {@link stationary}. */
export interface StationaryOptions {
  /** The factor τ of each correction. The default is 1. */
  stepSize: number;
}

function* iterate(context: MethodContext, { stepSize }: StationaryOptions): Iteration {
  const { space, A, M, b, x, units } = context;
  const watch = new ProgressWatch(context, erraticSpan(1));
  const r = space.from(b);
  const z = M ? space.create() : r;
  // The driver scales M along with A. Without M, the step has to follow that scaling.
  const tau = M ? stepSize : stepSize * units.matrix;
  for (;;) {
    M?.apply(r, z);
    space.axpy(x, tau, z); // x ← x + τ·M⁻¹r
    const residualNorm = A.applyNorm(x, r, -1, 1, b); // r = b − A·x
    yield { residualNorm };
    const ending = watch.after(1, residualNorm);
    if (ending) return ending;
  }
}

/**
 * The stationary iteration x += τ·M⁻¹(b − A·x). The preconditioner makes it Jacobi's method, SOR, SSOR
 * or ADI; without one it is Richardson's.
 *
 * @example
 * const { x } = stationary(A, b, { preconditioner: sor(A, { omega: 1.8 }) });
 */
export const stationary: Solver<StationaryOptions> =
  /* @__PURE__ */ defineSolver<StationaryOptions>({
    name: "stationary",
    summary: "Stationary iteration with any splitting",
    advice: "Slow, and it can diverge. gmres or cg with the same preconditioner needs fewer steps.",
    reference: "Young (1971)",
    tier: "classic",
    requires: { structure: "the spectral radius of I − τ·M⁻¹·A is below 1" },
    supports: EVERYWHERE,
    storage: "1 vector beside x and b; 2 with a preconditioner",
    vectors: (_, preconditioned) => (preconditioned ? 2 : 1),
    options: {
      stepSize: { type: "number", default: 1, summary: "The factor τ of each correction" },
    },
    iterate,
  });
