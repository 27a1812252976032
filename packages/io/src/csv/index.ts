import { defineFile } from "@krylov/core";
import type { FileEntry } from "@krylov/core";
import { layoutOption } from "../layout.js";
import { joinLines } from "../text/lines.js";
import { interpret } from "./interpret.js";
import { csvOptions } from "./options.js";
import type { CsvOptions } from "./options.js";
import { readRecords } from "./records.js";
import { Table } from "./table.js";
import { csvLines } from "./write.js";
import type { CsvWriteOptions } from "./write.js";

/** The delimiter that each ending of a path is written with. */
export const DELIMITERS: Readonly<Record<string, string>> = {
  ".csv": ",",
  ".tsv": "\t",
  ".txt": " ",
  ".dat": " ",
};

export const csv: FileEntry = /* @__PURE__ */ defineFile<CsvOptions, CsvWriteOptions>({
  name: "csv",
  summary: "CSV or plain text: a dense table, a vector, or row col value triplets",
  advice: "For spreadsheets and scripts. Matrix Market is faster and never ambiguous.",
  supports: { complex: true },
  options: csvOptions,
  extensions: /* @__PURE__ */ Object.keys(DELIMITERS),
  detect: ({ bytes }) => bytes.length > 0 && !bytes.subarray(0, 4096).includes(0),
  read(source, options) {
    const records = readRecords(source, options, new Table(source, options));
    return { push: (bytes) => records.push(bytes), end: () => interpret(source, records.end()) };
  },
  writeOptions: { layout: layoutOption, delimiter: { ...csvOptions.delimiter, default: "," } },
  write: (contents, options) => joinLines(csvLines(contents, options)),
});
