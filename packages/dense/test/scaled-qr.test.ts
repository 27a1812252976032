import { createRandom } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { lu, unscaledVariances } from "@krylov/dense/internal";
import { expect, test } from "vitest";

const { normal } = createRandom(3);
const random = (rows, cols) =>
  DenseMatrix.from({ rows, cols, values: Array.from({ length: rows * cols }, normal) });

test.each([
  [9, 4],
  [5001, 7],
  [2600, 101],
])("the variances of a %i×%i matrix are the diagonal of its inverse normal matrix", (m, n) => {
  const A = random(m, n);
  const normalMatrix = lu(A.transpose().multiply(A));
  const units = Array.from({ length: n }, (_, j) => 10 ** (12 * Math.sin(j)));
  const values = A.values.map((entry, k) => entry * units[Math.floor(k / m)]);
  const { rank, variances } = unscaledVariances(DenseMatrix.from({ rows: m, cols: n, values }));
  expect(rank).toBe(n);
  units.forEach((unit, j) => {
    const exact = normalMatrix.solve(units.map((_, i) => Number(i === j)))[j];
    expect((variances[j] * unit ** 2) / exact).toBeCloseTo(1, 10);
  });
});

test("only the coefficients that dependent columns leave open have no variance", () => {
  const rows = Array.from({ length: 50 }, (_, i) => [1e13 * normal(), 1, i % 2, 1 - (i % 2), 0]);
  const { rank, variances } = unscaledVariances(DenseMatrix.fromArray(rows));
  const reduced = unscaledVariances(DenseMatrix.fromArray(rows.map((row) => row.slice(0, 3))));
  expect(rank).toBe(3);
  expect(variances[0] / reduced.variances[0]).toBeCloseTo(1, 10);
  expect([...variances.subarray(1)]).toEqual([NaN, NaN, NaN, NaN]);
});
