import { defineFile } from "@krylov/core";
import type { FileEntry } from "@krylov/core";
import { fieldOption, layoutOption } from "../layout.js";
import { symmetryOption } from "../symmetry.js";
import { joinLines } from "../text/lines.js";
import { BANNER } from "./header.js";
import { readMatrixMarket } from "./read.js";
import { matrixMarketLines } from "./write.js";
import type { MatrixMarketWriteOptions } from "./write.js";

export const matrixMarket: FileEntry = /* @__PURE__ */ defineFile<object, MatrixMarketWriteOptions>(
  {
    name: "matrixMarket",
    summary: "Matrix Market text, in every field, symmetry and layout",
    advice: "The format to exchange matrices in, and the fastest text to read.",
    reference: "Boisvert, Pozo and Remington, The Matrix Market exchange formats (1996)",
    supports: { complex: true },
    extensions: [".mtx", ".mm"],
    detect: ({ text }) => BANNER.test(text),
    read: (source) => readMatrixMarket(source),
    writeOptions: { layout: layoutOption, field: fieldOption, symmetry: symmetryOption("auto") },
    write: (contents, options) => joinLines(matrixMarketLines(contents, options)),
  },
);
