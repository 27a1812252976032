import { defineSolver } from "@krylov/core";
import type { Solver, Vector } from "@krylov/core";
import type { UnitVector } from "@krylov/processes/kit";
import { EVERYWHERE, restartOption, sideStorage, windowOption } from "../shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { descent, descentVectors } from "../shared/descent/descent.js";
import { Directions } from "../shared/descent/directions.js";

/** The options of {@link orthodir}. */
export interface OrthodirOptions extends SideOptions {
  /** The steps in a cycle. The default is 30. */
  restart: number;
  /** How many old directions are kept. All, unless stated: truncation is safe only for a Hermitian A. */
  window: number;
}

/** Each direction starts from the newest image, scaled to length 1 since they grow like powers of A. */
class ImageDirections extends Directions {
  protected override propose(r: Vector, q: Vector): { z: UnitVector; size: number } {
    return this.multiply(this.pairs.at(-1) ?? { vector: r, norm: 1 }, q);
  }
}

const oldDirections = ({ restart, window }: OrthodirOptions): number =>
  Math.min(restart - 1, window);

/**
 * Young and Jea's Orthodir. It has the iterates of `gcr`, and gets past a step of zero, so the
 * Hermitian part of A need not be definite.
 *
 * @example
 * const { x } = orthodir(A, b, { restart: 20 });
 */
export const orthodir: Solver<OrthodirOptions> = /* @__PURE__ */ defineSolver<OrthodirOptions>({
  name: "orthodir",
  summary: "Minimal residuals along Young and Jea's directions",
  advice: "Its directions lose accuracy, and with a window it can diverge. Use gmres.",
  reference: "Young and Jea (1980); Eisenstat, Elman and Schultz (1983), (5.1)",
  tier: "classic",
  supports: EVERYWHERE,
  storage: `2·min(window, restart − 1) + 1 ${sideStorage(1)}`,
  vectors: (options, preconditioned) =>
    descentVectors(oldDirections(options)) + sideVectors(options, preconditioned, 1),
  options: { restart: restartOption(30), window: windowOption(Infinity, 1), ...sideOptions },
  iterate: onEitherSide((context, options) =>
    descent(context, new ImageDirections(context, oldDirections(options)), options),
  ),
});
