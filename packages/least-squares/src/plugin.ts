import type { Plugin } from "@krylov/core";
import { lsmr } from "./lsmr.js";
import { lsqr } from "./lsqr.js";

declare module "@krylov/core" {
  interface LeastSquaresMethods {
    lsqr: object;
    lsmr: object;
  }
}

/** The least-squares methods, for a registry. */
export const leastSquaresPlugin: Plugin = { name: "@krylov/least-squares", entries: [lsqr, lsmr] };
