import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import {
  EVERYWHERE,
  heuristicOptions,
  restartOption,
  sideStorage,
  windowOption,
} from "../shared/options.js";
import type { HeuristicOptions } from "../shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { storedGalerkin } from "./stored-galerkin.js";

/** The options of {@link iom}. */
export interface IomOptions extends SideOptions, HeuristicOptions {
  /** How many of the latest vectors a new one is made orthogonal to. The default is 9. */
  window: number;
  /** The steps in a cycle. The default is 100. */
  restart: number;
}

/**
 * The incomplete orthogonalization method: `fom` with orthogonalization against a window. It keeps the
 * whole basis, so with `restartOnStall` it can go back to the iterate from before the residual rose.
 *
 * @example
 * const { x } = iom(A, b, { window: 7, restartOnStall: true });
 */
export const iom: Solver<IomOptions> = /* @__PURE__ */ defineSolver<IomOptions>({
  name: "iom",
  summary: "Incomplete orthogonalization method",
  advice: "It stores every basis vector. diom has the same iterates in fixed memory.",
  reference: "Saad (1984), Algorithm 2",
  tier: "classic",
  supports: EVERYWHERE,
  storage: `restart + 1 ${sideStorage(2)}`,
  vectors: (options, preconditioned) =>
    options.restart + 1 + sideVectors(options, preconditioned, 2),
  options: {
    window: windowOption(9, 2),
    restart: restartOption(100),
    ...heuristicOptions,
    ...sideOptions,
  },
  iterate: onEitherSide((context, options) => storedGalerkin(context, options)),
});
