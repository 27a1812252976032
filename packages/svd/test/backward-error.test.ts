// The figures and properties of Li, Tan and Zhao.
import { describe, expect, test } from "vitest";
import { DenseMatrix } from "@krylov/dense";
import { doubleSingularValueMatrix, randomSparse } from "@krylov/gallery";
import { golubKahan } from "@krylov/processes";
import {
  bidiagonalizationBackwardError,
  householderDefect,
  lansvd,
  maxInnerProduct,
  orthogonalityLevel,
  paigeOrthogonality,
  ritzErrorBounds,
} from "@krylov/svd";
import { hasMatrices, loadMatrix, matrixIndex } from "../../../test/support/matrices.js";
import { difference, norm, ones } from "../../../test/support/plain.js";
import { columnsOf, largestError, largestRelativeError, orthonormalityError } from "./support.js";

describe.skipIf(!hasMatrices).each([
  ["well1850", 1.79433],
  ["nos3", 689.904],
])("100 steps on %s", (name, size) => {
  async function measure(options) {
    const A = await loadMatrix(name);
    const process = golubKahan(A, 100, { start: ones(A.rows), ...options });
    const [mu, nu] = [process.u, process.v].map(orthogonalityLevel);
    const X = householderDefect(A, process) / size;
    expect(X).toBeLessThanOrEqual(10 * (2 ** -53 + mu + nu));
    return { process, mu, nu, X, backward: () => bidiagonalizationBackwardError(A, process) };
  }

  test("full", async () => {
    const { process, mu, nu, X, backward } = await measure({ reorthogonalization: "full" });
    expect(Math.max(mu, nu, X, backward().norm / size)).toBeLessThanOrEqual(1e-13);
    expect(Math.max(...process.alpha, ...process.beta)).toBeLessThanOrEqual(size);
  });

  test("partial", async () => {
    const { process, mu, nu, backward } = await measure({ eta: 1e-10 });
    const E = backward();
    expect(Math.max(mu, nu)).toBeLessThanOrEqual(1.5e-8);
    expect(E.norm / size).toBeLessThanOrEqual(1e-13);
    for (const [side, level] of [
      ["u", mu],
      ["v", nu],
    ]) {
      columnsOf(E[side]).forEach((x, j) =>
        expect(norm(difference(x, process[side].column(j)))).toBeLessThan(2 * level + 1e-14),
      );
    }
  });

  test("one-sided", async () => {
    const { nu, X } = await measure({ reorthogonalization: "one-sided" });
    expect(Math.max(nu, X)).toBeLessThanOrEqual(1e-13);
  });

  test("none", async () =>
    expect((await measure({ reorthogonalization: "none" })).mu).toBeGreaterThan(0.1));
});

test.skipIf(!hasMatrices)(
  "one-sided reorthogonalization can lose U and keep the values",
  async () => {
    const A = await loadMatrix("well1850");
    const process = golubKahan(A, 500, { start: ones(A.rows), reorthogonalization: "one-sided" });
    expect(Math.max(...maxInnerProduct(process.u))).toBeGreaterThan(0.01);
    const exact = matrixIndex.find(({ name }) => name === "well1850").largestSingularValues;
    expect(largestError(ritzErrorBounds(process).values, exact)).toBeLessThan(1e-13);
  },
);

test("Table 2: double values enter through rounding, late", () => {
  const A = DenseMatrix.fromCsr(doubleSingularValueMatrix(800));
  const process = golubKahan(A, 25, { start: ones(800), reorthogonalization: "full" });
  expect(ritzErrorBounds(process).values[1]).toBeCloseTo(0.95, 4);
  const top = ritzErrorBounds(process.extend(75)).values;
  expect(largestRelativeError(top, [1, 1])).toBeLessThanOrEqual(1e-14);
  expect(top[0] - top[1]).toBeLessThanOrEqual(1e-14);
  const bottom = ritzErrorBounds(process.extend(150)).values.slice(-2);
  expect(largestRelativeError(bottom, [1e-4, 1e-4])).toBeLessThanOrEqual(5e-11);
  expect(bottom[0] - bottom[1]).toBeLessThanOrEqual(1e-14);
  expect(largestError(lansvd(A, 2).values, [1, 1])).toBeLessThan(1e-12);
});

test("levels are 0 for orthonormal columns, and |cos θ| for two", () => {
  expect(orthogonalityLevel(DenseMatrix.identity(5, 3))).toBe(0);
  const pair = DenseMatrix.fromColumns([
    [1, 0],
    [Math.cos(2), Math.sin(2)],
  ]);
  for (const value of [
    orthogonalityLevel(pair),
    paigeOrthogonality(pair),
    maxInnerProduct(pair)[1],
  ])
    expect(value).toBeCloseTo(-Math.cos(2), 14);
});

test.each(["real", "complex"])("the level inequalities hold as a %s basis decays", (field) => {
  const A = randomSparse(60, 40, { field });
  const process = golubKahan(A, 10, { reorthogonalization: "none" });
  for (let earlier = 0; process.steps < 45; process.extend(3)) {
    const [mu, S, omega] = [
      orthogonalityLevel(process.u),
      paigeOrthogonality(process.u),
      Math.max(...maxInnerProduct(process.u)),
    ];
    const slack = 1 + 1e-10;
    expect(mu * slack).toBeGreaterThanOrEqual(Math.max(earlier, omega));
    expect(mu).toBeLessThanOrEqual(process.steps * omega);
    expect(S * slack).toBeGreaterThanOrEqual(mu / (1 + mu));
    expect(S).toBeLessThanOrEqual(slack * Math.min(1, 2 * mu));
    earlier = mu;
  }
});

test.each([
  [12, 12, "lower", "real"],
  [20, 12, "lower", "complex"],
  [12, 20, "upper", "complex"],
  [12, 12, "upper", "real"],
])(
  "the diagnostics take a process that fills its space (%i×%i, %s, %s)",
  (rows, cols, form, field) => {
    const A = randomSparse(rows, cols, { field });
    const process = golubKahan(A, 12, { form, reorthogonalization: "full" });
    const E = bidiagonalizationBackwardError(A, process);
    expect(Math.max(E.norm, householderDefect(A, process), orthonormalityError(E.u))).toBeLessThan(
      1e-13,
    );
  },
);
