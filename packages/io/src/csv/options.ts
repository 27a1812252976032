import type { CsrData, OptionSpecs } from "@krylov/core";
import { layoutOption } from "../layout.js";
import type { FileLayout } from "../layout.js";

/** How to read CSV and plain text. Each option settles something that is otherwise told from the file. */
export interface CsvOptions {
  /** A table of all entries, or lines of `row col value`. */
  layout?: FileLayout;
  /** The index of the first row and column in triplets. */
  indexBase?: 0 | 1;
  /** The size of a matrix in triplets. The default is the largest index. */
  rows?: number;
  cols?: number;
  /** The character between cells; `" "` stands for any run of blanks. */
  delimiter?: string;
  decimal?: "." | ",";
  /** Whether the first row of cells names the columns. */
  header?: boolean;
}

export const csvOptions: OptionSpecs<CsvOptions> = {
  layout: layoutOption,
  indexBase: { type: "choice", summary: "The first index in triplets", choices: [0, 1] },
  rows: { type: "integer", summary: "The rows of a matrix in triplets", min: 0 },
  cols: { type: "integer", summary: "The columns of a matrix in triplets", min: 0 },
  delimiter: {
    type: "choice",
    summary: "The character between cells",
    choices: [",", ";", "\t", " ", "|"],
  },
  decimal: { type: "choice", summary: "The decimal mark", choices: [".", ","] },
  header: { type: "boolean", summary: "Whether the first row names the columns" },
};

/** The comment by which a written file states what its cells alone would leave open. */
export function describeLayout(layout: FileLayout, { rows, cols, field }: CsrData): string {
  const kind = layout === "dense" ? "dense" : "triplets from 1";
  return `# ${rows} x ${cols} ${kind}${field === "complex" ? " complex" : ""}`;
}

export function describesComplex(comment: string): boolean {
  return parseLayout(comment).layout !== undefined && /complex$/i.test(comment);
}

export function parseLayout(comment: string): CsvOptions {
  const [, rows, cols, kind] =
    /^# (\d{1,10}) x (\d{1,10}) (dense|triplets from 1)\b/i.exec(comment) ?? [];
  if (!kind) return {};
  const size = { rows: Number(rows), cols: Number(cols) };
  return kind.toLowerCase() === "dense"
    ? { ...size, layout: "dense" }
    : { ...size, layout: "triplets", indexBase: 1 };
}
