import type { Ending, MethodContext, Step } from "@krylov/core";

/** ‖Aᴴr‖ ≤ this·‖A‖·‖r‖ for LSQR's residual r shows that no x can make the residual vanish. */
const ORTHOGONAL = 1e-13;

const INCONSISTENT: Ending = {
  status: "inconsistent",
  message: "b is not in the range of A, so the system has no solution. Use lsqr for the best fit.",
};

/** What `cgne` and `craig` share: their reports, and the watch for a system without a solution. */
export class LeastNormWatch {
  private readonly context: MethodContext;
  /** Σ 1/‖rⱼ‖², which is 1/‖r‖² for the residual that LSQR would have by now. */
  private inverseSquares = 0;
  private first = 0;
  private largest = 0;
  private solutionSquares = 0;

  constructor(context: MethodContext) {
    this.context = context;
  }

  /**
   * Why the next step must not be taken, if that is so. On an inconsistent system the iterates run
   * away, and α need never vanish; but the same scalars tell when LSQR would have found its fit.
   *
   * @param residual The norm of r, under the preconditioner.
   * @param alpha ‖p‖ over that.
   */
  obstacle(residual: number, alpha: number): Ending | undefined {
    const { damp, restarts } = this.context;
    if (!Number.isFinite(residual + alpha)) return { status: "non-finite" };
    this.first ||= residual;
    this.largest = Math.max(this.largest, alpha);
    this.inverseSquares += 1 / residual ** 2;
    const fit = 1 / Math.sqrt(this.inverseSquares);
    if (damp !== 0) return undefined;
    // What is left of a consistent b is rounding, which lies outside the range too.
    const isRounding = fit <= ORTHOGONAL * this.first;
    if (isRounding && (residual > 30 * fit || alpha < 1e-3 * this.largest))
      return { status: "stagnation", curable: true };
    if (alpha * fit > ORTHOGONAL * this.largest * residual) return undefined;
    return restarts > 0 || isRounding ? { status: "stagnation" } : INCONSISTENT;
  }

  /**
   * With damping the system is [A λI]·[x; s] = b, whose shortest solution has the damped x. Its
   * residual ρ gives those of the fit: ‖r‖² = λ²‖[x; s]‖² + ‖ρ‖², and a normal residual Aᴴρ.
   */
  report(residualNorm: number, decrement: number): Step {
    const { damp, M, matrixNorm, space } = this.context;
    if (damp === 0) return { residualNorm, decrement };
    this.solutionSquares += decrement;
    const size = M ? matrixNorm / Math.sqrt(space.dimension) : this.largest;
    return {
      residualNorm: Math.sqrt(damp ** 2 * this.solutionSquares + residualNorm ** 2),
      normalResidualNorm: Math.min(size, matrixNorm) * residualNorm,
      decrement,
    };
  }
}
