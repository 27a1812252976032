// The matrices that gather the rotations of a QR iteration.
import { widthOf } from "@krylov/core/internal";
import { DenseMatrix } from "./dense-matrix.js";

/**
 * Which rows of a matrix of vectors to form: all, the last, those listed, or the product Z·(vectors)
 * for a real or complex Z. The cost is proportional to the number of rows.
 */
export type RowChoice = "all" | "last" | readonly number[] | DenseMatrix;

/** The chosen rows of the identity of order n. */
export function startRows(choice: RowChoice | undefined, n: number): DenseMatrix {
  if (choice instanceof DenseMatrix) return choice.clone();
  if (choice === "all") return DenseMatrix.identity(n);
  const rows = n === 0 ? [] : choice === "last" ? [n - 1] : (choice ?? []);
  const Z = DenseMatrix.zeros(rows.length, n);
  rows.forEach((row, i) => Z.set(i, row, 1));
  return Z;
}

/** Replaces the columns (x, y) numbered i and j by (c·x + s·y, c·y − s·x). */
export function rotateColumns(Z: DenseMatrix, i: number, j: number, c: number, s: number): void {
  const { values } = Z;
  const length = widthOf(Z.field) * Z.rows;
  for (let p = i * length, q = j * length, end = p + length; p < end; p++, q++) {
    const x = values[p];
    const y = values[q];
    values[p] = c * x + s * y;
    values[q] = c * y - s * x;
  }
}

/** Z with its first columns in the given order, each times its `sign`. */
export function reorder(
  Z: DenseMatrix,
  order: readonly number[],
  sign?: (j: number) => number,
): DenseMatrix {
  const sorted = Z.clone();
  const length = widthOf(Z.field) * Z.rows;
  order.forEach((from, to) => {
    const factor = sign?.(from) ?? 1;
    for (let k = 0; k < length; k++)
      sorted.values[to * length + k] = factor * Z.values[from * length + k];
  });
  return sorted;
}
