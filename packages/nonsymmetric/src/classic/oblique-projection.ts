import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { EVERYWHERE, restartOption, sideStorage, windowOption } from "../shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { storedGalerkin } from "./stored-galerkin.js";

/** The options of {@link obliqueProjection}. */
export interface ObliqueProjectionOptions extends SideOptions {
  /** The steps in a cycle. The default is 30. */
  restart: number;
  /** How many of the latest A·vᵢ a new vector is made orthogonal to. All, unless stated. */
  window: number;
}

/**
 * Saad's oblique projection, for an A whose Hermitian part is definite. Each basis vector is
 * orthogonal to A times the earlier ones. Without a window its residuals are those of `gmres`.
 *
 * @example
 * const { x } = obliqueProjection(A, b, { restart: 10, window: 4 });
 */
export const obliqueProjection: Solver<ObliqueProjectionOptions> =
  /* @__PURE__ */ defineSolver<ObliqueProjectionOptions>({
    name: "obliqueProjection",
    summary: "Oblique projection on a semiconjugate basis",
    advice:
      "It needs twice the memory of gmres for the same iterates, and can break down. Use gmres.",
    reference: "Eisenstat, Elman and Schultz (1983), (5.3)-(5.6)",
    tier: "classic",
    requires: { definite: true },
    supports: EVERYWHERE,
    storage: `restart + min(window, restart) + 1 ${sideStorage(2)}`,
    vectors: (options, preconditioned) =>
      options.restart +
      Math.min(options.window, options.restart) +
      1 +
      sideVectors(options, preconditioned, 2),
    options: { restart: restartOption(30), window: windowOption(Infinity, 1), ...sideOptions },
    iterate: onEitherSide((context, { restart, window }) =>
      storedGalerkin(context, { restart, window, basis: "semiconjugate" }),
    ),
  });
