import { KrylovError } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { transpose } from "../convert.js";
import { CsrMatrix } from "../csr-matrix.js";

/** What {@link fromMathjs} needs of a mathjs matrix, dense or sparse. */
export interface MathjsMatrix {
  size(): number[];
  toJSON(): unknown;
}

/** What {@link toMathjs} needs of the mathjs module. */
export interface Mathjs<Matrix> {
  sparse(): Matrix;
  complex(re: number, im: number): unknown;
}

/** mathjs's documented serial form: compressed columns, or nested arrays. */
interface MathjsJson {
  ptr?: number[];
  index?: number[];
  values?: unknown[] | null;
  data?: unknown[];
}

function refuse(message: string): KrylovError {
  return new KrylovError("invalid-argument", message, { argument: "matrix" });
}

/** The real and imaginary part of a number, boolean, bigint, BigNumber, Fraction or Complex. */
function partsOf(value: unknown, row: number, column: number): [number, number] {
  const { isComplex, isBigNumber, isFraction, re, im } = Object(value);
  if (isComplex) return [re, im];
  if (isBigNumber || isFraction || ["number", "boolean", "bigint"].includes(typeof value))
    return [Number(value), 0];
  throw refuse(`The entry (${row}, ${column}) of the mathjs matrix is not a number.`);
}

/**
 * Copies a dense or sparse mathjs matrix. One of a single dimension becomes a column.
 *
 * @example
 * const A = fromMathjs(math.sparse([[4, 0], [1, 3]]));
 */
export function fromMathjs(matrix: MathjsMatrix): CsrMatrix {
  if (typeof matrix?.size !== "function" || typeof matrix.toJSON !== "function") {
    throw refuse(
      "fromMathjs takes a mathjs matrix. For an array of rows, use CsrMatrix.fromArray.",
    );
  }
  const [rows, cols = 1, ...more] = matrix.size();
  if (more.length > 0) throw refuse("fromMathjs takes a matrix of one or two dimensions.");

  const [i, j, parts]: number[][] = [[], [], []];
  let isComplex = false;
  const add = (row: number, column: number, value: unknown): void => {
    const [re, im] = partsOf(value, row, column);
    isComplex ||= Object(value).isComplex === true;
    if (re === 0 && im === 0) return;
    i.push(row);
    j.push(column);
    parts.push(re, im);
  };
  const { ptr, index, values, data = [] } = matrix.toJSON() as MathjsJson;
  for (let column = 0; ptr && index && column < cols; column++) {
    // A pattern matrix has no values.
    for (let k = ptr[column]; k < ptr[column + 1]; k++)
      add(index[k], column, values ? values[k] : 1);
  }
  data.forEach((line, row) => [line].flat().forEach((value, column) => add(row, column, value)));
  return isComplex
    ? CsrMatrix.fromTriplets(rows, cols, i, j, parts, "complex")
    : CsrMatrix.fromTriplets(
        rows,
        cols,
        i,
        j,
        parts.filter((_, k) => k % 2 === 0),
      );
}

/**
 * Copies A into a sparse mathjs matrix. The module is passed in, so that it stays optional.
 *
 * @example
 * import * as math from "mathjs";
 * const M = toMathjs(A, math);
 */
export function toMathjs<Matrix extends object>(A: MatrixLike, math: Mathjs<Matrix>): Matrix {
  if (typeof math?.sparse !== "function") {
    throw new KrylovError("invalid-argument", "toMathjs takes the mathjs module after A.", {
      argument: "math",
    });
  }
  const columns = transpose(A);
  const { values } = columns;
  const entry = (_: unknown, k: number): unknown =>
    widthOf(columns.field) === 1 ? values[k] : math.complex(values[2 * k], values[2 * k + 1]);
  const SparseMatrix = math.sparse().constructor as unknown as { fromJSON(json: object): Matrix };
  return SparseMatrix.fromJSON({
    size: [columns.cols, columns.rows],
    ptr: Array.from(columns.rowPointers),
    index: Array.from(columns.columnIndices),
    values: Array.from({ length: columns.nnz }, entry),
  });
}
