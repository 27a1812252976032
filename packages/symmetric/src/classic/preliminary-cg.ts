import type { Iteration, MethodContext } from "@krylov/core";
import type { CgHooks } from "../shared/cg-hooks.js";
import { CurvatureWatch } from "../shared/curvature.js";

/** Nocedal and Wright's Algorithm 5.1: r is recomputed from x, and α and β come from their definitions. */
export function* preliminaryCg(
  context: MethodContext,
  { project, coefficients }: CgHooks,
): Iteration {
  const { space, A, M, b: r, x } = context;
  const [b, q, z] = [space.from(r), space.create(), M ? space.create() : r];
  let rho = M ? M.applyDot(r, z) : space.dot(r, r); // z = M⁻¹r, ρ = rᴴz
  const p = space.from(z);
  const watch = new CurvatureWatch(context);
  for (let beta = 0; ;) {
    const curvature = A.applyDot(p, q); // q = A·p, and pᴴq
    const failure = watch.check(rho, curvature, beta, p, q);
    if (failure) return failure;
    const alpha = space.dot(r, p) / curvature;
    coefficients?.alphas.push(alpha);
    coefficients?.betas.push(beta);
    const decrement = Math.abs(alpha * rho);
    space.axpy(x, alpha, p); // x ← x + α·p
    let squares = A.applyAdd(x, r, -1, 1, b, r); // r = b − A·x, and ‖r‖²
    if (project) squares = project(r) ** 2;
    rho = M ? M.applyDot(r, z) : squares; // z = M⁻¹r, ρ = rᴴz
    beta = -space.dot(z, q) / curvature;
    space.combine(p, 1, z, beta, p); // p ← z + β·p
    yield { residualNorm: Math.sqrt(squares), decrement };
    if (squares === 0) return undefined;
  }
}
