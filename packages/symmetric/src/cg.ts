import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { preliminaryCg } from "./classic/preliminary-cg.js";
import type { CgCoefficients, CgHooks } from "./shared/cg-hooks.js";
import { CurvatureWatch } from "./shared/curvature.js";
import { nullBasis, outsideNullSpace, removeSpan } from "./shared/null-space.js";
import type { NullSpace } from "./shared/null-space.js";

/** The options of {@link cg}. */
export interface CgOptions {
  /** The null space of a semidefinite A. x is then the shortest least-squares solution. */
  nullSpace: NullSpace | undefined;
  /** Keep α and β in `details.coefficients`, for {@link cgConditionEstimate}. */
  coefficients: boolean;
  /** `"preliminary"` recomputes the residual in every step. It costs twice as much and converges later. */
  variant: "standard" | "preliminary";
}

/** Nocedal and Wright's Algorithm 5.3 with r = b − A·x, in three passes a step. It overwrites b with r. */
export function* conjugateGradients(
  context: MethodContext,
  { project, coefficients }: CgHooks = {},
): Iteration {
  const { space, A, M, b: r, x } = context;
  const z = M ? space.create() : r;
  const q = space.create();
  let rho = M ? M.applyDot(r, z) : space.dot(r, r); // z = M⁻¹r, ρ = rᴴz
  const p = space.from(z);
  const watch = new CurvatureWatch(context);
  try {
    for (let beta = 0; ;) {
      const curvature = A.applyDot(p, q); // q = A·p, and pᴴq
      const failure = watch.check(rho, curvature, beta, p, q);
      if (failure) return failure;
      const alpha = rho / curvature;
      coefficients?.alphas.push(alpha);
      coefficients?.betas.push(beta);
      let squares = space.combineDot(r, 1, r, -alpha, q, r); // r ← r − α·q, and ‖r‖²
      if (project) squares = project(r) ** 2;
      const rhoNext = M ? M.applyDot(r, z) : squares; // z = M⁻¹r, ρ₊ = rᴴz
      beta = rhoNext / rho;
      space.advance(x, alpha, p, beta, z); // x ← x + α·p, then p ← z + β·p
      // The step has lowered the squared error in the A-norm by α·ρ.
      yield { residualNorm: Math.sqrt(squares), decrement: Math.abs(alpha * rho) };
      if (squares === 0) return undefined;
      rho = rhoNext;
    }
  } finally {
    // chebyshev takes a few of these steps, and then needs the memory for its own.
    space.release(p, q);
    if (M) space.release(z);
  }
}

function iterate(context: MethodContext, options: CgOptions): Iteration {
  const { details } = context;
  if (options.coefficients) details.coefficients ??= { alphas: [], betas: [] };
  const coefficients = details.coefficients as CgCoefficients | undefined;
  const recurrence = options.variant === "preliminary" ? preliminaryCg : conjugateGradients;
  const run = (project?: (r: Vector) => number): Iteration =>
    recurrence(context, { coefficients, project });
  return options.nullSpace ? outsideNullSpace(context, options.nullSpace, run) : run();
}

/**
 * Conjugate gradients, for a Hermitian A that is positive or negative definite, or semidefinite. Each
 * step takes one product and minimizes the error in the A-norm.
 *
 * @example
 * const { x } = cg(A, b, { preconditioner: incompleteCholesky(A) });
 */
export const cg: Solver<CgOptions> = /* @__PURE__ */ defineSolver<CgOptions>({
  name: "cg",
  summary: "Conjugate gradients",
  advice: "The first choice for a symmetric definite matrix.",
  reference: "Hestenes and Stiefel (1952)",
  requires: { symmetric: true, definite: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "2 vectors beside x and b; 3 with a preconditioner; and a copy of nullSpace",
  vectors: ({ nullSpace, variant }, preconditioned) =>
    (preconditioned ? 3 : 2) +
    Number(variant === "preliminary") +
    (Array.isArray(nullSpace) && typeof nullSpace[0] !== "number"
      ? nullSpace.length
      : Number(!!nullSpace)),
  options: {
    nullSpace: {
      type: "vector",
      choices: ["constant"],
      summary: "A null vector of A, or a list of them",
    },
    coefficients: {
      type: "boolean",
      default: false,
      summary: "Keep α and β for cgConditionEstimate",
    },
    variant: {
      type: "choice",
      choices: ["standard", "preliminary"],
      default: "standard",
      summary: "Whether the residual is updated or recomputed",
    },
  },
  errorNorm: "energy",
  adjustStart(space, x0, { nullSpace }) {
    if (!nullSpace) return;
    const basis = nullBasis(space, nullSpace);
    removeSpan(space, basis, x0);
    space.release(...basis);
  },
  iterate,
});
