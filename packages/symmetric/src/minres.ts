import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector, VectorSpace } from "@krylov/core";
import { LanczosRecurrence } from "@krylov/processes/kit";
import type { LanczosVector } from "@krylov/processes/kit";
import { Rotations } from "./shared/rotations.js";
import { INCONSISTENT } from "./shared/singular.js";

/** The options of {@link minres}. */
export interface MinresOptions {
  /** `"cg"` reports and returns the CG point (7.1) wherever that exists. */
  point: "minres" | "cg";
}

/** An iterate with ‖A·r‖ below this share of ‖A‖·‖r‖ may be as near to least squares as rounding allows. */
const SMALL_GRADIENT = 1e-5;

/** rₖ = sₖ²·rₖ₋₁ − φₖ·cₖ·M·vₖ₊₁, and then ‖rₖ‖₂. */
export function updateResidual(
  space: VectorSpace,
  r: Vector,
  { c, s, phi }: Rotations,
  next: LanczosVector,
): number {
  return space.norm(r, space.combineDot(r, s * s, r, -phi * c * next.scale, next.q, r));
}

function* iterate({ space, A, M, b, x }: MethodContext, { point }: MinresOptions): Iteration {
  // φ is the M⁻¹-norm of the residual, so with a preconditioner the 2-norm takes a vector.
  const r = M && space.from(b);
  const lanczos = new LanczosRecurrence(space, A, M, b);
  const rotations = new Rotations(lanczos.next.beta);
  let m = space.create();
  let older = space.create();
  // A small ‖A·r‖ may mean a singular A or only an ill-conditioned one. By the time that is clear,
  // rounding has inflated x, so the best fit on the present plateau of the residual is kept.
  let fit: Vector | undefined;
  let [fitPhi, fitGradient] = [Infinity, Infinity];

  for (;;) {
    const failure = lanczos.step();
    if (failure) return failure;
    const phiBefore = rotations.phi;
    rotations.update(lanczos);
    const { gradient } = rotations;
    if (gradient <= SMALL_GRADIENT && (gradient < fitGradient / 2 || phiBefore < 0.99 * fitPhi)) {
      space.copy((fit ??= space.create()), x);
      [fitPhi, fitGradient] = [phiBefore, gradient];
    }
    if (rotations.isSingular) {
      space.copy(x, fit ?? x);
      return INCONSISTENT;
    }

    const { current: v, next } = lanczos;
    const { c, s, epsilon, delta, gamma, tau, phi } = rotations;
    space.recur(older, v.scale / gamma, v.z, -delta / gamma, m, -epsilon / gamma, x, tau);
    [m, older] = [older, m];
    const residualNorm = r ? updateResidual(space, r, rotations, next) : phi;
    if (point === "cg" && c !== 0) {
      const solution = (out: Vector): void => space.combine(out, 1, x, tau * (s / c) ** 2, m);
      yield { residualNorm: (phi / Math.abs(c)) * next.length, solution };
    } else yield { residualNorm };
    if (next.beta === 0) return undefined;
  }
}

/**
 * MINRES, for any Hermitian A. Each step takes one product and minimizes the residual over the Krylov
 * space; with a preconditioner, which must be definite, in the M⁻¹-norm. On an inconsistent system it
 * ends at a least-squares solution, though not the shortest.
 *
 * @example
 * const { x } = minres(A, b, { shift: 2.5 });
 */
export const minres: Solver<MinresOptions> = /* @__PURE__ */ defineSolver({
  name: "minres",
  summary: "The minimum residual method",
  advice:
    "The first choice for a symmetric matrix that is indefinite, or may be. The residual never rises.",
  reference: "Paige and Saunders (1973)",
  requires: { symmetric: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "3 vectors beside x and b; 6 with a preconditioner; one more if A is nearly singular",
  vectors: (_, preconditioned) => (preconditioned ? 7 : 4),
  options: {
    point: {
      type: "choice",
      choices: ["minres", "cg"],
      default: "minres",
      summary: "The iterate to report and return",
    },
  },
  iterate,
});
