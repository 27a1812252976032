import { defineLeastSquares, KrylovError } from "@krylov/core";
import type {
  Iteration,
  LeastSquaresMethod,
  LeastSquaresOptions,
  MethodContext,
} from "@krylov/core";
import { startGolubKahan } from "@krylov/processes/internal";
import { JUST_UNDER, lslqOptions, lslqSteps } from "./shared/lslq-recurrence.js";
import type { LslqOptions } from "./shared/lslq-recurrence.js";

function iterate(context: MethodContext, options: LslqOptions & LeastSquaresOptions): Iteration {
  const { M, units, wantsError } = context;
  const sigmaEstimate = options.sigmaEstimate ?? (M ? 0 : JUST_UNDER * (options.damp ?? 0));
  if (M && wantsError && !sigmaEstimate) {
    const message = "With a preconditioner, lslq needs sigmaEstimate to report its error.";
    throw new KrylovError("invalid-option", message, { option: "sigmaEstimate" });
  }
  const process = startGolubKahan(context, { right: { inverse: M } });
  // The preconditioner is scaled along with A, so that their quotient keeps the caller's units.
  const matrix = M ? 1 : units.matrix;
  return lslqSteps(
    {
      ...options,
      ...context,
      sigmaEstimate,
      v: process.v,
      units: { solution: units.rhs / matrix, matrix },
      norm: M && "preconditioner",
    },
    process,
  );
}

/**
 * LSLQ: SYMMLQ on the normal equations, for A of any shape and rank. A step takes a product with A and
 * one with Aᴴ, and lowers ‖x − x*‖₂. Given `sigmaEstimate` or `damp` it bounds that error from above;
 * otherwise it estimates it. The result's `details` are {@link LslqFigures}.
 *
 * @example
 * const { x, errorEstimate } = lslq(A, b, { damp: 0.01, errorTolerance: 1e-8 });
 */
export const lslq: LeastSquaresMethod<LslqOptions> =
  /* @__PURE__ */ defineLeastSquares<LslqOptions>({
    name: "lslq",
    summary: "Least squares with bounds on the error in x",
    advice: "When the distance of x from the solution matters more than the residual.",
    reference: "Estrin, Orban and Saunders (2019); Paige and Saunders (1973)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "2 vectors beside x and b; 3 with a preconditioner",
    options: lslqOptions,
    vectors: (_, preconditioned) => (preconditioned ? 3 : 2),
    errorNorm: "euclidean",
    damping: "own",
    iterate,
  });
