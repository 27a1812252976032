import { defineFile } from "@krylov/core";
import type { FileEntry } from "@krylov/core";
import { layoutOption } from "../layout.js";
import { interpret } from "../table/matrix.js";
import { Table } from "../table/table.js";
import { joinLines } from "../text/lines.js";
import { csvOptions } from "./options.js";
import type { CsvOptions } from "./options.js";
import { readRecords } from "./records.js";
import { findShape } from "./shape.js";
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
  summary: "CSV or plain text: a table, a vector, row col value triplets, or a graph's edges",
  advice: "For spreadsheets and scripts. Matrix Market is never ambiguous.",
  supports: { complex: true },
  options: csvOptions,
  extensions: /* @__PURE__ */ Object.keys(DELIMITERS),
  detect: ({ bytes }) => bytes.length > 0 && !bytes.subarray(0, 4096).includes(0),
  read(source, options) {
    const parser = readRecords(source, options);
    return {
      push: (bytes) => parser.push(bytes),
      end() {
        const records = parser.end();
        const shape = findShape(source, records, options);
        return interpret(new Table(source, records.sheet, shape, options));
      },
    };
  },
  writeOptions: { layout: layoutOption, delimiter: { ...csvOptions.delimiter, default: "," } },
  write: (contents, options) => joinLines(csvLines(contents, options)),
});
