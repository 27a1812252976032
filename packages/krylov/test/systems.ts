// Matrices and measures that the tests of solve share.
import { addMatrices, createRandom, diagonalMatrix, scaleColumns, scaleRows } from "krylov";
import { ones, product } from "../../../test/support/plain.js";

export const lengthOf = (A) => (A.field === "complex" ? 2 : 1) * A.rows;
export const draw = (A, seed = 1) => new Float64Array(lengthOf(A)).map(createRandom(seed).normal);
export const shifted = (A, shift) => addMatrices(A, diagonalMatrix(ones(A.rows)), -shift);
export const scaled = (rows, A, columns) => scaleColumns(scaleRows(A, rows), columns);
export const plansOf = ({ attempts }) =>
  attempts.map((plan) => `${plan.method} ${plan.preconditioner}`);
/** A with the diagonal that makes its rows sum to zero. */
export const floating = (A) => addMatrices(A, diagonalMatrix(product(A, ones(A.rows))), -1);

/** A copy of a real A with the entries change(value, row, column). */
export function mapped(A, change) {
  const B = A.clone();
  for (let i = 0; i < B.rows; i++)
    for (let k = B.rowPointers[i]; k < B.rowPointers[i + 1]; k++)
      B.values[k] = change(B.values[k], i, B.columnIndices[k]);
  return B;
}

/** A with its entries above the diagonal smaller and those below larger, as a wind would make them. */
export const skewed = (A) => mapped(A, (value, i, j) => value * (1 + 0.2 * Math.sign(i - j)));

/** The largest error of an entry of x, relative to that entry. */
export const worstError = (x, exact) =>
  exact.reduce((worst, value, i) => Math.max(worst, Math.abs(x[i] / value - 1)), 0);
