import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { EVERYWHERE, restartOption, sideStorage } from "./shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "./shared/preconditioning.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { descent, descentVectors } from "./shared/descent/descent.js";
import { Directions } from "./shared/descent/directions.js";

/** The options of {@link gcr}. */
export interface GcrOptions extends SideOptions {
  /** The steps in a cycle: k + 1 for the GCR(k) of the literature. The default is 30. */
  restart: number;
  /** Keep the newest direction at a restart. It counts as the first step of the next cycle. */
  keepDirection: boolean;
}

const oldDirections = ({ restart, keepDirection }: GcrOptions): number =>
  Math.max(restart - 1, Number(keepDirection));

/**
 * Generalized conjugate residuals, for an A whose Hermitian part is definite. It has the iterates of
 * `gmres`, keeps x and the residual at hand in every step, and allows a preconditioner on the right
 * that changes from step to step.
 *
 * @example
 * const { x } = gcr(A, b, { restart: 20, preconditioner: ilu(A) });
 */
export const gcr: Solver<GcrOptions> = /* @__PURE__ */ defineSolver<GcrOptions>({
  name: "gcr",
  summary: "Generalized conjugate residuals",
  advice:
    "For a matrix whose symmetric part is definite, or a preconditioner that varies. gmres has the same iterates in half the memory, and cannot break down.",
  reference: "Eisenstat, Elman and Schultz (1983)",
  requires: { definite: true },
  supports: EVERYWHERE,
  storage: `2·restart − 1 ${sideStorage(1)}`,
  vectors: (options, preconditioned) =>
    descentVectors(oldDirections(options)) + sideVectors(options, preconditioned, 1),
  options: {
    restart: restartOption(30),
    keepDirection: {
      type: "boolean",
      default: false,
      summary: "Keep the newest direction at a restart",
    },
    ...sideOptions,
  },
  iterate: onEitherSide((context, options) =>
    descent(context, new Directions(context, oldDirections(options)), options),
  ),
});
