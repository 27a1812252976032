import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { EVERYWHERE, restartOption, sideStorage } from "../shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { storedGalerkin } from "./stored-galerkin.js";

/** The options of {@link fom}. */
export interface FomOptions extends SideOptions {
  /** The steps in a cycle. The default is 50. */
  restart: number;
}

/**
 * The full orthogonalization method. Each step takes one product and makes the residual orthogonal to
 * the Krylov space. For a Hermitian A the iterates are those of conjugate gradients.
 *
 * @example
 * const { x } = fom(A, b, { restart: Infinity });
 */
export const fom: Solver<FomOptions> = /* @__PURE__ */ defineSolver<FomOptions>({
  name: "fom",
  summary: "Full orthogonalization method",
  advice: "Its residual has peaks where that of gmres is flat, and is never smaller. Use gmres.",
  reference: "Saad (1984), Algorithm 1",
  tier: "classic",
  supports: EVERYWHERE,
  storage: `restart + 1 ${sideStorage(2)}`,
  vectors: (options, preconditioned) =>
    options.restart + 1 + sideVectors(options, preconditioned, 2),
  options: { restart: restartOption(50), ...sideOptions },
  iterate: onEitherSide((context, { restart }) => storedGalerkin(context, { restart })),
});
