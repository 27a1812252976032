import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { EVERYWHERE } from "../shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { descent } from "../shared/descent/descent.js";
import { Directions } from "../shared/descent/directions.js";

/**
 * The minimal residual iteration, for an A whose Hermitian part is definite. Each step takes one
 * product and minimizes ‖b − A·x‖₂ along the residual. It is not MINRES.
 *
 * @example
 * const { x } = minimalResidual(A, b, { preconditioner: ilu(A) });
 */
export const minimalResidual: Solver<SideOptions> = /* @__PURE__ */ defineSolver<SideOptions>({
  name: "minimalResidual",
  summary: "Minimal residual steps along the residual",
  advice: "It takes the least memory and is as slow as steepest descent. Use orthomin or gmres.",
  reference: "Eisenstat, Elman and Schultz (1983), (2.7)",
  tier: "classic",
  requires: { definite: true },
  supports: EVERYWHERE,
  storage: "1 vector beside x and b. A preconditioner adds 1, or 2 if split",
  vectors: (options, preconditioned) => 1 + sideVectors(options, preconditioned, 1),
  options: sideOptions,
  iterate: onEitherSide((context) => descent(context, new Directions(context, 0), { restart: 1 })),
});
