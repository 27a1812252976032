import { KrylovError } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { rowIndicesOf } from "@krylov/core/internal";
import { CsrMatrix } from "../csr-matrix.js";
import { checkedEntries } from "../entries.js";

/** What the adapters need of an ml-matrix matrix or view. */
export interface MlMatrix {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
  set(row: number, column: number, value: number): unknown;
}

/**
 * Copies the nonzeros of an ml-matrix matrix or view.
 *
 * @example
 * const A = fromMlMatrix(new Matrix([[4, 0], [1, 3]]));
 */
export function fromMlMatrix(matrix: MlMatrix): CsrMatrix {
  if (typeof matrix?.get !== "function" || !Number.isInteger(matrix.columns)) {
    throw new KrylovError("invalid-argument", "fromMlMatrix takes an ml-matrix matrix.", {
      argument: "matrix",
    });
  }
  const [i, j, v]: number[][] = [[], [], []];
  for (let row = 0; row < matrix.rows; row++) {
    for (let column = 0; column < matrix.columns; column++) {
      const value = matrix.get(row, column);
      if (value === 0) continue;
      i.push(row);
      j.push(column);
      v.push(value);
    }
  }
  return CsrMatrix.fromTriplets(matrix.rows, matrix.columns, i, j, v);
}

/**
 * Copies a real A into a dense ml-matrix matrix. The class is passed in, so that it stays optional.
 *
 * @example
 * import { Matrix } from "ml-matrix";
 * const M = toMlMatrix(A, Matrix);
 */
export function toMlMatrix<M extends MlMatrix>(
  A: MatrixLike,
  Matrix: { zeros(rows: number, columns: number): unknown; readonly prototype: M },
): M {
  if (typeof Matrix?.zeros !== "function") {
    throw new KrylovError("invalid-argument", "toMlMatrix takes the class Matrix after A.", {
      argument: "Matrix",
    });
  }
  const entries = checkedEntries(A, "toMlMatrix");
  if (entries.field === "complex") {
    throw new KrylovError("unsupported", "ml-matrix has no complex matrices.", { argument: "A" });
  }
  const matrix = Matrix.zeros(entries.rows, entries.cols) as M;
  rowIndicesOf(entries).forEach((row, k) =>
    matrix.set(row, entries.columnIndices[k], entries.values[k]),
  );
  return matrix;
}
