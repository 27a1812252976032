import { complex, defineSolver } from "@krylov/core";
import type { Complex, Scalar, Solver } from "@krylov/core";
import { ROUNDING } from "@krylov/processes/kit";
import { EVERYWHERE, pointOptions } from "./shared/options.js";
import type { PointOptions } from "./shared/options.js";
import { rotation, transformPair, weightedSum } from "./shared/row-operation.js";
import type { Projection, Projector } from "./shared/usym/projection.js";
import { usym, usymOptions } from "./shared/usym/usym.js";
import type { UsymOptions } from "./shared/usym/usym.js";

/** The options of {@link usymlq}. `point` is `"galerkin"` unless stated; the error of `"lq"` never rises. */
export interface UsymlqOptions extends UsymOptions, PointOptions {}

/** Below this share of ‖T‖, δ̄ is so small that the Galerkin point must prove itself the better one. */
const TINY_PIVOT = 1e-8;

/** T = LQ. x holds the LQ iterate, whose update needs qⱼ₊₁ and so waits for the next step. */
function lowerTriangular(
  { space, pool, x, beta: first }: Parameters<Projector>[0],
  galerkinPoint: boolean,
  target: number,
): Projection {
  const wBar = pool.take();
  let last = rotation(1, 0);
  let beforeLast = last;
  let [z1, z2]: Scalar[] = [0, 0];
  let offset: Complex | undefined;
  let norm: number | undefined;
  return {
    push({ alpha, beta, betaNext, gammaNext }, q) {
      const rhs = norm === undefined ? first : 0;
      if (norm === undefined) space.copy(wBar, q);
      else {
        // x ← x + z₁·(a·w̄ + b·q), with the entries of the last rotation
        space.combineThree(x, 1, x, complex.mul(z1, last.a), wBar, complex.mul(z1, last.b), q);
        space.combine(wBar, last.c, wBar, last.d, q); // w̄ ← c·w̄ + d·q
      }
      const row = [0, beta, alpha];
      transformPair(beforeLast, row, 0);
      transformPair(last, row, 1);
      const [epsilon, lambda, deltaBar] = row;
      const eta = complex.sub(rhs, weightedSum(lambda, z1, epsilon, z2));
      norm = Math.max(norm ?? 0, beta, complex.abs(alpha), betaNext, gammaNext);

      const lqNorm = Math.hypot(complex.abs(eta), betaNext * complex.abs(complex.mul(last.b, z1)));
      const zBar = complex.div(eta, deltaBar);
      const excess = complex.mul(betaNext, weightedSum(last.b, z1, last.d, zBar));
      const galerkinNorm = complex.abs(excess);
      const pivot = complex.abs(deltaBar) / norm;
      const exists = pivot > TINY_PIVOT || (pivot > ROUNDING && galerkinNorm < lqNorm);
      // When the process ends, the last update would have led to the Galerkin point.
      offset = exists && (galerkinPoint || betaNext <= ROUNDING * norm) ? zBar : undefined;
      let residualNorm = offset ? galerkinNorm : lqNorm;

      // The Galerkin residual can miss the target narrowly and then rise for many steps. The best point
      // on the line through both iterates costs nothing, and is taken if it ends the run.
      const slope = complex.mul(betaNext, last.d);
      const size = Math.hypot(complex.abs(deltaBar), complex.abs(slope));
      const least = galerkinNorm * (complex.abs(deltaBar) / size);
      if (galerkinPoint && offset && residualNorm > target && least <= target) {
        offset = complex.sub(
          zBar,
          complex.mul(complex.div(complex.conj(slope), size), complex.div(excess, size)),
        );
        residualNorm = least;
      }

      [beforeLast, last] = [last, rotation(deltaBar, gammaNext)];
      if (complex.re(last.pivot) <= ROUNDING * norm && norm < Infinity) return undefined;
      [z2, z1] = [z1, complex.div(eta, last.pivot)];
      return residualNorm;
    },
    // out = x + offset·w̄
    solution: (out) => (offset ? space.combine(out, 1, x, offset, wBar) : space.copy(out, x)),
    close: () => pool.give(wBar),
  };
}

/**
 * USYMLQ, for any square A. Each step takes a product with A and one with Aᴴ, in fixed memory. For a
 * Hermitian A it is SYMMLQ. It can solve Aᴴy = c in the same run.
 *
 * @example
 * const { x, details } = usymlq(A, b, { adjointRhs: c });
 */
export const usymlq: Solver<UsymlqOptions> = /* @__PURE__ */ defineSolver<UsymlqOptions>({
  name: "usymlq",
  summary: "Galerkin points on the orthogonal tridiagonalization",
  advice:
    "As usymqr, with one vector fewer, and with an error that never rises in place of a residual that never does. Far from symmetry it is slow.",
  reference: "Saunders, Simon and Yip (1988)",
  requires: { adjoint: true },
  supports: EVERYWHERE,
  storage: "4 vectors beside x and b, or 8 with adjointRhs; 2 more with a preconditioner",
  vectors: ({ adjointRhs }, preconditioned) => (adjointRhs ? 8 : 4) + (preconditioned ? 2 : 0),
  options: {
    ...usymOptions,
    ...pointOptions("galerkin"),
  },
  hasOwnGoal: ({ adjointRhs }) => adjointRhs !== undefined,
  iterate: (context, options) =>
    usym(context, options, (parts) =>
      lowerTriangular(parts, options.point === "galerkin", options.adjointRhs ? 0 : context.target),
    ),
});
