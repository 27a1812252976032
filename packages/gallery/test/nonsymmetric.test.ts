import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen } from "@krylov/dense/internal";
import {
  blockConvectionDiffusion,
  ellipseSpectrum,
  elmanProblem,
  hyperbolaSpectrum,
} from "@krylov/gallery";
import { expect, test } from "vitest";
import { relativeResidual } from "../../../test/support/plain.js";

test("blockConvectionDiffusion has its blocks", () => {
  expect(blockConvectionDiffusion(2, { delta: 0.5, shift: 1 }).toArray()).toEqual([
    [3, -0.5, -1, 0],
    [-1.5, 3, 0, -1],
    [-1, 0, 3, -0.5],
    [0, -1, -1.5, 3],
  ]);
});

test("the flow of elmanProblem is skew, and its symmetric part is definite", () => {
  const { A, b, x } = elmanProblem(18, { theta: 10 });
  expect(relativeResidual(A, b, x)).toBeLessThan(1e-13);
  const rows = A.toArray();
  const part = DenseMatrix.fromArray(
    rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2)),
  );
  const still = DenseMatrix.fromCsr(elmanProblem(18, { theta: 0 }).A);
  expect(part.values.every((value, k) => Math.abs(value - still.values[k]) < 1e-14)).toBe(true);
  expect(hermitianEigen(part, { vectors: false }).values[0]).toBeCloseTo(0.059, 3);
});

test.each([
  [ellipseSpectrum, 1],
  [hyperbolaSpectrum, -1],
])("the eigenvalues lie on their conic (%#)", (make, sign) => {
  const options = { alpha: 3, beta: 2 };
  const { values } = make(12, options);
  const blocks = make(12, { ...options, field: "real" }).toArray();
  for (let i = 0; i < 12; i++) {
    const [x, y] = values.slice(2 * i);
    expect((x / 3) ** 2 + sign * (y / 2) ** 2).toBeCloseTo(1, 13);
    expect([blocks[i][i], blocks[i][i ^ 1]]).toEqual([x, y]);
  }
  expect(() => make(7)).toThrow(/multiple of/);
});
