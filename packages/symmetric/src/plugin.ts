import type { Plugin } from "@krylov/core";
import { cg } from "./cg.js";

declare module "@krylov/core" {
  interface Solvers {
    cg: object;
  }
}

/** The solvers for symmetric systems, for a registry. */
export const symmetricPlugin: Plugin = { name: "@krylov/symmetric", entries: [cg] };
