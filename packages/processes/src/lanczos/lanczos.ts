import { resolveOptions } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import type { DenseMatrix } from "@krylov/dense";
import { ResumableProcess, lanczosOptions } from "../stored/resumable.js";
import type { LanczosOptions, Layout, ProcessReport } from "../stored/resumable.js";

/** k steps of Lanczos's process: A·Vₖ = Vₖ·T + coupling·vₖ₊₁·eₖᵀ, with T real and tridiagonal. */
export interface LanczosProcess extends ProcessReport {
  /** The k + 1 vectors. The last is zero if the others fill the space. */
  readonly v: DenseMatrix;
}

const layout: Layout = {
  name: "lanczos",
  requires: { symmetric: true },
  isSquare: true,
  sides: (A) => [{ space: A.domain, operator: A }],
  lead: 0,
};

/**
 * Tridiagonalizes a Hermitian matrix, with partial reorthogonalization unless stated.
 *
 * @example
 * const process = lanczos(A, 30, { reorthogonalization: "full" });
 * const { alpha, beta, v } = process.extend(10);
 */
export function lanczos(A: MatrixLike, steps: number, options?: LanczosOptions): LanczosProcess {
  const settings = resolveOptions("lanczos", lanczosOptions, options);
  const kept = new ResumableProcess(layout, A, steps, settings);
  const snapshot = (): Omit<LanczosProcess, "extend"> => ({
    ...kept.report(),
    alpha: Float64Array.from(kept.state.diagonal, (entry) => kept.unit * entry),
    beta: kept.couplings(0, kept.steps - 1),
    v: kept.basis(0),
  });
  const process: LanczosProcess = {
    ...snapshot(),
    extend(more) {
      kept.extend(more);
      return Object.assign(process, snapshot());
    },
  };
  return process;
}
