import { resolveOptions } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import type { DenseMatrix } from "@krylov/dense";
import { GeneralizedLanczosRecurrence } from "./recurrence.js";
import { VectorPool } from "../shared/hessenberg.js";
import { Columns, runProcess, startOptions } from "../shared/call.js";
import type { ProcessOutcome, StartOptions } from "../shared/call.js";

/** k steps of the generalized Lanczos process: AᴴQₖ = Q·Tᴴ. */
export interface GeneralizedLanczosProcess extends ProcessOutcome {
  /** The vectors: k + 2 of them on a proper conic, k + 1 on a line, k if the space is invariant. */
  readonly q: DenseMatrix;
  /** The first k rows of the block tridiagonal QᴴAQ. */
  readonly t: DenseMatrix;
}

/**
 * Builds an orthonormal basis from powers of Aᴴ and one product with A, by short recurrences. A must be
 * normal with its eigenvalues on a conic, which is not checked. On an ellipse, rounding destroys the
 * orthogonality within a few dozen steps.
 *
 * @example
 * const { q, t } = generalizedLanczos(hyperbolaSpectrum(2000), 20);
 */
export function generalizedLanczos(
  A: MatrixLike,
  steps: number,
  options?: StartOptions,
): GeneralizedLanczosProcess {
  const name = "generalizedLanczos";
  const { start, seed } = resolveOptions(name, startOptions, options);
  const needs = { name, requires: { adjoint: true }, isSquare: true };
  return runProcess(A, steps, needs, (call) => {
    const space = call.A.domain;
    const first = call.direction(space, "start", start, seed);
    const recurrence = new GeneralizedLanczosRecurrence(
      space,
      call.A,
      first,
      new VectorPool(space),
    );
    let k = 0;
    for (; k < steps && recurrence.firstNeeded < Infinity; k++) {
      const row = recurrence.nextRow();
      row.entries.forEach((entry, j) => call.put(k, row.first + j, entry));
    }
    const basis = new Columns(space);
    for (const q of recurrence.basis) basis.add(q);
    const status = recurrence.firstNeeded < Infinity ? "complete" : "invariant";
    return {
      steps: k,
      status,
      q: basis.toMatrix(),
      t: call.projection(k, recurrence.basis.length),
    };
  });
}
