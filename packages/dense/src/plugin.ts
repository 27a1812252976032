import { defineFormat } from "@krylov/core";
import type { Plugin } from "@krylov/core";
import { DenseMatrix } from "./dense-matrix.js";

/** The dense format, for a registry. */
export const densePlugin: Plugin = {
  name: "@krylov/dense",
  entries: [
    /* @__PURE__ */ defineFormat({
      name: "dense",
      summary: "Every entry, column after column",
      advice: "For a matrix in which about half of the entries or more are nonzero.",
      supports: { complex: true },
      storage: "8 bytes for each entry, zero or not",
      fromCsr: (entries) => DenseMatrix.fromCsr(entries),
    }),
  ],
};
