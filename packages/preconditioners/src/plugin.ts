import type { Plugin } from "@krylov/core";
import { entries as factorization } from "./factorization/entries.js";
import { entries as fastPoisson } from "./fast-poisson/entries.js";
import { entries as multigrid } from "./multigrid/entries.js";
import { entries as normal } from "./normal/entries.js";
import { entries as splitting } from "./splitting/entries.js";

/** The preconditioners, for a registry. */
export const preconditionersPlugin: Plugin = {
  name: "@krylov/preconditioners",
  entries: [factorization, splitting, multigrid, fastPoisson, normal].flat(),
};
