import { defineFile } from "@krylov/core";
import type { FileEntry, FileStart } from "@krylov/core";
import { fieldOption } from "../layout.js";
import { symmetryOption } from "../symmetry.js";
import { joinLines, LINE_BREAK } from "../text/lines.js";
import { TYPE_LINE } from "./header.js";
import { readHarwellBoeing } from "./read.js";
import { harwellBoeingLines } from "./write.js";
import type { HarwellBoeingWriteOptions } from "./write.js";

/** The line counts before the type line: four in Rutherford-Boeing, five in Harwell-Boeing. */
function countsInHeader({ text }: FileStart): number {
  const lines = text
    .slice(0, 4096)
    .split(LINE_BREAK)
    .filter((line) => line.trim() !== "");
  const type = lines.slice(0, 3).findLastIndex((line) => TYPE_LINE.test(line));
  return type > 0 && /^[\d\s]+$/.test(lines[type - 1])
    ? lines[type - 1].trim().split(/\s+/).length
    : 0;
}

const shared = {
  supports: { complex: true },
  read: readHarwellBoeing,
  // SciPy does not expand a stored triangle, so the whole matrix is the safe default.
  writeOptions: { field: fieldOption, symmetry: /* @__PURE__ */ symmetryOption("general") },
};

export const harwellBoeing: FileEntry = /* @__PURE__ */ defineFile<
  object,
  HarwellBoeingWriteOptions
>({
  ...shared,
  name: "harwellBoeing",
  summary: "Harwell-Boeing fixed-width text, with right-hand sides",
  advice: "For Fortran codes, and to keep b in the same file as A. Element matrices are refused.",
  reference: "Duff, Grimes and Lewis, Users' guide for the Harwell-Boeing collection (1992)",
  extensions: [
    ".hb",
    ".rua",
    ".rsa",
    ".rra",
    ".rza",
    ".cua",
    ".csa",
    ".cha",
    ".cra",
    ".pua",
    ".psa",
    ".pra",
  ],
  detect: (start) => countsInHeader(start) > 4,
  write: (contents, options) => joinLines(harwellBoeingLines(contents, options, false)),
});

export const rutherfordBoeing: FileEntry = /* @__PURE__ */ defineFile<
  object,
  HarwellBoeingWriteOptions
>({
  ...shared,
  name: "rutherfordBoeing",
  summary: "Rutherford-Boeing fixed-width text",
  advice: "The successor of Harwell-Boeing, which the SuiteSparse collection offers.",
  reference: "Duff, Grimes and Lewis, The Rutherford-Boeing sparse matrix collection (1997)",
  extensions: [".rb"],
  detect: (start) => [3, 4].includes(countsInHeader(start)),
  write: (contents, options) => joinLines(harwellBoeingLines(contents, options, true)),
});
