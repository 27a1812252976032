import { definePreconditioner, entriesOf, KrylovError } from "@krylov/core";
import type { LinearOperator, PreconditionerFactory, PreconditionerSetup } from "@krylov/core";
import { checkVector, findEntry } from "@krylov/core/internal";
import { axesOf, fastPoissonOptions, refuse } from "./options.js";
import type { FastPoissonOptions } from "./options.js";
import { attachSeparable, factorSeparable, separableDiagonal } from "./separable.js";

/** What {@link fastPoisson} did. */
export interface FastPoissonInfo {
  readonly grid: readonly number[];
  /** No side fixes the value and κ = 0, so it applies the pseudoinverse of −Δ. */
  readonly singular: boolean;
}

/** Turns the diagonal of −Δ + κ, in place, into the S⁻¹ for which S(−Δ + κ)S matches `target`. */
function inverseScale(diagonal: Float64Array, target: (row: number) => number): Float64Array {
  for (let row = 0; row < diagonal.length; row++) {
    if (diagonal[row] === 0) continue;
    diagonal[row] = Math.sqrt(diagonal[row]) / Math.sqrt(Math.abs(target(row)));
    if (diagonal[row] < Infinity) continue;
    const message = `fastPoisson cannot scale to a diagonal whose entry ${row} is zero.`;
    throw new KrylovError("bad-pivot", message, { option: "scaling", row });
  }
  return diagonal;
}

function targetOf(A: LinearOperator, scaling: true | ArrayLike<number>): (row: number) => number {
  if (scaling !== true) {
    checkVector(scaling, "scaling", A.rows);
    return (row) => scaling[row];
  }
  const entries = entriesOf(A, "fastPoisson with scaling");
  return (row) => entries.values[findEntry(entries, row, row)] ?? 0;
}

/**
 * M = −Δ + κ on a rectangular grid of any size and dimension, solved exactly in O(n log n) by sine
 * and cosine transforms. Only the size of A is used, and its diagonal with `scaling: true`.
 *
 * @example
 * cg(A, b, { preconditioner: fastPoisson(A, { grid: [300, 200], scaling: true }) });
 */
export const fastPoisson: PreconditionerFactory<FastPoissonOptions, FastPoissonInfo> =
  /* @__PURE__ */ definePreconditioner<FastPoissonOptions, FastPoissonInfo>({
    name: "fastPoisson",
    summary: "An exact solve with the Laplacian of a rectangular grid.",
    advice:
      "For smooth coefficients on a rectangle or box; the steps do not grow with the grid. Scaling helps smooth coefficients and hurts where they jump.",
    reference: "Concus, Golub and O'Leary (1978), §5; Lewis and Rehm (1980), §3",
    requires: { symmetric: true, structure: "unknowns on a rectangular grid, in natural order" },
    storage: "one vector; two with scaling",
    options: fastPoissonOptions,
    setUp(input, options) {
      const { helmholtz, scaling } = options;
      const axes = axesOf(input.rows, options);
      const operator =
        factorSeparable(axes, helmholtz) ?? refuse("helmholtz", "keep −Δ + κ positive definite");
      const info = { grid: axes.map(({ points }) => points), singular: operator.singular };
      const refresh = (A: LinearOperator): PreconditionerSetup<FastPoissonInfo> => {
        const scale = scaling
          ? inverseScale(separableDiagonal(axes, helmholtz), targetOf(A, scaling))
          : undefined;
        const attach: PreconditionerSetup<FastPoissonInfo>["attach"] = (arena) =>
          attachSeparable(arena, operator, scale);
        return { info, hermitian: true, attach, refresh };
      };
      return refresh(input);
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    fastPoisson: FastPoissonOptions;
  }
}
