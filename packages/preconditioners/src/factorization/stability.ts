import { Arena, VectorSpace } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { DEFAULT_SEED, findEntry, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { attachFactors } from "@krylov/kernels/triangular";
import type { TriangularFactors } from "@krylov/kernels/triangular";
import { PHASE } from "./on-pattern.js";

/** Sound incomplete factors exceed the bound by a few times, and unstable ones by hundreds. */
const EXCESS = 30;
const POWER_STEPS = 2;

/**
 * Whether Cholesky factors M of A + shift·D, for the diagonal D of A, are far from singular. Complete
 * ones have ‖√D·M⁻¹·√D‖ ≤ 1/shift. A shift that only just keeps the pivots positive can leave
 * incomplete ones far above that, although no single pivot is small.
 */
export function* isStable(A: CsrData, factors: TriangularFactors, shift: number): Work<boolean> {
  const width = widthOf(A.field);
  const roots = new Float64Array(width * A.rows);
  for (let i = 0; i < A.rows; i++) {
    const diagonal = A.values[width * findEntry(A, i, i)];
    if (diagonal > 0) roots[width * i] = roots[width * i + width - 1] = Math.sqrt(diagonal);
  }
  const arena = new Arena();
  try {
    yield { phase: PHASE, share: 0 };
    const space = new VectorSpace(arena, A.rows, A.field);
    const inverse = attachFactors(arena, factors);
    const [x, y] = [space.create(), space.create()];
    space.randomize(x, DEFAULT_SEED);
    for (let step = 0; step < POWER_STEPS; step++) {
      yield { phase: PHASE, share: step / POWER_STEPS };
      const size = space.norm(x);
      for (let k = 0; k < x.length; k++) x[k] *= roots[k] / size;
      inverse.apply(x, y);
      for (let k = 0; k < x.length; k++) x[k] = roots[k] * y[k];
    }
    return shift * space.norm(x) <= EXCESS;
  } finally {
    arena.dispose();
  }
}
