import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { conjugateGradients } from "./cg-recurrence.js";
import type { CgCoefficients } from "./cg-recurrence.js";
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

function iterate(context: MethodContext, options: CgOptions): Iteration {
  const { details } = context;
  if (options.coefficients) details.coefficients ??= { alphas: [], betas: [] };
  const run = (project?: (r: Vector) => number): Iteration =>
    conjugateGradients(context, {
      preliminary: options.variant === "preliminary",
      coefficients: details.coefficients as CgCoefficients | undefined,
      project,
    });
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
