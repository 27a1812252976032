import { attachOperator, definePreconditioner, entriesOf } from "@krylov/core";
import type { PreconditionerFactory } from "@krylov/core";
import { findAsymmetry } from "@krylov/core/internal";
import { jacobi } from "../factorization/jacobi.js";
import { attachSteps } from "./steps.js";

/** The options of {@link neumann}. */
export interface NeumannOptions {
  /** The highest power in the series, which is also the products with A in one application. */
  degree: number;
}

/** What {@link neumann} did. */
export interface NeumannInfo {
  readonly degree: number;
  /** Zero diagonal entries, for which the largest entry of the row stands in. */
  readonly replacedPivots: number;
}

/**
 * A truncated Neumann series: M⁻¹ = (I + Q + … + Q^degree)·D⁻¹, with Q = I − D⁻¹A. For a definite A,
 * an even degree gives a definite M; an odd one does if the Jacobi iteration converges.
 *
 * @example
 * cg(A, b, { preconditioner: neumann(A) });
 */
export const neumann: PreconditionerFactory<NeumannOptions, NeumannInfo> =
  /* @__PURE__ */ definePreconditioner<NeumannOptions, NeumannInfo>({
    name: "neumann",
    summary: "A truncated Neumann series in the Jacobi matrix.",
    advice:
      "It saves steps but hardly any products, and needs a dominant diagonal. Prefer ssor or incompleteCholesky.",
    reference: "Chandra (1978), (7.3)",
    tier: "classic",
    requires: { entries: true },
    supports: { complex: true },
    storage: "a copy of A and 3 vectors",
    options: {
      degree: {
        type: "integer",
        min: 0,
        max: 1000,
        default: 1,
        summary: "The highest power in the series.",
      },
    },
    setUp(input, { degree }) {
      const entries = entriesOf(input, "neumann");
      const A = { ...entries, values: entries.values.slice() };
      const D = jacobi(input);
      return {
        info: { degree, replacedPivots: D.info.replacedPivots },
        hermitian: !findAsymmetry(A),
        attach(arena, adjoint) {
          const steps = new Array(degree + 1).fill(attachOperator(arena, D, adjoint));
          return attachSteps(arena, A, steps, adjoint);
        },
      };
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    neumann: NeumannOptions;
  }
}
