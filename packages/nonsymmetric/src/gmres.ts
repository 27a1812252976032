import { defineSolver, KrylovError } from "@krylov/core";
import type { Iteration, MethodContext, Solver } from "@krylov/core";
import { EVERYWHERE, restartOption } from "./shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "./shared/preconditioning.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { storedForm } from "./classic/stored-form.js";

/** The options of {@link gmres}. */
export interface GmresOptions extends SideOptions {
  /** The steps in a cycle. The default is 30. */
  restart: number;
  /** Allow a preconditioner that changes from step to step, such as an inner iteration. */
  flexible: boolean;
  /** When Gram-Schmidt is repeated: never, when orthogonality is being lost, or in every step. */
  reorthogonalization: "none" | "partial" | "full";
}

function iterate(context: MethodContext, options: GmresOptions): Iteration {
  if (options.flexible && options.side !== "right") {
    const message = 'A flexible preconditioner acts on the right: leave side at "right".';
    throw new KrylovError("invalid-option", message, { option: "side" });
  }
  const mayPair = options.reorthogonalization === "partial" && !options.flexible;
  return storedForm(context, { mayPair, point: "least-squares", ...options });
}

/**
 * Restarted GMRES, for any square A. Each step takes one product and minimizes ‖b − A·x‖₂ over the
 * Krylov space of its cycle. If it stagnates, raise `restart` or use a preconditioner.
 *
 * @example
 * const { x } = gmres(A, b, { preconditioner: ilu(A), restart: 50 });
 */
export const gmres: Solver<GmresOptions> = /* @__PURE__ */ defineSolver<GmresOptions>({
  name: "gmres",
  summary: "Restarted generalized minimal residual method",
  advice:
    "The first choice for a nonsymmetric matrix, best with ilu. The residual never rises, but short cycles can stall.",
  reference: "Saad and Schultz (1986); Saad (1993) for the flexible form",
  supports: EVERYWHERE,
  storage:
    "restart + 1 vectors beside x and b. A preconditioner adds 2 on the right, 1 on the left, 3 if split, and restart if flexible",
  vectors: (options, preconditioned) =>
    options.restart +
    1 +
    sideVectors(options, preconditioned, options.flexible ? options.restart : 2),
  options: {
    restart: /* @__PURE__ */ restartOption(30),
    ...sideOptions,
    flexible: {
      type: "boolean",
      default: false,
      summary: "Allow a preconditioner that changes from step to step",
    },
    reorthogonalization: {
      type: "choice",
      choices: ["none", "partial", "full"],
      default: "partial",
      summary: "Repeat Gram-Schmidt never, when orthogonality is being lost, or always",
    },
  },
  iterate: /* @__PURE__ */ onEitherSide(iterate),
});
