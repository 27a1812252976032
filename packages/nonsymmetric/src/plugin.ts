import type { Plugin } from "@krylov/core";
import { gmres } from "./stored/gmres.js";
import type { GmresOptions } from "./stored/gmres.js";
import { bicgstab } from "./two-sided/bicgstab.js";
import type { BicgstabOptions } from "./two-sided/bicgstab.js";

declare module "@krylov/core" {
  interface Solvers {
    gmres: GmresOptions;
    bicgstab: BicgstabOptions;
  }
}

/** The solvers for nonsymmetric systems, for a registry. */
export const nonsymmetricPlugin: Plugin = {
  name: "@krylov/nonsymmetric",
  entries: [gmres, bicgstab],
};
