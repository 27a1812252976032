import { CsrMatrix, fromMathjs, fromMlMatrix, toMathjs, toMlMatrix } from "@krylov/sparse";
import * as math from "mathjs";
import { Matrix, MatrixTransposeView } from "ml-matrix";
import { describe, expect, test } from "vitest";

const rows = [
  [4, 0, -1],
  [0, 0, 2.5],
];

describe("mathjs", () => {
  test.each(["dense", "sparse"])("a %s matrix is copied without its zeros", (storage) => {
    const A = fromMathjs(math.matrix(rows, storage));
    expect([A.toArray(), A.nnz]).toEqual([rows, 3]);
  });

  test("mathjs computes with the copy", () => {
    const M = toMathjs(CsrMatrix.fromArray(rows), math);
    expect(M.storage()).toBe("sparse");
    expect(math.multiply(M, [1, 2, 3]).toArray().flat()).toEqual([1, 7.5]);
  });

  test("complex entries go both ways", () => {
    const M = math.sparse([
      [math.complex(1, 2), 0],
      [3, math.complex(0, -1)],
    ]);
    const A = fromMathjs(M);
    expect(A.toArray()).toEqual([
      [1, 2, 0, 0],
      [3, 0, 0, -1],
    ]);
    expect(math.deepEqual(toMathjs(A, math), M)).toBe(true);
  });

  test("other kinds of number become doubles, and a vector a column", () => {
    const A = fromMathjs(math.matrix([math.fraction(1, 4), math.bignumber("2.5"), true]));
    expect(A.toArray()).toEqual([[0.25], [2.5], [1]]);
  });

  test("what is no matrix of numbers is refused", () => {
    expect(() => fromMathjs(math.matrix([[1, math.unit("2 m")]]))).toThrow("(0, 1)");
    expect(() => fromMathjs(math.zeros(2, 2, 2))).toThrow("dimensions");
    expect(() => fromMathjs(rows)).toThrow("CsrMatrix.fromArray");
  });
});

describe("ml-matrix", () => {
  test("matrices and views are copied", () => {
    const M = new Matrix(rows);
    expect(fromMlMatrix(M).toArray()).toEqual(rows);
    expect(fromMlMatrix(new MatrixTransposeView(M)).toArray()).toEqual(M.transpose().to2DArray());
  });

  test("ml-matrix computes with the copy", () => {
    const M = toMlMatrix(CsrMatrix.fromArray(rows), Matrix);
    expect(M.mmul(Matrix.columnVector([1, 2, 3])).to1DArray()).toEqual([1, 7.5]);
  });

  test("a complex matrix is refused", () => {
    const A = CsrMatrix.fromTriplets(1, 1, [0], [0], [1, 2], "complex");
    expect(() => toMlMatrix(A, Matrix)).toThrow("complex");
  });
});
