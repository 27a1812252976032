import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { EVERYWHERE, sideStorage, windowOption } from "./shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "./shared/preconditioning.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { descent, descentVectors } from "./shared/descent/descent.js";
import { Directions } from "./shared/descent/directions.js";

/** The options of {@link orthomin}. */
export interface OrthominOptions extends SideOptions {
  /** The k of Orthomin(k): how many old directions are kept. The default is 10. */
  window: number;
}

/**
 * Orthomin, for an A whose Hermitian part is definite: `gcr` with only the latest directions. Each step
 * takes one product, and the residual never rises.
 *
 * @example
 * const { x } = orthomin(A, b, { window: 5, preconditioner: ilu(A) });
 */
export const orthomin: Solver<OrthominOptions> = /* @__PURE__ */ defineSolver<OrthominOptions>({
  name: "orthomin",
  summary: "Truncated generalized conjugate residuals",
  advice:
    "Fixed memory without restarts, for a matrix whose symmetric part is definite. On others it can stall: use gmres.",
  reference: "Vinsome (1976); Eisenstat, Elman and Schultz (1983)",
  requires: { definite: true },
  supports: EVERYWHERE,
  storage: `2·window + 1 ${sideStorage(1)}`,
  vectors: (options, preconditioned) =>
    descentVectors(options.window) + sideVectors(options, preconditioned, 1),
  options: { window: windowOption(10, 0), ...sideOptions },
  iterate: onEitherSide((context, { window }) =>
    descent(context, new Directions(context, window), { window, restart: Infinity }),
  ),
});
