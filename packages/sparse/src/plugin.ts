import type { FormatDefinition, FormatEntry, Plugin } from "@krylov/core";
import { defineEntry } from "@krylov/core/internal";
import { toCsrMatrix } from "./convert.js";
import { CooMatrix } from "./coo-matrix.js";
import { CscMatrix } from "./csc-matrix.js";

/** Unlike other formats, these are multiplied by the kernels for compressed rows. */
function sparseFormat(definition: FormatDefinition): FormatEntry {
  return defineEntry("format", definition, { fromCsr: definition.fromCsr });
}

/** The sparse formats, for a registry. */
export const sparsePlugin: Plugin = {
  name: "@krylov/sparse",
  entries: [
    /* @__PURE__ */ sparseFormat({
      name: "csr",
      summary: "Compressed sparse rows",
      advice: "The format that solvers and preconditioners read without a conversion.",
      supports: { complex: true },
      storage: "12 bytes for each entry and 4 for each row",
      fromCsr: (entries) => toCsrMatrix(entries),
    }),
    /* @__PURE__ */ sparseFormat({
      name: "csc",
      summary: "Compressed sparse columns",
      advice: "For exchange with libraries that store columns.",
      supports: { complex: true },
      storage: "12 bytes for each entry and 4 for each column",
      fromCsr: (entries) => CscMatrix.fromMatrix(entries),
    }),
    /* @__PURE__ */ sparseFormat({
      name: "coo",
      summary: "A list of entries with their coordinates",
      advice: "For entries that come in any order, or whose values are edited in that order.",
      supports: { complex: true },
      storage: "16 bytes for each entry",
      fromCsr: (entries) => CooMatrix.fromMatrix(entries),
    }),
  ],
};
