import { defineSolver } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import type { RedBlackOptions } from "@krylov/sparse";
import {
  INDEFINITE,
  redBlackOptions,
  redBlackRequirements,
  redBlackSystem,
} from "./red-black-system.js";
import { INCONSISTENT } from "../shared/singular.js";

function* iterate(context: MethodContext, options: RedBlackOptions): Iteration {
  const {
    red,
    black,
    C,
    inverseOfS,
    inverseOfT,
    rhs: r1,
    expand,
  } = redBlackSystem(context, options);
  const [x1, y, z1, r2, z2] = [
    red.create(),
    red.create(),
    red.create(),
    black.create(),
    black.create(),
  ];
  const solution = (out: Vector): void => expand(x1, out);
  let rho1 = inverseOfS.applyDot(r1, z1); // z₁ = S⁻¹r₁, ρ₁ = r₁ᵀz₁
  let ending: Ending | undefined;
  if (rho1 === 0) yield { residualNorm: red.norm(r1), solution };

  // Three-term CG, whose residuals are red and black in turn. With the diagonal blocks as its
  // preconditioner, the Rayleigh quotient in each pivot q is 1.
  for (let e0 = 0, e1 = 0, least = rho1; rho1 !== 0;) {
    const [q0, g] = [1 - e1, e0 * e1];
    C.adjoint.applyAdd(z1, r2, -1 / q0, -e1 / q0, r2); // r₂ ← −(Cᵀz₁ + e₁·r₂)/q₀
    const rho2 = inverseOfT.applyDot(r2, z2); // z₂ = T⁻¹r₂, ρ₂ = r₂ᵀz₂
    e0 = (q0 * rho2) / rho1;
    const q1 = 1 - e0;
    // In a definite matrix the pivots, and the rise of ρ, are bounded by the condition number.
    const rise = rho1 / least;
    if (Math.min(Math.abs(q0), Math.abs(q1), 1 / Math.abs(rise)) <= 1e-12) ending = INCONSISTENT;
    else if (Math.min(q0, q1, e0, rise) < 0) ending = INDEFINITE;
    if (ending) break;

    // y ← (g·y + z₁)/(q₀·q₁), and x₁ ← x₁ + y
    red.advancePair(x1, g / (q0 * q1), 1 / (q0 * q1), y, g / (q0 * q1), 1 / (q0 * q1), z1);
    const residualNorm = C.applyNorm(z2, r1, -1 / q1, -e0 / q1, r1); // r₁ ← −(C·z₂ + e₀·r₁)/q₁
    context.A.tally.count++;
    yield { residualNorm, solution };
    // If r₂ vanished, so has r₁, and the loop ends before this quotient is used.
    rho1 = inverseOfS.applyDot(r1, z1); // z₁ = S⁻¹r₁, ρ₁ = r₁ᵀz₁
    e1 = (q1 * rho1) / rho2;
    if (Math.abs(rho1) < Math.abs(least) && rho1 / least > 0) least = rho1;
  }
  solution(context.x);
  return ending;
}

/**
 * Reid's method: block Jacobi CG on a red-black system, from a start that makes half of each residual
 * zero. An iteration is a double step, costs one product with A, and has the iterate of {@link reducedCg}.
 *
 * @example
 * const { x } = reidCg(poisson2d(50), b);
 */
export const reidCg: Solver<RedBlackOptions> = /* @__PURE__ */ defineSolver({
  name: "reidCg",
  summary: "Reid's double steps of CG on a red-black system",
  advice:
    "It needs a two-colourable matrix, and only halves the work. Use cg with incompleteCholesky or amg.",
  reference: "Chandra (1978), Algorithm 7.2",
  tier: "classic",
  requires: redBlackRequirements,
  storage: "9 vectors of about half length beside x and b, and a reordered copy of A",
  options: redBlackOptions,
  iterate,
});
