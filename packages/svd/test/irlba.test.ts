// The examples, properties and traps of Baglama and Reichel (2005). The paper does not verify.
import { describe, expect, test } from "vitest";
import { createRandom, memoryUsage } from "@krylov/core";
import { lauchli, randomSparse } from "@krylov/gallery";
import { CsrMatrix, transpose } from "@krylov/sparse";
import { conditionNumber, irlba } from "@krylov/svd";
import { hasMatrices, loadMatrix, matrixIndex } from "../../../test/support/matrices.js";
import { diagonal, expectRight, largestError, sequence, trueResiduals } from "./support.js";

const paper = { rtol: 1e-6, verify: false };
const smallest = { ...paper, which: "smallest" };

describe.skipIf(!hasMatrices)("the WELL matrices", () => {
  test.each([
    [
      "well1033",
      850,
      [
        0.03051978865479254, 0.02896468053078197, 0.0209276265566884, 0.01280492652644895,
        0.01217655295513323, 0.01087386205963244,
      ],
    ],
    [
      "well1850",
      1700,
      [
        0.04580262095844783, 0.0387013429419771, 0.03021854614227297, 0.02315989008405234,
        0.01911308645462824, 0.01611967996079682,
      ],
    ],
  ])("Example 3: the six smallest of %s", async (name, products, exact) => {
    const A = await loadMatrix(name);
    for (const options of [{}, { reorthogonalization: "full" }, { augmentation: "ritz" }]) {
      const result = irlba(A, 6, { ...smallest, restart: 40, ...options });
      expectRight(A, result, exact, 2e-6);
      expect(largestError(result.values, exact)).toBeLessThanOrEqual(1e-11);
      expect(result.products).toBeLessThanOrEqual(products);
    }
  });

  test("Example 4, on the ten largest of WELL1850", async () => {
    const { values, products } = irlba(await loadMatrix("well1850"), 10, { ...paper, restart: 20 });
    expect(products).toBeLessThanOrEqual(250);
    expect(
      largestError(
        values,
        matrixIndex.find(({ name }) => name === "well1850").largestSingularValues,
      ),
    ).toBeLessThanOrEqual(1e-9);
  });
});

test.each([100, 200, 300, 400])("Example 1: the smallest value of diag(1…%i)", (n) => {
  const { values, converged } = irlba(diagonal(sequence(n, (i) => i + 1)), 1, {
    ...smallest,
    adjust: 4,
  });
  expect(converged).toBe(true);
  expect(Math.abs(values[0] - 1)).toBeLessThanOrEqual(1e-9);
});

test("Example 2: a singular matrix makes harmonic restarts give way to Ritz's", () => {
  const { normal } = createRandom(1);
  const A = CsrMatrix.fromArray(
    sequence(200, () => sequence(200, normal).map((value, j, row) => (j === 0 ? row[9] : value))),
  );
  const options = {
    ...smallest,
    rtol: 1e-16,
    restart: 30,
    reorthogonalization: "full",
    maxIterations: 8000,
  };
  const stepsToSmall = (augmentation) =>
    irlba(A, 1, {
      ...options,
      augmentation,
      onIteration: ({ solution, stop }) => solution()[0] < 1e-7 && stop(),
    }).iterations;
  expect(stepsToSmall("harmonic")).toBeLessThan(stepsToSmall("ritz"));
  const { values, details } = irlba(A, 1, options);
  expect(values[0]).toBeLessThanOrEqual(1e-12);
  expect(details.switchedToRitzAt).toBeGreaterThan(0);
});

test("Example 5: the condition number of Läuchli's matrix", () => {
  const A = lauchli(20000, 1.4901006677403e-8);
  const options = { rtol: Number.EPSILON, verify: false, reorthogonalization: "full" };
  const ratio =
    irlba(A, 1, options).values[0] / irlba(A, 1, { ...options, which: "smallest" }).values[0];
  expect(Math.abs(ratio / 9.490724975767672e9 - 1)).toBeLessThanOrEqual(1e-12);
  const { value, converged, message } = conditionNumber(A);
  expect(converged, message).toBe(true);
  expect(Math.abs(value / 9.490724975767672e9 - 1)).toBeLessThanOrEqual(1e-12);
});

test("conditionNumber does not vouch for a singular matrix", () => {
  expect(
    conditionNumber([
      [2, 0],
      [0, -0.5],
    ]),
  ).toMatchObject({ value: 4, converged: true });
  const { value, converged } = conditionNumber(diagonal(sequence(60, (i) => i)));
  expect([value > 1e14, converged]).toEqual([true, false]);
});

test("after restarts the estimates are the true residuals, and the values lie inside", () => {
  const exact = sequence(300, (i) => 300 - i);
  const A = diagonal(exact, 320);
  for (const which of ["largest", "smallest"]) {
    const options = { which, maxIterations: 70, restart: 12 };
    const result = irlba(A, 3, options);
    expect(result).toMatchObject({ converged: false, status: "max-iterations" });
    expect(result.details.restarts).toBeGreaterThan(5);
    expect(
      largestError(irlba(A, 3, { ...options, vectors: false }).residuals, trueResiduals(A, result)),
    ).toBeLessThan(1e-11);
    result.values.forEach((value, j) =>
      expect(which === "largest" ? value <= 300 - j : value >= 3 - j).toBe(true),
    );
  }
});

test("a wide matrix has the values of its transpose, and no false zeros", () => {
  const A = randomSparse(90, 50, { perRow: 10 });
  const [tall, wide] = [A, transpose(A)].map((matrix) => irlba(matrix, 3, { which: "smallest" }));
  expect(tall.values[2]).toBeGreaterThan(0.1);
  expectRight(transpose(A), wide, [...tall.values], 1e-7);
});

test("a zero whose left vector lies outside the range is reported honestly", () => {
  const A = diagonal(sequence(200, (i) => i));
  const result = irlba(A, 1, { which: "smallest", maxIterations: 1500 });
  expect(result.converged).toBe(trueResiduals(A, result)[0] <= 1e-8 * 199);
  expect(result.residuals[0]).toBeCloseTo(trueResiduals(A, result)[0], 10);
});

test("memory does not grow with the restarts", () => {
  const A = diagonal(sequence(3000, (i) => i + 1));
  const peak = (maxIterations) => {
    let most = 0;
    irlba(A, 2, {
      which: "smallest",
      maxIterations,
      onIteration: () => (most = Math.max(most, memoryUsage().inUse)),
    });
    return most;
  };
  expect(peak(600)).toBe(peak(60));
});

test("options that cannot work are refused", () => {
  const A = randomSparse(60, 50);
  expect(() => irlba(A, 6, { restart: 8 })).toThrow("at least 9");
  expect(() => irlba(A, 6, { augmentation: "harmonic" })).toThrow("smallest");
});
