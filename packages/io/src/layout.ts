import { KrylovError } from "@krylov/core";
import type { CsrData, Field, OptionSpec } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { CsrMatrix, transpose } from "@krylov/sparse";
import { MOST_COUNT } from "./source.js";

/** Every entry in order, or the stored entries with their indices. */
export type FileLayout = "dense" | "triplets";

export const layoutOption: OptionSpec = {
  type: "choice",
  summary: "Every entry in order, or stored entries with their indices",
  choices: ["dense", "triplets"],
};

/** The compressed columns of A, in new arrays. */
export function byColumns(A: CsrData): CsrData {
  return transpose(CsrMatrix.adopt(A));
}

/** A row with its zeros, in a field that may be wider than A's. */
export function denseRow(A: CsrData, row: number, field: Field = A.field): Float64Array {
  const [width, stride] = [widthOf(A.field), widthOf(field)];
  const out = new Float64Array(stride * A.cols);
  for (let k = A.rowPointers[row]; k < A.rowPointers[row + 1]; k++) {
    for (let c = 0; c < width; c++) out[stride * A.columnIndices[k] + c] = A.values[width * k + c];
  }
  return out;
}

/** Refuses to spell out the zeros of a huge sparse matrix, which would fill the disk. */
export function checkDenseSize({ rows, cols }: CsrData): void {
  if (rows * cols <= MOST_COUNT) return;
  const message = `A ${rows}×${cols} matrix is too large to write with all its zeros. Choose a sparse format or layout.`;
  throw new KrylovError("limit-exceeded", message, { option: "layout" });
}

/** A vector as a matrix of one column. */
export function columnOf(values: Float64Array, field: Field): CsrData {
  const rows = values.length / widthOf(field);
  const rowPointers = Int32Array.from({ length: rows + 1 }, (_, row) => row);
  return { rows, cols: 1, field, rowPointers, columnIndices: new Int32Array(rows), values };
}

/** The same matrix in a field that may be wider. */
export function inField(A: CsrData, field: Field): CsrData {
  if (A.field === field || field === "real") return A;
  const values = new Float64Array(2 * A.values.length);
  A.values.forEach((value, k) => (values[2 * k] = value));
  return { ...A, field, values };
}

/** The numbers that a file of this field stores for each entry of A. Nothing may be lost but by `"pattern"`. */
export function valueCountFor(A: CsrData, field: string): number {
  if (field === "pattern") return 0;
  if (field === "complex") return 2;
  if (A.field === "real" && (field === "real" || A.values.every(Number.isSafeInteger))) return 1;
  const message = `The matrix has entries that are not ${field}.`;
  throw new KrylovError("invalid-option", message, { option: "field" });
}

/** The kind of number that a file stores. */
export type FileField = Field | "integer" | "pattern";

export const fieldOption: OptionSpec = {
  type: "choice",
  summary: "The kind of number to store; by default the matrix's own",
  choices: ["real", "complex", "integer", "pattern"],
};
