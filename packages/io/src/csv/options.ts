import type { CsrData, OptionSpecs } from "@krylov/core";
import type { FileLayout } from "../layout.js";

/** How to read a table of cells, from CSV or JSON. */
export interface TableOptions {
  /** A table of all entries, lines of `row col value`, or the edges `from to [weight]` of a graph. */
  layout?: FileLayout | "edges";
  /** The index of the first row and column in triplets or edges. */
  indexBase?: 0 | 1;
  /** The size of a matrix in triplets or edges. The default is the largest index. */
  rows?: number;
  cols?: number;
  /** Each edge or triplet also stands for its mirror. */
  symmetric?: boolean;
  /** The columns to read, in this order: by name, or by position from 1. A string parts them by commas. */
  columns?: string | readonly (string | number)[];
  /** The columns to leave out, given in the same way. */
  drop?: string | readonly (string | number)[];
  /** The name of the column that labels the rows; `true` for the first, and `false` for none. */
  labels?: string | boolean;
}

/** How to read CSV and plain text. Most options settle something that is otherwise told from the file. */
export interface CsvOptions extends TableOptions {
  /** The character between cells; `" "` stands for any run of blanks. */
  delimiter?: string;
  decimal?: "." | ",";
  /** Whether the first row of cells names the columns. */
  header?: boolean;
  /** The lines to pass over at the start. */
  skip?: number;
  /** The lines to pass over at the end, not counting empty ones and comments. */
  footer?: number;
}

export const tableOptions: OptionSpecs<TableOptions> = {
  layout: {
    type: "choice",
    summary: "Every entry in order, stored entries with their indices, or the edges of a graph",
    choices: ["dense", "triplets", "edges"],
  },
  indexBase: { type: "choice", summary: "The first index in triplets or edges", choices: [0, 1] },
  rows: { type: "integer", summary: "The rows of a matrix in triplets or edges", min: 0 },
  cols: { type: "integer", summary: "The columns of a matrix in triplets", min: 0 },
  symmetric: { type: "boolean", summary: "Each edge or triplet also stands for its mirror" },
  columns: { type: "names", summary: "The columns to read, by name or by position from 1" },
  drop: { type: "names", summary: "The columns to leave out" },
  labels: {
    type: "string",
    summary: "The name of the column that labels the rows; true is the first, and false none",
    choices: [true, false],
  },
};

export const csvOptions: OptionSpecs<CsvOptions> = {
  ...tableOptions,
  delimiter: {
    type: "choice",
    summary: "The character between cells",
    choices: [",", ";", "\t", " ", "|"],
  },
  decimal: { type: "choice", summary: "The decimal mark", choices: [".", ","] },
  header: { type: "boolean", summary: "Whether the first row names the columns" },
  skip: { type: "integer", summary: "The lines to pass over at the start", min: 0 },
  footer: {
    type: "integer",
    summary: "The rows to pass over at the end, such as one of totals",
    min: 0,
  },
};

/** The comment that gives the shape of a matrix. It is written only for one that has no cells. */
export function describeShape({ rows, cols, field }: CsrData): string {
  return `# ${rows} x ${cols} dense${field === "complex" ? " complex" : ""}`;
}

/** What the comments above a table state: our shape comment, or the heading of a SNAP or KONECT graph. */
export function statedOptions(
  comments: readonly string[],
): TableOptions & { complex?: boolean; nodes?: number } {
  for (const comment of comments) {
    const [, rows, cols, kind, complex] =
      /^# (\d{1,10}) x (\d{1,10}) (dense|triplets from 1)\b( complex$)?/i.exec(comment) ?? [];
    const shape = { rows: Number(rows), cols: Number(cols), complex: Boolean(complex) };
    if (kind?.toLowerCase() === "dense") return { ...shape, layout: "dense" };
    if (kind) return { ...shape, layout: "triplets", indexBase: 1 };
    const nodes = /\bnodes: ?(\d{1,10})\b.*\bedges: ?\d/i.exec(comment)?.[1];
    if (nodes) return { layout: "edges", nodes: Number(nodes) };
    const konect = /^% (a?sym) \w*(?:weighted|positive|signed)$/.exec(comment)?.[1];
    if (konect) return { layout: "edges", symmetric: konect === "sym" };
  }
  return {};
}
