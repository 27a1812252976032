import { defineSolver, SpaceOperator } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import type { RedBlackOptions } from "@krylov/sparse";
import { conjugateGradients } from "../cg.js";
import {
  INDEFINITE,
  redBlackOptions,
  redBlackRequirements,
  redBlackSystem,
} from "./red-black-system.js";

function* iterate(context: MethodContext, options: RedBlackOptions): Iteration {
  const { red, black, S, C, inverseOfS, inverseOfT, rhs, expand } = redBlackSystem(
    context,
    options,
  );
  const [x1, u, v] = [red.create(), black.create(), black.create()];
  const product = {
    apply(p: Vector, out: Vector): void {
      C.adjoint.apply(p, u);
      inverseOfT.apply(u, v);
      S.apply(p, out);
      C.applyAdd(v, out, -1, 1, out); // out = S·p − C·T⁻¹Cᵀp
    },
  };
  const A = new SpaceOperator({
    domain: red,
    range: red,
    product,
    adjoint: () => product,
    tally: context.A.tally,
  });
  const solution = (out: Vector): void => expand(x1, out);
  const bNorm = red.norm(rhs);
  if (bNorm === 0) {
    solution(context.x);
    yield { residualNorm: 0 };
    return undefined;
  }

  const steps = conjugateGradients({
    ...context,
    space: red,
    A,
    M: inverseOfS,
    b: rhs,
    bNorm,
    x: x1,
  });
  let step = steps.next();
  for (; !step.done; step = steps.next()) yield { residualNorm: step.value.residualNorm, solution };
  solution(context.x);
  return step.value?.status === "indefinite-preconditioner" ? INDEFINITE : step.value;
}

/**
 * CG on the Schur complement of the red unknowns, preconditioned by their diagonal blocks. A step
 * costs about one product with A, and does the work of two steps of block Jacobi CG.
 *
 * @example
 * const { x } = reducedCg(poisson2d(50), b, { blockSize: 50 });
 */
export const reducedCg: Solver<RedBlackOptions> = /* @__PURE__ */ defineSolver({
  name: "reducedCg",
  summary: "CG on the red half of a red-black system",
  advice:
    "It needs a two-colourable matrix, and only halves the steps. Use cg with incompleteCholesky or amg.",
  reference: "Chandra (1978), Algorithms 7.1, 7.3 and 7.4",
  tier: "classic",
  requires: redBlackRequirements,
  storage: "10 vectors of about half length beside x and b, and a reordered copy of A",
  options: redBlackOptions,
  iterate,
});
