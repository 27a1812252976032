import type { Plugin } from "@krylov/core";
import { cg } from "./cg.js";
import { minres } from "./minres.js";
import { symmlq } from "./symmlq.js";

/** The solvers for symmetric systems, for a registry. */
export const symmetricPlugin: Plugin = { name: "@krylov/symmetric", entries: [cg, minres, symmlq] };
