import type { LeastSquaresResult, MatrixLike } from "@krylov/core";
import type { Columns } from "@krylov/dense/internal";
import { cglsOptions, cglsSteps } from "../cgls.js";
import type { CglsOptions } from "../cgls.js";
import { solveInTurn } from "./seeding.js";
import type { ManyOptions, SeedMethod } from "./seeding.js";

const seed: SeedMethod<CglsOptions> = {
  name: "mcgls",
  summary: "CGLS for several right-hand sides",
  options: cglsOptions,
  iterate(context, options, waiting) {
    const { space, range } = context;
    return cglsSteps(context, options, (p, q, curvature) => {
      for (const { x, r } of waiting) {
        const { re, im } = range.inner(q, r);
        // x ← x + γ·p, with γ = qᴴr/‖q‖²
        space.axpy(x, { re: re / curvature, im: im / curvature }, p);
        range.axpy(r, { re: -re / curvature, im: -im / curvature }, q); // r ← r − γ·q
      }
    });
  },
};

/**
 * CGLS for several right-hand sides. Each direction of the system in hand also serves those still
 * waiting, so related right-hand sides need far fewer steps. It stores two vectors for each.
 *
 * @example
 * const [first, second] = mcgls(A, [b1, b2]);
 */
export function mcgls(
  A: MatrixLike,
  B: Columns,
  options?: ManyOptions & Partial<CglsOptions>,
): LeastSquaresResult[] {
  return solveInTurn(seed, A, B, options);
}
