import { expect, test } from "vitest";
import { createRandom, memoryUsage } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";
import { randomSparse } from "@krylov/gallery";
import { CsrMatrix } from "@krylov/sparse";
import { pca, pcaAsync } from "@krylov/svd";
import { dot } from "../../../test/support/plain.js";
import { largestError, sequence } from "./support.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

function standardize(rows, { center = true, scale = false }) {
  const columns = sequence(rows[0].length, (j) => {
    const mean = center ? sum(rows.map((row) => row[j])) / rows.length : 0;
    const column = rows.map((row) => row[j] - mean);
    const deviation = (scale && Math.sqrt(dot(column, column) / (rows.length - 1))) || 1;
    return column.map((value) => value / deviation);
  });
  return DenseMatrix.fromColumns(columns);
}

const counts = (rows, cols) =>
  randomSparse(rows, cols)
    .toArray()
    .map((row, i) => [...row.map(Math.abs), 7, 0, 100 + (i % 3)]);

test.each([{}, { scale: true }, { center: false }, { center: false, scale: true }])(
  "it matches a dense PCA with %o",
  (options) => {
    for (const rows of [counts(80, 40), counts(30, 70), counts(9, 5)]) {
      const X = standardize(rows, options);
      const { values } = svd(X);
      const fit = pca(CsrMatrix.fromArray(rows), 3, { ...options, rtol: 1e-12 });
      const variances = sequence(3, (j) => values[j] ** 2 / (rows.length - 1));
      expect(fit.converged).toBe(true);
      expect(largestError(fit.explainedVariance, variances)).toBeLessThan(1e-11 * variances[0]);
      expect(
        largestError(
          fit.explainedVarianceRatio,
          sequence(3, (j) => values[j] ** 2 / dot(values, values)),
        ),
      ).toBeLessThan(1e-11);
      const scores = [...X.multiply(fit.components).values];
      expect(largestError(fit.scores.values, scores)).toBeLessThan(1e-11 * values[0]);
      expect(largestError(fit.transform(rows).values, scores)).toBeLessThan(1e-11 * values[0]);
      expect(fit.transform([rows[4]]).get(0, 1)).toBeCloseTo(fit.scores.get(4, 1), 8);
    }
  },
);

test("a huge mean costs no digits", () => {
  const rows = sequence(64, (i) => sequence(30, (j) => (i * (j + 2) + j * j) % 11));
  const moved = pca(
    rows.map((row) => row.map((value) => value + 2 ** 40)),
    3,
  );
  expect(moved.converged).toBe(true);
  expect(largestError(moved.values, [...pca(rows, 3).values])).toBeLessThan(1e-9);
});

test("it takes an operator, and then knows no total variance", () => {
  const A = randomSparse(70, 40);
  const operator = {
    rows: 70,
    cols: 40,
    apply: (x, y) => A.apply(x, y),
    applyAdjoint: (x, y) => A.applyAdjoint(x, y),
  };
  const fit = pca(operator, 2);
  expect(largestError(fit.values, [...pca(A, 2).values])).toBeLessThan(1e-8);
  expect(largestError(fit.transform(operator).values, [...fit.scores.values])).toBeLessThan(1e-7);
  expect(fit.explainedVarianceRatio).toBeUndefined();
  expect(() => pca(operator, 2, { scale: true })).toThrow("entries");
});

test("a sparse matrix stays sparse", () => {
  const A = randomSparse(20_000, 20_000, { perRow: 2 });
  let most = 0;
  pca(A, 1, {
    scale: true,
    maxIterations: 10,
    onIteration: () => (most = Math.max(most, memoryUsage().inUse)),
  });
  expect(most).toBeLessThan(2e7);
});

test("constant data has no variance, and bad input is named", () => {
  const fit = pca(
    sequence(5, () => [0.1, 3]),
    1,
    { scale: true },
  );
  expect([fit.converged, ...fit.explainedVariance, ...fit.explainedVarianceRatio]).toEqual([
    true,
    0,
    0,
  ]);
  expect(() => fit.transform([[1, 2, 3]])).toThrow("3 columns");
  expect(() => pca([[1, 2]], 1)).toThrow("two rows");
  expect(() => pca([[1], [2]], 2)).toThrow("k must be");
  expect(() => pca([[1], [2]], 1, { centre: true })).toThrow('"center"');
});

const forms = [
  ["an array", (rows) => rows],
  ["a dense matrix", (rows) => DenseMatrix.fromArray(rows)],
  ["a sparse matrix", (rows) => CsrMatrix.fromArray(rows)],
];
const noise = (rows, cols, seed = 1) => {
  const { normal } = createRandom(seed);
  return sequence(rows, () => sequence(cols, (j) => 3 + (1 + 4 / (j + 1)) * normal()));
};

test.each(forms)("dense data of any shape as %s matches a dense PCA", (_, form) => {
  for (const [m, n, k] of [
    [301, 45, 4],
    [37, 130, 5],
    [400, 3, 3],
    [150, 120, 70],
  ]) {
    const rows = noise(m, n);
    for (const options of [{}, { scale: true }, { center: false }]) {
      const X = standardize(rows, options);
      const { values } = svd(X, { vectors: false });
      const fit = pca(form(rows), k, options);
      expect(fit.converged).toBe(true);
      expect(largestError(fit.values, [...values.subarray(0, k)])).toBeLessThan(1e-9 * values[0]);
      const scores = [...X.multiply(fit.components).values];
      expect(largestError(fit.scores.values, scores)).toBeLessThan(1e-7 * values[0]);
      expect(largestError(fit.transform(form(rows)).values, scores)).toBeLessThan(
        1e-11 * values[0],
      );
    }
  }
});

test.each(forms)("a column of %s that is constant up to rounding counts as constant", (_, form) => {
  const rows = noise(100, 5);
  const total = (row) => 1e17 * sum(row.map((entry) => entry ** 2 / dot(row, row)));
  expect(new Set(rows.map(total)).size).toBeGreaterThan(1);
  for (const scale of [true, false]) {
    const fit = pca(form(rows.map((row) => [...row, total(row)])), 3, { scale });
    const without = pca(rows, 3, { scale });
    expect(
      largestError(fit.explainedVarianceRatio, [...without.explainedVarianceRatio]),
    ).toBeLessThan(1e-12);
    expect(fit.scale[5]).toBe(1);
  }
});

test("columns whose squares are out of range can be scaled", () => {
  const rows = noise(30, 4);
  const extreme = rows.map((row) => row.map((entry, j) => entry * [1e200, 1, 1e-200, 1][j]));
  const [fit, usual] = [extreme, rows].map((data) => pca(data, 2, { scale: true }));
  expect(largestError(fit.values, [...usual.values])).toBeLessThan(1e-12);
});

test("a result survives structuredClone, and pcaAsync gives the same", async () => {
  const fit = pca(noise(40, 30), 2);
  const clone = structuredClone(fit);
  expect(clone.scores.values).toEqual(fit.scores.values);
  expect(clone.explainedVariance).toEqual(fit.explainedVariance);
  expect(await pcaAsync(noise(40, 30), 2)).toEqual(fit);
});

test("a fault in a dense array is named", () => {
  expect(() =>
    pca(
      [
        [1, 2],
        [3, "4"],
      ],
      1,
    ),
  ).toThrow("A[1][1] is not a number");
  expect(() =>
    pca(
      [
        [1, 2],
        [NaN, 4],
      ],
      1,
    ),
  ).toThrow("A[1][0] is NaN");
  expect(() => pca([[1, 2], [3]], 1)).toThrow("A[1] has length 1");
});

test.each(forms)("each variance of %s is right beside a time in milliseconds", (_, form) => {
  // The time is orthogonal to the other columns, so that it leaves their variances as they are.
  const half = noise(150, 40).map((row, i) => row.map((entry, j) => ((i + j) % 3 ? entry : 0)));
  for (const step of [1, 1e6]) {
    const rows = [-1, 1].flatMap((sign) =>
      half.map((row, i) => [...row, step * (1.75e12 + sign * 1e8 * (i + 1))]),
    );
    const { values } = svd(standardize([...half, ...half], {}), { vectors: false });
    const fit = pca(form(rows), 5);
    expect(fit.converged).toBe(true);
    expect(largestError(fit.values.subarray(1), [...values.subarray(0, 4)])).toBeLessThan(
      1e-6 * values[3],
    );
  }
});

test("a large sparse matrix, whose normal product takes one pass, matches its dense form", () => {
  const A = randomSparse(9000, 100, { perRow: 30 });
  A.values.forEach((value, k) => (A.values[k] = Math.abs(value) * (1 + (A.columnIndices[k] % 7))));
  const [sparse, dense] = [A, DenseMatrix.fromCsr(A)].map((data) => pca(data, 6));
  expect(sparse).toMatchObject({ converged: true, method: "svdViaNormal" });
  expect(largestError(sparse.values, [...dense.values])).toBeLessThan(1e-9 * dense.values[0]);
});
