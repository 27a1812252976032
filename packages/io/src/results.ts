import type { CsrData } from "@krylov/core";
import { KrylovError } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { byColumns, denseRow, inField } from "./layout.js";
import type { Parsed } from "./pipeline.js";
import { listNames, printable } from "./source.js";

/** Everything that was read from a file. */
export interface MatrixFile {
  readonly A: CsrMatrix;
  /** The first right-hand side, if the file has any. It is interleaved (re, im) if A is complex. */
  readonly b?: Float64Array;
  /** All the right-hand sides, one to a column. */
  readonly B?: CsrMatrix;
  /** As the file has it: escape it before it goes into a page. */
  readonly title?: string;
  /** The name of the format. */
  readonly format: string;
  /** The name of each column of A, if the file has a header. Like the title, they are the file's own text. */
  readonly columnNames?: readonly string[];
  /** The label of each row of A, if the file has them. */
  readonly rowLabels?: readonly string[];
  /** How the file was read: a phrase for each thing that was decided, such as "line 1 is the header". */
  readonly notes: readonly string[];
}

const firstColumn = (A: CsrData): Float64Array => denseRow(byColumns(A), 0);

/** A and its right-hand sides get one field, so that they can go into a solver together. */
export function toMatrixFile(parsed: Parsed): MatrixFile {
  const { A, B: sides, title, format, columnNames, rowLabels, notes = [] } = parsed;
  const B = sides?.cols ? CsrMatrix.adopt(inField(sides, A.field)) : undefined;
  return {
    A: CsrMatrix.adopt(inField(A, B?.field ?? A.field)),
    b: B && firstColumn(B),
    B,
    title,
    format,
    columnNames,
    rowLabels,
    notes,
  };
}

/** The one column that a file stands for: its column, its row, or else its first right-hand side. */
export function vectorOf(
  { A, B, columnNames }: Parsed,
  name: string,
): { values: Float64Array; field: CsrData["field"] } {
  if (B?.cols) return { values: firstColumn(B), field: B.field };
  if (A.cols === 1) return { values: firstColumn(A), field: A.field };
  if (A.rows === 1) return { values: denseRow(A, 0), field: A.field };
  const advice = columnNames
    ? ` Set the option "columns" to one of ${listNames(columnNames)}.`
    : "";
  const message = `${name}: expected a vector, found a ${A.rows}×${A.cols} matrix.${advice}`;
  throw new KrylovError("size-mismatch", printable(message), { file: name });
}
