import type { CsrData } from "@krylov/core";
import { KrylovError } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { byColumns, denseRow, inField } from "./layout.js";
import type { Parsed } from "./pipeline.js";
import { printable } from "./source.js";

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
}

const firstColumn = (A: CsrData): Float64Array => denseRow(byColumns(A), 0);

/** A and its right-hand sides get one field, so that they can go into a solver together. */
export function toMatrixFile({ A, B: sides, title, format }: Parsed): MatrixFile {
  const B = sides?.cols ? CsrMatrix.adopt(inField(sides, A.field)) : undefined;
  return {
    A: CsrMatrix.adopt(inField(A, B?.field ?? A.field)),
    b: B && firstColumn(B),
    B,
    title,
    format,
  };
}

/** The one column that a file stands for: its column, its row, or else its first right-hand side. */
export function vectorOf(
  { A, B }: Parsed,
  name: string,
): { values: Float64Array; field: CsrData["field"] } {
  if (B?.cols) return { values: firstColumn(B), field: B.field };
  if (A.cols === 1) return { values: firstColumn(A), field: A.field };
  if (A.rows === 1) return { values: denseRow(A, 0), field: A.field };
  const message = `${name}: expected a vector, found a ${A.rows}×${A.cols} matrix.`;
  throw new KrylovError("size-mismatch", printable(message), { file: name });
}
