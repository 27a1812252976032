// The linear algebra of Lewis and Rehm (1980), whose matrices are negative semidefinite.
import { clusteredSpectrum, poisson2d } from "@krylov/gallery";
import { jacobi } from "@krylov/preconditioners";
import { CsrMatrix } from "@krylov/sparse";
import {
  cg,
  cgConditionEstimate,
  convergenceRate,
  projectOut,
  steepestDescent,
} from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import {
  denseSolve,
  difference,
  dot,
  eigen,
  energy,
  expectNear,
  graphLaplacian,
  iterates,
  norm,
  normal,
  ones,
  product,
  pseudoSolve,
  relativeError,
  scaled,
} from "./support.js";

const plus = (x, constant) => x.map((value) => value + constant);

describe.each([1, -1])("cg with nullSpace, on %i times a graph Laplacian", (sign) => {
  const A = scaled(sign, graphLaplacian(9));
  const b = product(A, normal(81));
  const shortest = pseudoSolve(A, b);
  const options = { nullSpace: "constant", rtol: 1e-12 };

  test("gives the shortest solution from any start, with any preconditioner", () => {
    for (const preconditioner of [undefined, jacobi(A), jacobi(scaled(-1, A))]) {
      for (const x0 of [undefined, plus(normal(81, 2), 7), plus(shortest, 3)]) {
        const { x, converged } = cg(A, b, { ...options, preconditioner, x0 });
        expect(converged).toBe(true);
        expect(relativeError(x, shortest)).toBeLessThan(1e-10);
      }
    }
  });

  test("gives A⁺b for an inconsistent b, and reports the part removed", () => {
    for (const x0 of [undefined, shortest.map((value, i) => value + 1e-9 * (i % 2))]) {
      const { x, status, details } = cg(A, plus(b, 2), { ...options, x0 });
      expect(status).toBe("inconsistent");
      expectNear(details.removedNorm, 18, 1e-13);
      expect(relativeError(x, shortest)).toBeLessThan(5e-11);
    }
  });

  test("converges if the part removed is within the tolerance", () => {
    const rhs = plus(b, (0.9e-6 * norm(b)) / 9);
    expect(cg(A, rhs, { nullSpace: ones(81), rtol: 1e-6 }).converged).toBe(true);
  });

  test("answers a constant b with zero", () => {
    const { x, status, iterations } = cg(A, plus(new Float64Array(81), 0.1), {
      ...options,
      rtol: 0,
    });
    expect([norm(x), status, iterations]).toEqual([0, "inconsistent", 0]);
  });

  test("without it, an inconsistent b makes the residual rise until the run is ended", () => {
    const { history, status } = cg(A, plus(b, 1e-3), { history: true });
    expect(Math.max(...history) / Math.min(...history)).toBeGreaterThan(1e5);
    expect(status).toBe("inconsistent");
  });

  test("the condition estimate rises to the condition number on the range", () => {
    const sizes = eigen(A).values.map(Math.abs).sort();
    const estimate = (maxIterations) =>
      cgConditionEstimate(cg(A, b, { ...options, coefficients: true, maxIterations }));
    const estimates = [0, 1, 5, 15, 200].map(estimate);
    expect(estimates.slice(0, 2)).toEqual([1, 1]);
    expect(estimates).toEqual(estimates.toSorted((p, q) => p - q));
    expectNear(estimates[4], sizes[80] / sizes[1], 1e-6);
  });
});

test("nullSpace may be a list that is neither orthogonal nor independent", () => {
  const A = clusteredSpectrum([0, 0, 1, 2]);
  const { x, details } = cg(A, [3, 4, 1, 1], {
    nullSpace: [
      [1, 1, 0, 0],
      [2, 2, 0, 0],
      [0, 5, 0, 0],
    ],
  });
  expect(relativeError(x, [0, 0, 1, 0.5])).toBeLessThan(1e-14);
  expectNear(details.removedNorm, 5, 1e-14);
});

test("nullSpace may be complex", () => {
  const A = CsrMatrix.fromTriplets(
    2,
    2,
    [0, 0, 1, 1],
    [0, 1, 0, 1],
    [1, 0, 0, 1, 0, -1, 1, 0],
    "complex",
  );
  const { x, status } = cg(A, [2, 0, 0, 0], { nullSpace: [1, 0, 0, 1], x0: [0, 1, -1, 0] });
  expect(status).toBe("inconsistent");
  expect(relativeError(x, [0.5, 0, 0, -0.5])).toBeLessThan(1e-14);
});

test.each([
  [[1, 1], /does not map to zero/],
  [[0, 0], /zero vector/],
  [[1, 0, 0], /has length 3/],
  [[NaN, 0], /NaN/],
  ["ones", /must be/],
])("the nullSpace %j is refused", (nullSpace, message) => {
  expect(() =>
    cg(
      [
        [0, 0],
        [0, 1],
      ],
      [0, 1],
      { nullSpace },
    ),
  ).toThrow(message);
});

test("projectOut", () => {
  const v = [1, 2, 6];
  expect(norm(difference(projectOut(v, "constant"), [-2, -1, 3]))).toBeLessThan(1e-15);
  expect(v).toEqual([1, 2, 6]);
  const [w, n] = [normal(20), normal(20, 2)];
  expect(Math.abs(dot(projectOut(w, [n]), n))).toBeLessThan(1e-14);
  expect(
    norm(difference(projectOut([1, 2, 3, 6], "constant", { field: "complex" }), [-1, -2, 1, 2])),
  ).toBeLessThan(1e-15);
  expect(() => projectOut([1, NaN], "constant")).toThrow(/v\[1\]/);
});

test("convergenceRate is the digits gained in a step", () => {
  expect(convergenceRate({ history: [100, 3, 0.01] })).toBe(2);
  const result = cg(poisson2d(10), ones(100), { history: true, rtol: 1e-4 });
  expectNear(
    convergenceRate(result),
    -Math.log10(result.relativeResidual) / result.iterations,
    1e-6,
  );
  expect(() => convergenceRate(cg([[1]], [1]))).toThrow(/history/);
  expect(() => cgConditionEstimate(cg([[1]], [1]))).toThrow(/coefficients/);
});

test("steepest descent gains at least (κ − 1)/(κ + 1) in each step", () => {
  const [A, b] = [clusteredSpectrum([{ from: 1, to: 9, count: 20 }]), normal(20)];
  const exact = denseSolve(A, b);
  const errors = [new Float64Array(20), ...iterates(steepestDescent, A, b, 30)].map((x) =>
    energy(A, difference(x, exact)),
  );
  for (let k = 1; k <= 30; k++) expect(errors[k] / errors[k - 1]).toBeLessThanOrEqual(0.8);
});
