import { resolveOptions } from "@krylov/core";
import type { MatrixLike, OptionSpecs } from "@krylov/core";
import type { DenseMatrix } from "@krylov/dense";
import { TridiagonalizationRecurrence } from "./recurrence.js";
import { Columns, runProcess, startOptions } from "../shared/call.js";
import type { ProcessOutcome, StartOptions } from "../shared/call.js";

/** The options of {@link orthogonalTridiagonalization}. `start` is the direction of p₁. */
export interface TridiagonalizationOptions extends StartOptions {
  /** The direction of q₁. Unless stated it is that of p₁, or random if A is not square. */
  rightStart?: ArrayLike<number>;
}

const specs: OptionSpecs<TridiagonalizationOptions> = {
  ...startOptions,
  rightStart: { type: "vector", summary: "The direction of the first right vector" },
};

/** k steps of the orthogonal tridiagonalization: A·Qₖ = Pₖ₊₁·T, and PₖᴴA·Qₖ is the top of T. */
export interface TridiagonalizationProcess extends ProcessOutcome {
  /** The k + 1 left vectors. The last is zero if A·Qₖ lies in the span of the others. */
  readonly p: DenseMatrix;
  /** The k right vectors. */
  readonly q: DenseMatrix;
  /** The (k + 1)×k tridiagonal matrix. Its entries beside the diagonal are real and not negative. */
  readonly t: DenseMatrix;
}

/**
 * Reduces an A of any shape to tridiagonal form with two orthonormal bases, by three-term recurrences.
 * The singular values of T approach those of A. If an entry above the diagonal vanishes, T goes on as
 * a lower bidiagonal matrix. Orthogonality is not restored when rounding wears it away.
 *
 * @example
 * const { p, q, t } = orthogonalTridiagonalization(A, 100, { start: b });
 */
export function orthogonalTridiagonalization(
  A: MatrixLike,
  steps: number,
  options?: TridiagonalizationOptions,
): TridiagonalizationProcess {
  const name = "orthogonalTridiagonalization";
  const { start, rightStart, seed = 0 } = resolveOptions(name, specs, options);
  const needs = { name, requires: { adjoint: true }, isSquare: false };
  return runProcess(A, steps, needs, (call) => {
    const { domain, range } = call.A;
    const p = call.direction(range, "start", start, seed);
    const isShared = !rightStart && domain.dimension === range.dimension;
    const q = isShared
      ? domain.from(p)
      : call.direction(domain, "rightStart", rightStart, seed + 1);
    const recurrence = new TridiagonalizationRecurrence(domain, range, call.A, p, q);
    const [left, right] = [new Columns(range), new Columns(domain)];
    left.add(p);

    let k = 0;
    let isInvariant = false;
    while (k < steps && !isInvariant) {
      const T = recurrence.step();
      isInvariant = T?.leftEnded ?? true;
      if (!T) break;
      if (k > 0) call.put(k - 1, k, T.gamma);
      call.put(k, k, T.alpha);
      const below = isInvariant ? 0 : T.betaNext;
      call.put(k + 1, k++, below);
      left.add(recurrence.next, below);
      right.add(T.q);
    }
    const status = isInvariant ? "invariant" : "complete";
    return {
      steps: k,
      status,
      p: left.toMatrix(),
      q: right.toMatrix(),
      t: call.projection(k + 1, k),
    };
  });
}
