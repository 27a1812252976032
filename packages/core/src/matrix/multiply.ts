import { KrylovError, withArena } from "@krylov/kernels";
import { attachOperator } from "../operator/attach.js";
import { checkVector, isArrayLike } from "../operator/checks.js";
import { widthOf } from "../operator/types.js";
import type { Field, LinearOperator } from "../operator/types.js";

/** Whether a factor is a vector rather than a matrix, an array of rows or an operator. */
export function isVector(factor: unknown): factor is ArrayLike<number> {
  return isArrayLike(factor) && typeof factor[0] !== "object";
}

/** Real numbers as interleaved complex ones. */
export function widened(x: ArrayLike<number>): Float64Array {
  const z = new Float64Array(2 * x.length);
  for (let i = 0; i < x.length; i++) z[2 * i] = x[i];
  return z;
}

/** A·x, as a new vector. A complex A also takes a real x. */
export function timesVector(A: LinearOperator, x: ArrayLike<number>): Float64Array<ArrayBuffer> {
  const field = x.length === A.cols ? "real" : A.field;
  checkVector(x, "x", A.cols, field);
  const y = new Float64Array(widthOf(A.field) * A.rows);
  A.apply(field === A.field ? (x as Float64Array) : widened(x), y);
  return y;
}

type Shape = Pick<LinearOperator, "rows" | "cols">;

export function checkFactors(A: Shape, B: Shape): void {
  if (A.cols === B.rows) return;
  const message = `A is ${A.rows}×${A.cols} and B is ${B.rows}×${B.cols}, so they have no product.`;
  throw new KrylovError("size-mismatch", message, { argument: "B" });
}

interface Block {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly values: Float64Array;
}

/** Writes A·X, or Aᴴ·X, into Y, which is complex if either factor is. */
export function applyToColumns(A: LinearOperator, adjoint: boolean, X: Block, Y: Block): void {
  const values = X.field === Y.field ? X.values : widened(X.values);
  // A real A multiplies the two parts of a complex column one after the other.
  const parts = widthOf(Y.field) / widthOf(A.field);
  withArena((arena) => {
    const product = attachOperator(arena, A, adjoint);
    const [x, y] = [X, Y].map(({ rows }) => arena.float64(widthOf(A.field) * rows));
    for (let j = 0; j < X.cols; j++) {
      if (parts === 1) {
        x.set(values.subarray(j * x.length, (j + 1) * x.length));
        product.apply(x, y);
        Y.values.set(y, j * y.length);
        continue;
      }
      for (let part = 0; part < 2; part++) {
        for (let i = 0; i < x.length; i++) x[i] = values[2 * (j * x.length + i) + part];
        product.apply(x, y);
        for (let i = 0; i < y.length; i++) Y.values[2 * (j * y.length + i) + part] = y[i];
      }
    }
  });
}
