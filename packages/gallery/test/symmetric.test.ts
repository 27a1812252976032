import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen, lu } from "@krylov/dense/internal";
import {
  bandedToeplitz,
  biharmonic1d,
  biharmonic2d,
  clusteredSpectrum,
  ellipticProblem,
  hilbert,
  modelProblem,
  poisson2d,
  randomKkt,
  strakos,
} from "@krylov/gallery";
import { isSymmetric, multiplyMatrices } from "@krylov/sparse";
import { expect, test } from "vitest";

test("bandedToeplitz lists its diagonals from below", () => {
  expect(bandedToeplitz(3, [1, -10, 0, 10, 2]).toArray()).toEqual([
    [0, 10, 2],
    [-10, 0, 10],
    [1, -10, 0],
  ]);
});

test.each([1, 2, 6])("biharmonic1d(%i) is the square of the second difference", (n) => {
  const B = bandedToeplitz(n, [-1, 2, -1]);
  expect(biharmonic1d(n).toArray()).toEqual(multiplyMatrices(B, B).toArray());
});

test("biharmonic2d is the square of the Laplacian, plus 2 for each adjacent edge", () => {
  const P = poisson2d([5, 4]);
  const expected = multiplyMatrices(P, P).toArray();
  expected.forEach((row, p) => (row[p] += 2 * (+[0, 4].includes(p % 5) + +(p < 5 || p >= 15))));
  expect(biharmonic2d([5, 4]).toArray()).toEqual(expected);
});

test("modelProblem has the known spectrum", () => {
  const part = (k) => 4 * Math.sin((k * Math.PI) / 10) ** 2;
  const expected = [1, 2, 3, 4]
    .flatMap((i) => [1, 2, 3, 4].map((j) => 3 * part(i) + part(j) - 90 / 25))
    .sort((a, b) => a - b);
  const A = modelProblem(4, { weights: [3, 1], sigma: 90 });
  expect(A.toArray()[0].slice(1, 5)).toEqual([-3, 0, 0, -1]);
  hermitianEigen(DenseMatrix.fromCsr(A)).values.forEach((value, k) =>
    expect(value).toBeCloseTo(expected[k], 12),
  );
});

test.each([2, 3])(
  "ellipticProblem is exact for a quadratic solution, in %i dimensions",
  (dimensions) => {
    const u = ([x, y, z = 0]) => x * x + y - z;
    const coefficient = ([x], axis) => (axis === 0 ? 1 + x : 2);
    const source = (point) => 2 + 4 * point[0] - point[1] * u(point);
    const { A, b } = ellipticProblem(3, {
      dimensions,
      coefficient,
      sigma: ([, y]) => -y,
      source,
      boundary: u,
    });
    expect(isSymmetric(A)).toBe(true);
    const place = (p) =>
      [0, 1, 2].slice(0, dimensions).map((axis) => ((Math.floor(p / 3 ** axis) % 3) + 1) / 4);
    lu(DenseMatrix.fromCsr(A))
      .solve(b)
      .forEach((value, p) => expect(value).toBeCloseTo(u(place(p)), 13));
  },
);

test("randomKkt is a seeded saddle-point matrix", () => {
  const rows = randomKkt(8, { constraints: 3 }).toArray();
  expect(isSymmetric(rows)).toBe(true);
  rows.forEach((row, i) =>
    row.forEach((value, j) =>
      expect(value !== 0).toBe(Math.min(i, j) < 8 && (Math.max(i, j) >= 8 || Math.abs(i - j) <= 2)),
    ),
  );
  expect(randomKkt(8, { constraints: 3, seed: 2 }).toArray()).not.toEqual(rows);
});

test("the matrices that are given by a formula", () => {
  expect(hilbert(2).toArray()).toEqual([
    [1, 1 / 2],
    [1 / 2, 1 / 3],
  ]);
  expect(Array.from(clusteredSpectrum([7, { from: 1, to: 2, count: 3 }]).values)).toEqual([
    7, 1, 1.5, 2,
  ]);
  const { values } = strakos(30);
  [0.1, 0.1 + (99.9 * 0.8 * 28) / 29, 100].forEach((value, k) =>
    expect(values[[0, 28, 29][k]]).toBeCloseTo(value, 12),
  );
});

test.each([
  () => hilbert(0),
  () => biharmonic2d(1.5),
  () => bandedToeplitz(3, [1, 2]),
  () => modelProblem(3, { weights: [1] }),
  () => clusteredSpectrum([{ from: 1, to: NaN, count: 2 }]),
])("bad input %# is refused", (call) =>
  expect(call).toThrow(expect.objectContaining({ name: "KrylovError" })),
);
