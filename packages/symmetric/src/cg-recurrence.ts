import type { Iteration, MethodContext, Vector } from "@krylov/core";
import { CurvatureWatch } from "./shared/curvature.js";

/** Step k of a CG run goes αₖ along zₖ + βₖ·pₖ₋₁. β is zero at the start, and after each restart. */
export interface CgCoefficients {
  readonly alphas: number[];
  readonly betas: number[];
}

/** The ways in which other methods vary the recurrence. */
export interface CgVariation {
  /** Forget the last direction, which gives steepest descent. */
  readonly steepest?: boolean;
  /** Nocedal and Wright's Algorithm 5.1: r is recomputed from x, and α and β come from their definitions. */
  readonly preliminary?: boolean;
  /** Removes the null space from a vector, and returns the norm of the rest. */
  readonly project?: (r: Vector) => number;
  /** Receives the coefficients. */
  readonly coefficients?: CgCoefficients;
}

/** Preconditioned CG in three passes a step. `context.b` is the residual throughout. */
export function* conjugateGradients(
  context: MethodContext,
  { steepest, preliminary, project, coefficients }: CgVariation = {},
): Iteration {
  const { space, A, M, b: r, x } = context;
  const b = preliminary ? space.from(r) : undefined;
  const z = M ? space.create() : r;
  const q = space.create();
  let rho = M ? M.applyDot(r, z) : space.dot(r, r);
  const p = space.from(z);
  const watch = new CurvatureWatch(context);

  try {
    for (let beta = 0; ;) {
      const curvature = A.applyDot(p, q);
      const failure = watch.check(rho, curvature, beta, p, q);
      if (failure) return failure;
      const alpha = (b ? space.dot(r, p) : rho) / curvature;
      if (b) space.axpy(x, alpha, p);
      let squares = b ? A.applyAdd(x, r, -1, 1, b, r) : space.combineDot(r, 1, r, -alpha, q, r);
      if (project) squares = project(r) ** 2;
      const rhoNext = M ? M.applyDot(r, z) : squares;
      coefficients?.alphas.push(alpha);
      coefficients?.betas.push(beta);
      beta = steepest ? 0 : b ? -space.dot(z, q) / curvature : rhoNext / rho;
      space.advance(x, b ? 0 : alpha, p, beta, z);
      yield { residualNorm: Math.sqrt(squares), decrement: Math.abs(alpha * rho) };
      if (squares === 0) return undefined;
      rho = rhoNext;
    }
  } finally {
    // chebyshev goes on after a few of these steps.
    space.release(p, q);
    if (M) space.release(z);
  }
}
