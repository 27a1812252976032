import { defineSolver } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { INCONSISTENT } from "./shared/singular.js";

const STALLED: Ending = {
  status: "breakdown",
  message: "A step has length zero, so the matrix is not definite. Try minres.",
};

/**
 * Whether the recurrences have only rounding left, given rᴴz at the start and now. z has a recurrence
 * of its own, so by then it is no longer M⁻¹r, and rᴴz may have either sign.
 *
 * @param scratch Overwritten if M has to be asked whether the sign is its own.
 */
export function isSpent(
  { M, b: r }: MethodContext,
  start: number,
  rz: number,
  scratch: Vector,
): boolean {
  if (!M) return rz === 0;
  const share = rz / start;
  // The product recomputes rᴴM⁻¹r from r itself.
  return share <= 1e-26 && (share > 0 || M.applyDot(r, scratch) / start >= 0);
}

function* iterate(context: MethodContext): Iteration {
  const { space, A, M, b: r, x } = context;
  const z = M ? space.create() : r;
  let rz = M ? M.applyDot(r, z) : space.dot(r, r); // z = M⁻¹r, and rᴴz
  const [start, sign] = [rz, Math.sign(rz)];
  const p = space.from(z);
  const Az = space.create();
  let rho = A.applyDot(z, Az); // Az = A·z, ρ = zᴴAz
  const Ap = space.from(Az);
  const q = M ? space.create() : Ap;
  let d = M ? M.applyDot(Ap, q) : space.dot(Ap, Ap); // q = M⁻¹Ap, d = (Ap)ᴴq
  let norm = 0;

  for (;;) {
    if (!Number.isFinite(rho + d)) return { status: "non-finite" };
    if (!(sign * rz > 0) || sign * d < 0) return { status: "indefinite-preconditioner" };
    // ρ = zᴴAz also vanishes in an indefinite matrix, but only in a singular one does A·p.
    const gain = Math.sqrt(d / rz);
    norm = Math.max(norm, gain);
    if (gain === 0 || Math.abs(rho / rz) <= 8 * Number.EPSILON * norm)
      return gain <= 1e-5 * norm ? INCONSISTENT : STALLED;

    const alpha = rho / d;
    const squares = space.combineDot(r, 1, r, -alpha, Ap, r); // r ← r − α·Ap, and ‖r‖²
    rz = M ? space.combineDot(z, 1, z, -alpha, q, r) : squares; // z ← z − α·q, and rᴴz
    const rhoNext = A.applyDot(z, Az); // Az = A·z, ρ₊ = zᴴAz
    const beta = rhoNext / rho;
    space.advance(x, alpha, p, beta, z); // x ← x + α·p, then p ← z + β·p
    yield { residualNorm: Math.sqrt(squares) };
    if (isSpent(context, start, rz, q)) return undefined;

    if (M) space.combine(Ap, 1, Az, beta, Ap); // Ap ← Az + β·Ap
    // q = M⁻¹Ap and d = (Ap)ᴴq. Without M, the update of Ap shares this pass.
    d = M ? M.applyDot(Ap, q) : space.combineDot(Ap, 1, Az, beta, Ap, Ap);
    rho = rhoNext;
  }
}

/**
 * Conjugate residuals, for a Hermitian definite A. Each step takes one product and minimizes the residual,
 * with a preconditioner in the M⁻¹-norm. These are the iterates of MINRES.
 *
 * @example
 * const { x } = cr(A, b, { rtol: 1e-3 });
 */
export const cr: Solver<object> = /* @__PURE__ */ defineSolver({
  name: "cr",
  summary: "Conjugate residuals",
  advice:
    "For a definite matrix when the run stops early: its residual never rises, as that of cg does.",
  reference: "Chandra (1978), Algorithms 4.3 and 5.3",
  requires: { symmetric: true, definite: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "3 vectors beside x and b; 5 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 5 : 3),
  iterate,
});
