import { defineLeastSquares } from "@krylov/core";
import type { Iteration, LeastSquaresMethod, MethodContext } from "@krylov/core";
import { givens, startGolubKahan } from "@krylov/processes/kit";

/** The scalars from which ‖r‖ follows (§3.2 of the paper). */
class ResidualNorm {
  private betaDoubleDot: number;
  private betaDot = 0;
  private rhoDot = 1;
  private tauTilde = 0;
  private thetaTilde = 0;
  private zeta = 0;
  private dampedSquares = 0;

  constructor(beta: number) {
    this.betaDoubleDot = beta;
  }

  /** Applies the rotations that remove λ and then β to the right-hand side. Returns β̂. */
  rotate(cHat: number, sHat: number, c: number, s: number): number {
    const betaAcute = cHat * this.betaDoubleDot;
    this.dampedSquares += (sHat * this.betaDoubleDot) ** 2;
    this.betaDoubleDot = -s * betaAcute;
    return c * betaAcute;
  }

  next(betaHat: number, thetaBar: number, rhoBar: number, zeta: number): number {
    const { c: cTilde, s: sTilde, r: rhoTilde } = givens(this.rhoDot, thetaBar);
    this.tauTilde = (this.zeta - this.thetaTilde * this.tauTilde) / rhoTilde;
    this.thetaTilde = sTilde * rhoBar;
    this.rhoDot = cTilde * rhoBar;
    this.betaDot = cTilde * betaHat - sTilde * this.betaDot;
    this.zeta = zeta;
    const tauDot = (zeta - this.thetaTilde * this.tauTilde) / this.rhoDot;
    return Math.sqrt(this.dampedSquares + (this.betaDot - tauDot) ** 2 + this.betaDoubleDot ** 2);
  }
}

function* iterate(context: MethodContext): Iteration {
  const { space, x, damp } = context;
  const process = startGolubKahan(context, { right: { inverse: context.M } });
  const residual = new ResidualNorm(process.beta);
  // Both directions are kept times the scale that v had when they were formed.
  const h = space.from(process.v);
  const hBar = space.from(h);
  let alphaBar = process.alpha;
  let zetaBar = process.alpha * process.beta;
  let [cBar, sBar] = [1, 0];
  /** The step along h̄ that x still lacks. It shares a pass with the next update of h̄. */
  let pending = 0;
  let hBarWeight = 0;
  // out = x + pending·h̄
  const solution = (out: Float64Array): void => space.combine(out, 1, x, pending, hBar);

  while (process.alpha > 0) {
    const scale = process.vScale;
    process.advance();
    if (process.failure) break;
    const { alpha, beta } = process;

    const { c: cHat, s: sHat, r: alphaHat } = givens(alphaBar, damp);
    if (alphaHat === 0) break;
    const { c, s, r: rho } = givens(alphaHat, beta);
    const betaHat = residual.rotate(cHat, sHat, c, s);
    const theta = s * alpha;
    alphaBar = c * alpha;

    const thetaBar = sBar * rho;
    const bar = givens(cBar * rho, theta);
    const rhoBar = bar.r;
    [cBar, sBar] = [bar.c, bar.s];
    const zeta = cBar * zetaBar;
    zetaBar *= -sBar;

    // x ← x + pending·h̄, then h̄ ← h − (θ̄·ρ/(ρ₋·ρ̄₋))·h̄
    space.advance(x, pending, hBar, -thetaBar * rho * scale * hBarWeight, h);
    space.combine(h, 1, process.v, (-theta / rho) * (process.vScale / scale), h); // h ← v − (θ/ρ)·h
    hBarWeight = 1 / (rho * rhoBar * scale);
    pending = zeta * hBarWeight;
    yield {
      residualNorm: residual.next(betaHat, thetaBar, rhoBar, zeta),
      // With a preconditioner ζ̄ is in the norm of M⁻¹. The newest vector has both norms, and gives their ratio.
      normalResidualNorm: alpha > 0 ? Math.abs(zetaBar) * (process.plainAlpha / alpha) : 0,
      solution,
    };
  }
  solution(x);
  return process.failure;
}

/**
 * LSMR: MINRES on the normal equations, through a bidiagonalization, for A of any shape and rank. A
 * step takes a product with A and one with Aᴴ, and minimizes ‖Aᴴr‖; ‖r‖ falls too.
 *
 * @example
 * const { x, normalResidualNorm } = lsmr(A, b, { damp: 0.1 });
 */
export const lsmr: LeastSquaresMethod<object> = /* @__PURE__ */ defineLeastSquares({
  name: "lsmr",
  summary: "Least squares with a steadily falling normal residual",
  advice: "For a fit with a loose tolerance: it passes the test on ‖Aᴴr‖ sooner than lsqr.",
  reference: "Fong and Saunders (2011)",
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "3 vectors beside x and b; 4 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 4 : 3),
  damping: "own",
  iterate,
});
