import type { Iteration, MethodContext } from "@krylov/core";
import { LanczosRecurrence } from "@krylov/processes/kit";
import { Rotations } from "../minres.js";
import { INCONSISTENT } from "./singular.js";

/** The constant of Bunch's and of Marcia's pivot rule, (√5 − 1)/2. */
export const KAPPA = 0.6180339887498949;

/**
 * Whether to take a₁ as a 1×1 pivot, and not the block [a₁ b₂; b₂ a₂]. b₃ couples that block to the
 * rest of the Lanczos matrix, whose norm so far is `norm`.
 */
export type PivotRule = (a1: number, b2: number, a2: number, b3: number, norm: number) => boolean;

/**
 * The CG iterates, through the factorization L·B·Lᵀ of the Lanczos matrix: Marcia, (8) to (14). A 2×2
 * pivot skips an iterate that would be huge, and counts as two steps. The process runs a step ahead.
 */
export function* blockLbl(
  { space, A, M, b, bNorm, x, details }: MethodContext,
  isSimple: PivotRule,
): Iteration {
  const lanczos = new LanczosRecurrence(space, A, M, b);
  const rotations = new Rotations(lanczos.next.beta);
  const step = (): void => {
    if (!lanczos.step() && lanczos.current.beta > 0) rotations.update(lanczos);
  };
  const c = space.create();
  space.scale(c, lanczos.next.scale, lanczos.next.z);
  // t is the right-hand side of the next block. The paper's vₖᵀb would pick up lost orthogonality.
  let t = lanczos.next.beta;
  let s = 0;
  let residualNorm = bNorm;
  details.blockPivots ??= 0;

  for (step(); t !== 0;) {
    if (rotations.qlp.isSingular) return INCONSISTENT;
    const a1 = lanczos.alpha - s;
    const b2 = lanczos.next.beta;
    step();
    if (lanczos.failure) return lanczos.failure;
    const { alpha: a2, current: v, next } = lanczos;
    const b3 = next.beta;

    if (isSimple(a1, b2, a2, b3, lanczos.norm)) {
      if (a1 === 0)
        return {
          status: "breakdown",
          message: "A pivot is zero, so the matrix is not definite. Try asifcg or minres.",
        };
      const mu = b2 / a1;
      space.advancePair(x, t / a1, 0, c, -mu, v.scale, v.z); // x ← x + (t/a₁)·c, then c ← v − μ·c
      [s, t] = [mu * b2, -mu * t];
      yield { residualNorm: (residualNorm = Math.abs(t) * v.length) };
    } else {
      yield { residualNorm };
      const determinant = a1 * a2 - b2 * b2;
      const [sigma1, sigma2] = [(a2 * t) / determinant, (-b2 * t) / determinant];
      const [nu, mu] = [(-b2 * b3) / determinant, (a1 * b3) / determinant];
      // x ← x + σ₁·c + σ₂·v, then c ← −ν·c − μ·v
      space.advancePair(x, sigma1, sigma2 * v.scale, c, -nu, -mu * v.scale, v.z);
      space.axpy(c, next.scale, next.z); // c ← c + v₊
      [s, t] = [mu * b3, -b3 * sigma2];
      details.blockPivots = (details.blockPivots as number) + 1;
      yield { residualNorm: (residualNorm = Math.abs(t) * next.length) };
      step();
    }
  }
  return lanczos.failure;
}

/** What the three pivot rules have in common as registry entries. */
export const blockLblTraits = {
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "2 vectors beside x and b; 4 with a preconditioner",
  vectors: (_: unknown, preconditioned: boolean): number => (preconditioned ? 4 : 2),
};
