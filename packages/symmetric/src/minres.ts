import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector, VectorSpace } from "@krylov/core";
import { givens, LanczosRecurrence } from "@krylov/processes/kit";
import type { LanczosVector } from "@krylov/processes/kit";
import { QlpFactor } from "./shared/qlp.js";
import { BestFit } from "./shared/singular.js";

/** The options of {@link minres}. */
export interface MinresOptions {
  /** `"cg"` reports and returns the CG point (7.1) wherever that exists. */
  point: "minres" | "cg";
}

/**
 * The reflections [c s; s −c] that make the Lanczos matrix triangular: Paige and Saunders (1973), §5
 * and §6. After step k the factor's new row is (ε, δ, γ), and γ̄ is γ before the newest reflection.
 */
export class Rotations {
  c = -1;
  s = 0;
  epsilon = 0;
  delta = 0;
  gammaBar = 0;
  gamma = 0;
  epsilonNext = 0;
  /** The norm of the MINRES residual, in the M⁻¹-norm. */
  phi: number;
  /** The length of the MINRES step. */
  tau = 0;
  /** ‖A·r‖/(‖A‖·‖r‖) for the MINRES residual of the step before. */
  gradient = 1;
  /** Not in the paper: it tells when the system is inconsistent. */
  readonly qlp = new QlpFactor();
  private deltaBar = 0;

  constructor(beta: number) {
    this.phi = beta;
  }

  /** Takes in the αₖ and βₖ₊₁ of the step that the process has just made. */
  update({ alpha, next: { beta }, norm }: LanczosRecurrence): void {
    // The last reflection acts on this row and the next.
    const { c, s, deltaBar } = this;
    this.epsilon = this.epsilonNext;
    this.delta = c * deltaBar + s * alpha;
    this.gammaBar = s * deltaBar - c * alpha;
    this.epsilonNext = s * beta;
    this.deltaBar = -c * beta;
    // A new one removes βₖ₊₁, and acts on the right-hand side.
    ({ c: this.c, s: this.s, r: this.gamma } = givens(this.gammaBar, beta));
    this.tau = this.c * this.phi;
    this.phi *= this.s;
    this.gradient = givens(this.gammaBar, this.deltaBar).r / norm;
    this.qlp.update(this.epsilon, this.delta, this.gamma, norm);
  }
}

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
  const fit = new BestFit(space, x);
  for (;;) {
    const failure = lanczos.step(); // βₖ₊₁·vₖ₊₁ = A·vₖ − αₖ·vₖ − βₖ·vₖ₋₁
    if (failure) return failure;
    const phiBefore = rotations.phi;
    rotations.update(lanczos);
    fit.offer(phiBefore, rotations.gradient);
    if (rotations.qlp.isSingular) return fit.restore();
    const { current: v, next } = lanczos;
    const { c, s, epsilon, delta, gamma, tau, phi } = rotations;
    // mₖ = (vₖ − δ·mₖ₋₁ − ε·mₖ₋₂)/γ, written over mₖ₋₂, then x ← x + τ·mₖ
    space.recur({
      direction: older,
      keep: -epsilon / gamma,
      add: [
        [v.scale / gamma, v.z],
        [-delta / gamma, m],
      ],
      x,
      step: tau,
    });
    [m, older] = [older, m];
    const residualNorm = r ? updateResidual(space, r, rotations, next) : phi;
    if (point === "cg" && c !== 0) {
      // The CG point is x + τ·(s/c)²·mₖ.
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
