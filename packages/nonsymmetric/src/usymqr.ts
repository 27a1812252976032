import { complex, defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { DirectUpdate } from "./shared/banded/direct-update.js";
import { EVERYWHERE } from "./shared/options.js";
import type { Projector } from "./shared/usym/projection.js";
import { usym, usymOptions } from "./shared/usym/usym.js";
import type { UsymOptions } from "./shared/usym/usym.js";

/** T = QR is the direct form with rotations. P is orthonormal, so its quasi-residual is the true one. */
const minimumResidual: Projector = (parts) => {
  const update = new DirectUpdate({ ...parts, factorization: "qr", window: 2 });
  let isFirst = true;
  return {
    push({ alpha, gamma, betaNext }, q) {
      const entries = isFirst ? [alpha] : [gamma, alpha];
      isFirst = false;
      const reduced = update.push(entries, betaNext, { vector: q, norm: 1 });
      return reduced && complex.abs(reduced.rest);
    },
    solution: (out) => parts.space.copy(out, parts.x),
    close: () => update.close(),
  };
};

/**
 * USYMQR, for any square A. Each step takes a product with A and one with Aᴴ, in fixed memory, and the
 * residual never rises. For a Hermitian A it is MINRES. It can solve Aᴴy = c in the same run.
 *
 * @example
 * const { x, details } = usymqr(A, b, { adjointRhs: c });
 */
export const usymqr: Solver<UsymOptions> = /* @__PURE__ */ defineSolver<UsymOptions>({
  name: "usymqr",
  summary: "Minimal residuals on the orthogonal tridiagonalization",
  advice:
    "It has no parameters and cannot stall, and suits nearly symmetric matrices and pairs of adjoint systems. Far from symmetry it is as slow as lsqr.",
  reference: "Saunders, Simon and Yip (1988)",
  requires: { adjoint: true },
  supports: EVERYWHERE,
  storage: "5 vectors beside x and b, or 10 with adjointRhs; 2 more with a preconditioner",
  vectors: ({ adjointRhs }, preconditioned) => (adjointRhs ? 10 : 5) + (preconditioned ? 2 : 0),
  options: usymOptions,
  hasOwnGoal: ({ adjointRhs }) => adjointRhs !== undefined,
  iterate: (context, options) => usym(context, options, minimumResidual),
});
