import type { Plugin } from "@krylov/core";
import { nonlinearCg } from "./nonlinear-cg.js";
import type { NonlinearCgOptions } from "./nonlinear-cg.js";
import { nonlinearGcg } from "./nonlinear-gcg.js";
import type { NonlinearGcgOptions } from "./nonlinear-gcg.js";
import { blockSorNewton, blockSsorNewton, newtonBlockSsor } from "./classic/methods.js";
import type { NonlinearSweepOptions } from "./classic/options.js";

declare module "@krylov/core" {
  interface NonlinearMethods {
    nonlinearCg: NonlinearCgOptions;
    nonlinearGcg: NonlinearGcgOptions;
    blockSorNewton: NonlinearSweepOptions;
    blockSsorNewton: NonlinearSweepOptions;
    newtonBlockSsor: NonlinearSweepOptions;
  }
}

/** The nonlinear methods, for a registry. */
export const nonlinearPlugin: Plugin = {
  name: "@krylov/nonlinear",
  entries: [nonlinearCg, nonlinearGcg, blockSorNewton, blockSsorNewton, newtonBlockSsor],
};
