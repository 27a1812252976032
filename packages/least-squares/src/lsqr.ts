import { defineLeastSquares } from "@krylov/core";
import type { Iteration, LeastSquaresMethod, MethodContext } from "@krylov/core";
import { startGolubKahan } from "@krylov/processes/internal";
import { lsqrSteps } from "./lsqr-recurrence.js";

function iterate(context: MethodContext): Iteration {
  return lsqrSteps(context, startGolubKahan(context, { right: { inverse: context.M } }));
}

/** LSQR: conjugate gradients on the normal equations, through a bidiagonalization. */
export const lsqr: LeastSquaresMethod<object> = /* @__PURE__ */ defineLeastSquares({
  name: "lsqr",
  summary: "Least squares by Golub-Kahan bidiagonalization",
  reference: "Paige and Saunders (1982)",
  supports: { complex: true, preconditioner: true, distributed: true },
  errorNorm: "range",
  damping: "own",
  iterate,
});
