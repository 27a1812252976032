import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { ConjugateBasis, vectorList } from "./conjugate-basis.js";
import { CurvatureWatch } from "../shared/curvature.js";

/** The options of {@link conjugateDirections}. */
export interface ConjugateDirectionsOptions {
  /** A-conjugate directions, as from {@link conjugateGramSchmidt}. */
  directions: readonly ArrayLike<number>[] | undefined;
}

function* iterate(context: MethodContext, { directions }: ConjugateDirectionsOptions): Iteration {
  const { space, A, b: r, x } = context;
  const given = directions && vectorList(space, directions, "directions");
  const basis = new ConjugateBasis(space);
  const [p, Ap] = [space.create(), space.create()];
  const watch = new CurvatureWatch(context);

  for (let k = 0; k < (given?.length ?? space.dimension); k++) {
    space.copy(p, given?.[k] ?? r);
    const norm = basis.conjugate(p);
    if (norm === 0) continue;
    space.scale(p, 1 / norm, p);
    const curvature = A.applyDot(p, Ap); // Ap = A·p, and pᴴAp
    const failure = watch.check(1, curvature, 0, p, Ap);
    if (failure) return failure;
    if (!given) basis.add(p, Ap, curvature);
    // (5.7)
    const { re, im } = space.inner(p, r);
    space.axpy(x, { re: re / curvature, im: im / curvature }, p); // x ← x + α·p, with α = pᴴr/pᴴAp
    // r ← r − α·Ap, and ‖r‖
    yield { residualNorm: space.axpyNorm(r, { re: -re / curvature, im: -im / curvature }, Ap) };
  }
  const message =
    "The directions are used up. They must be conjugate and span the solution; cg finds its own.";
  return given && { status: "stagnation", curable: true, message };
}

/**
 * Exact line searches along conjugate directions, for a Hermitian definite A. Without `directions`, each
 * residual is made conjugate to all earlier directions, which is CG as it runs in exact arithmetic.
 *
 * @example
 * const { x } = conjugateDirections(A, b, { directions: conjugateGramSchmidt(A, vectors) });
 */
export const conjugateDirections: Solver<ConjugateDirectionsOptions> =
  /* @__PURE__ */ defineSolver<ConjugateDirectionsOptions>({
    name: "conjugateDirections",
    summary: "Line searches along given or stored conjugate directions",
    advice: "It stores every direction, and may need n of them. Use cg.",
    reference: "Nocedal and Wright (2006), (5.6) and (5.7)",
    tier: "classic",
    requires: { symmetric: true, definite: true },
    supports: { complex: true, distributed: true },
    storage:
      "2 vectors beside x and b, and a copy of the directions; without them, 2 more for each step",
    options: { directions: { type: "object", summary: "A list of A-conjugate vectors" } },
    iterate,
  });
