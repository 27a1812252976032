import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { givens, LanczosRecurrence } from "@krylov/processes/kit";
import { Rotations } from "./minres.js";
import { INCONSISTENT } from "./shared/singular.js";

/** The options of {@link symmlq}. */
export interface SymmlqOptions {
  /** Step k has the LQ point of step k − 1 and, mostly, a CG point. `"best"` has the smaller residual. */
  point: "best" | "lq" | "cg";
}

function* iterate(context: MethodContext, { point }: SymmlqOptions): Iteration {
  const { space, A, M, b, x, details, units } = context;
  const lanczos = new LanczosRecurrence(space, A, M, b);
  const rotations = new Rotations(lanczos.next.beta);
  const wBar = space.create();
  space.scale(wBar, lanczos.next.scale, lanczos.next.z);
  let [rhs, zeta, zetaOlder, zetaBar] = [lanczos.next.beta, 0, 0, 0];
  // The CG point is x + ζ̄·w̄.
  const cgPoint = (out: Vector): void => space.combine(out, 1, x, zetaBar, wBar);

  for (;;) {
    const failure = lanczos.step();
    if (failure) return failure;
    rotations.update(lanczos);
    if (rotations.qlp.isSingular) return INCONSISTENT;
    const { current, next } = lanczos;
    const { c, s, epsilon, epsilonNext, delta, gamma, gammaBar, phi } = rotations;
    const rho = rhs - delta * zeta - epsilon * zetaOlder;
    zetaBar = rho / gammaBar;

    // (5.18) and (5.16). If γ̄ = 0 there is no CG point.
    const lqNorm = givens(rho * current.length, epsilonNext * zeta * next.length).r;
    const cgNorm = c === 0 ? Infinity : (phi / Math.abs(c)) * next.length;
    const limit = point === "best" ? lqNorm : point === "cg" ? Infinity : 0;
    const transfers = cgNorm < limit || next.beta === 0;
    details.point = transfers ? "cg" : "lq";
    details.normEstimate = M ? lanczos.norm : lanczos.norm * units.matrix;
    yield transfers ? { residualNorm: cgNorm, solution: cgPoint } : { residualNorm: lqNorm };

    [rhs, zeta, zetaOlder] = [0, rho / gamma, zeta];
    // x ← x + ζ·(c·w̄ + s·vₖ₊₁), then w̄ ← s·w̄ − c·vₖ₊₁
    space.advancePair(x, zeta * c, zeta * s * next.scale, wBar, s, -c * next.scale, next.z);
    if (next.beta === 0) return undefined;
  }
}

/**
 * SYMMLQ, for a consistent system with any Hermitian A. Each step takes one product. The LQ point
 * minimizes the error over A times the Krylov space, and the method ends at the CG point if that has
 * the smaller residual; `details.point` says which it was.
 *
 * @example
 * const { x, details } = symmlq(A, b);
 */
export const symmlq: Solver<SymmlqOptions> = /* @__PURE__ */ defineSolver({
  name: "symmlq",
  summary: "The symmetric LQ method, with transfer to the CG point",
  advice:
    "For an indefinite matrix that is so ill-conditioned that minres stalls, or when the error matters more than the residual. The system must be consistent.",
  reference: "Paige and Saunders (1973)",
  requires: { symmetric: true, consistent: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "2 vectors beside x and b; 4 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 4 : 2),
  options: {
    point: {
      type: "choice",
      choices: ["best", "lq", "cg"],
      default: "best",
      summary: "The iterate to report and return",
    },
  },
  iterate,
});
