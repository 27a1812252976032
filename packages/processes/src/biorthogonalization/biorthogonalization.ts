import { complex, resolveOptions } from "@krylov/core";
import type { MatrixLike, OptionSpecs } from "@krylov/core";
import type { DenseMatrix } from "@krylov/dense";
import { collectColumns } from "../arnoldi/arnoldi.js";
import { BiorthogonalizationRecurrence } from "./recurrence.js";
import { Columns, runProcess, startOptions } from "../shared/call.js";
import type { ProcessOutcome, StartOptions } from "../shared/call.js";

/** The options of {@link lanczosBiorthogonalization}. */
export interface BiorthogonalizationOptions extends StartOptions {
  /** The direction of the first left vector. It is that of `start` unless stated. */
  shadow?: ArrayLike<number>;
}

const specs: OptionSpecs<BiorthogonalizationOptions> = {
  ...startOptions,
  shadow: { type: "vector", summary: "The direction of the first left vector" },
};

/** k steps of the two-sided Lanczos process: A·Vₖ = Vₖ₊₁·T and WᴴVₖ = I. */
export interface BiorthogonalizationProcess extends ProcessOutcome {
  /** The k + 1 right vectors, of length 1. The last is zero if the space is invariant. */
  readonly v: DenseMatrix;
  /** The k left vectors. */
  readonly w: DenseMatrix;
  /** The (k + 1)×k tridiagonal matrix. */
  readonly t: DenseMatrix;
}

/**
 * Builds biorthogonal bases of the Krylov spaces of A and Aᴴ by three-term recurrences. It neither
 * looks ahead nor restores biorthogonality, which rounding wears away.
 *
 * @example
 * const { v, w, t, status } = lanczosBiorthogonalization(A, 20, { start: b });
 */
export function lanczosBiorthogonalization(
  A: MatrixLike,
  steps: number,
  options?: BiorthogonalizationOptions,
): BiorthogonalizationProcess {
  const name = "lanczosBiorthogonalization";
  const { start, shadow, seed } = resolveOptions(name, specs, options);
  const needs = { name, requires: { adjoint: true }, isSquare: true };
  return runProcess(A, steps, needs, (call) => {
    const space = call.A.domain;
    const v = call.direction(space, "start", start, seed);
    const w = shadow ? call.direction(space, "shadow", shadow) : space.from(v);
    const recurrence = new BiorthogonalizationRecurrence(space, call.A, v, w);
    const [right, left] = [new Columns(space), new Columns(space)];
    right.add(v);
    const outcome = collectColumns(call, right, steps, () => {
      const column = recurrence.step();
      if (column) left.add(recurrence.w, complex.conj(recurrence.omega));
      return column;
    });
    const t = call.projection(outcome.steps + 1, outcome.steps);
    return { ...outcome, v: right.toMatrix(), w: left.toMatrix(), t };
  });
}
