import { DenseMatrix } from "@krylov/dense";
import { cg } from "@krylov/symmetric";
import { expect, test } from "vitest";
import { distance, randomMatrix, times } from "./support.js";

test.each(["real", "complex"])("%s products agree with the definition", (field) => {
  for (const [rows, cols] of [
    [0, 3],
    [3, 0],
    [1, 1],
    [7, 5],
    [33, 301],
  ]) {
    const A = randomMatrix(rows, cols, field);
    const [X, Y] = [randomMatrix(cols, 2, field), randomMatrix(rows, 1, field)];
    expect(distance(A.multiply(X), times(A, X))).toBeLessThan(1e-13);
    const out = randomMatrix(cols, 1, field);
    A.applyAdjoint(Y.values, out.values);
    expect(distance(out, times(A.adjoint(), Y))).toBeLessThan(1e-13);
    expect(DenseMatrix.fromCsr(A.toCsr())).toEqual(A);
    if (rows > 0) expect(DenseMatrix.fromArray(A.toArray(), field)).toEqual(A);
  }
});

test("a solver sees edits, and names a bad entry", () => {
  const A = DenseMatrix.fromArray([
    [4, -1, 0],
    [-1, 4, -1],
    [0, -1, 4],
  ]);
  cg(A, [2, 4, 10]).x.forEach((entry, i) => expect(entry).toBeCloseTo(i + 1, 10));
  A.set(0, 2, 1);
  expect(() => cg(A, [2, 4, 10])).toThrow(/symmetric matrix, but A\[0\]\[2\] = 1/);
  A.set(0, 2, NaN);
  expect(() => cg(A, [2, 4, 10])).toThrow("A[0][2] is NaN");
});

test("bad input is named", () => {
  expect(() => DenseMatrix.fromArray([[1, 2], [3]])).toThrow("array[1] has length 1");
  expect(() => DenseMatrix.zeros(2, -1)).toThrow("cols must be");
  expect(() => DenseMatrix.zeros(1e6, 1e6)).toThrow("too large");
  expect(() => DenseMatrix.zeros(2, 2).column(2)).toThrow("no column 2");
  expect(() => DenseMatrix.zeros(2, 2).get(2, 0)).toThrow("no entry (2, 0)");
});
