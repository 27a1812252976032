import { definePlugin } from "@krylov/core";
import { relaxedDescent } from "./relaxed-descent.js";
import type { RelaxedDescentOptions } from "./relaxed-descent.js";
import { rowSums } from "./row-sums.js";
import type { RowSumsOptions } from "./row-sums.js";

// This makes the names and their options known to the types of `solve`.
declare module "@krylov/core" {
  interface Solvers {
    relaxedDescent: RelaxedDescentOptions;
  }
  interface Preconditioners {
    rowSums: RowSumsOptions;
  }
}

export { relaxedDescent, rowSums };

export default definePlugin({ name: "krylov-plugin-template", entries: [relaxedDescent, rowSums] });
