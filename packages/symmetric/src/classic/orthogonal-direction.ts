import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { LanczosRecurrence } from "@krylov/processes/kit";
import { Rotations } from "../minres.js";
import { INCONSISTENT, NULL_LEVEL } from "../shared/singular.js";

/**
 * Errors in the step lengths grow as fast as the residual of MINRES falls, so the method would turn
 * back at √eps. It starts again from the true residual a little before that.
 */
const RESTART_LEVEL = 1e-7;

function* iterate({ space, A, b: r, bNorm, x }: MethodContext): Iteration {
  const start = space.create();
  A.apply(r, start);
  const lanczos = new LanczosRecurrence(space, A, undefined, start);
  const startNorm = lanczos.next.beta;
  if (startNorm === 0) return INCONSISTENT;
  const rotations = new Rotations(startNorm);
  // (r, wₖ₋₁), with r₀ for w₀. Over βₖ it is the error's component along wₖ.
  let product = bNorm * bNorm;

  for (;;) {
    // A·wₖ = βₖ·wₖ₋₁ + αₖ·wₖ + βₖ₊₁·wₖ₊₁, and the step overwrites wₖ₋₁. Before the first it is zero.
    space.axpy(r, -product * lanczos.current.scale, lanczos.current.z); // r ← r − step·βₖ·wₖ₋₁
    const failure = lanczos.step();
    if (failure) return failure;
    const { alpha, current: w, next, norm } = lanczos;
    const step = product / w.beta;
    space.axpy(x, step * w.scale, w.z); // x ← x + step·wₖ
    space.axpy(r, -step * alpha * w.scale, w.z); // r ← r − step·αₖ·wₖ
    const residualNorm = space.axpyNorm(r, -step, next.z); // r ← r − step·βₖ₊₁·wₖ₊₁
    yield { residualNorm };
    rotations.update(lanczos);
    if (rotations.phi <= RESTART_LEVEL * startNorm) {
      // A part of b outside the range grows as rounding does, but from far higher up.
      const isLeftOver =
        residualNorm > (next.beta <= NULL_LEVEL * norm ? RESTART_LEVEL : 1e3) * bNorm;
      return isLeftOver ? { ...INCONSISTENT, curable: true } : undefined;
    }
    product = w.scale * space.dot(r, w.z);
  }
}

/**
 * Fletcher's method of orthogonal directions, for a consistent system with any Hermitian A. It has the
 * LQ iterates of {@link symmlq}, from the Lanczos process that starts at A·b.
 *
 * @example
 * const { x } = orthogonalDirection(A, b);
 */
export const orthogonalDirection: Solver<object> = /* @__PURE__ */ defineSolver({
  name: "orthogonalDirection",
  summary: "Minimizes the error along orthogonal directions",
  advice:
    "It cannot transfer to the CG point, and must restart before rounding takes over. Use symmlq.",
  reference: "Chandra (1978), §9.5",
  tier: "classic",
  requires: { symmetric: true, consistent: true },
  supports: { complex: true, distributed: true },
  storage: "2 vectors beside x and b",
  vectors: () => 2,
  iterate,
});
