// The method is that of Lewis and Rehm (1980). They give no densities, so the figures for the ones
// here come from an independent NumPy computation.
import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen } from "@krylov/dense/internal";
import { neumannCosineProblem } from "@krylov/gallery";
import {
  pressureOperator,
  pressureRhs,
  solvePressure,
  solvePressureAsync,
} from "@krylov/nonlinear";
import { diagonalOf, isSymmetric, scaleColumns, scaleRows } from "@krylov/sparse";
import { cg, convergenceRate } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import { dot, minus, norm } from "./support.js";

const squared = (x, y) => (x - 0.5) ** 2 + (y - 0.3) ** 2;
const densities = {
  layered: (x, y) => Math.exp(-y),
  plume: (x, y) => 1 / (1 + 2 * Math.exp(-20 * squared(x, y))),
  jump: (x, y) => (squared(x, y) < 0.04 ? 0.1 : 1),
};
const source = (x, y) => Math.exp(x) * Math.sin(3 * y) + x * y;
const mean = (x) => x.reduce((sum, entry) => sum + entry) / x.length;
const centred = (x, shift = -mean(x)) => x.map((entry) => entry + shift);
const gap = (x, expected) => norm(minus(x, expected)) / norm(expected);

test.each([
  [7, 46.60305036],
  [31, 49.20461335],
])("the cosine on %i² cells takes one step", (n, eigenvalue) => {
  const problem = neumannCosineProblem(n);
  const { x, iterations } = solvePressure(problem.density, problem.source, {
    grid: problem.grid,
    rtol: 1e-6,
  });
  expect(problem.eigenvalue).toBeCloseTo(eigenvalue, 7);
  expect(iterations).toBe(1);
  expect(gap(x, problem.pressure)).toBeLessThan(1e-12);
});

test.each([
  ["layered", true, [5, 5, 5, 5], 1.34],
  ["layered", false, [9, 10, 10, 10], 2.47],
  ["plume", true, [6, 7, 7, 7], 1.97],
  ["plume", false, [10, 11, 11, 11], 2.89],
  ["jump", true, [12, 18, 27, 42], 49],
  ["jump", false, [16, 17, 17, 18], 10],
])("the steps for the %s density, scaling %s", (name, scaling, steps, condition) => {
  [15, 31, 63, 127].forEach((n, k) => {
    const result = solvePressure(densities[name], source, {
      grid: [n, n],
      rtol: 1e-5,
      scaling,
      history: true,
    });
    expect(result.converged).toBe(true);
    expect(Math.abs(result.iterations - steps[k])).toBeLessThanOrEqual(name === "jump" ? 3 : 1);
    if (!scaling)
      expect(result.conditionEstimate).toBeLessThanOrEqual(
        { layered: Math.E, plume: 3, jump: 10.000001 }[name],
      );
    if (n === 31) expect(Math.abs(result.conditionEstimate / condition - 1)).toBeLessThan(0.02);
    if (n === 31 && scaling && name === "layered")
      expect(convergenceRate(result)).toBeCloseTo(1.18, 1);
  });
});

test.each([
  [16, 5.106e-4],
  [32, 1.322e-4],
  [64, 3.36e-5],
])("boundary data give second order: %i² cells", (n, error) => {
  const rho = (x, y) => 1 + x + y * y;
  const [px, py] = [(x, y) => 2 * x + y, (x, y) => x + Math.cos(y)];
  const f = (x, y) =>
    (2 - Math.sin(y)) / rho(x, y) - (px(x, y) + 2 * y * py(x, y)) / rho(x, y) ** 2;
  const flux = (sign, slope) => (x, y) => (sign * slope(x, y)) / rho(x, y);
  const boundary = {
    left: flux(-1, px),
    right: flux(1, px),
    bottom: flux(-1, py),
    top: flux(1, py),
  };
  const exact = centred(pressureRhs((x, y) => x * x + x * y + Math.sin(y), { grid: [n, n] }));
  const { x } = solvePressure(rho, f, { grid: [n, n], boundary, rtol: 1e-11 });
  expect(Math.abs(Math.max(...minus(x, exact).map(Math.abs)) / error - 1)).toBeLessThan(0.01);
});

test("a linear pressure is exact in a box of unequal cells", () => {
  const box = { grid: [5, 3, 4], spacing: [0.1, 2, 0.5] };
  const boundary = {
    left: -0.5,
    right: 0.5,
    bottom: -1,
    top: new Array(20).fill(1),
    back: 1.5,
    front: () => -1.5,
  };
  const { x, iterations, removedMean } = solvePressure(2, 0, { ...box, boundary });
  expect(gap(x, centred(pressureRhs((x, y, z) => x + 2 * y - 3 * z, box)))).toBeLessThan(1e-11);
  expect([iterations, Math.abs(removedMean) < 1e-14]).toEqual([1, true]);
});

describe("the plume on 15² cells", () => {
  const grid = [15, 15];
  const [A, b] = [pressureOperator(densities.plume, { grid }), pressureRhs(source, { grid })];
  const solve = (rhs, options) =>
    solvePressure(densities.plume, rhs, { grid, rtol: 1e-12, scaling: true, ...options });
  const eigen = (matrix) => hermitianEigen(DenseMatrix.fromCsr(matrix));

  test("A is symmetric, and constants are its null space", () => {
    expect(isSymmetric(A, { tolerance: 0 })).toBe(true);
    expect(Math.max(...A.toArray().map((row) => Math.abs(mean(row))))).toBeLessThan(1e-14);
  });

  test("the answer is A⁺b, with or without scaling, and the part removed is reported", () => {
    const { values, vectors } = eigen(A);
    const [weights, expected] = [new Float64Array(225), new Float64Array(225)];
    vectors.applyAdjoint(b, weights);
    vectors.apply(
      weights.map((weight, j) => (j < 224 ? weight / values[j] : 0)),
      expected,
    );
    for (const scaling of [true, false]) {
      const { x, converged, removedMean, removedNorm } = solve(b, { scaling });
      expect([converged, gap(x, expected) < 1e-11, Math.abs(mean(x)) < 1e-16]).toEqual([
        true,
        true,
        true,
      ]);
      expect(removedMean).toBeCloseTo(mean(b), 13);
      expect(removedNorm).toBeCloseTo(norm(minus(b, centred(b))), 12);
    }
  });

  test("the condition estimate rises to that of the scaled pencil", () => {
    const L = pressureOperator(1, { grid });
    const [ours, theirs] = [diagonalOf(A), diagonalOf(L)];
    const factors = ours.map((entry, k) => Math.sqrt(theirs[k] / entry));
    const { values, vectors } = eigen(L);
    const W = DenseMatrix.fromColumns(
      Array.from({ length: 224 }, (_, j) =>
        vectors.column(j).map((entry) => entry / Math.sqrt(-values[j])),
      ),
    );
    const scaled = DenseMatrix.fromCsr(scaleRows(scaleColumns(A, factors), factors));
    // On the range of L⁺Â, whose null vector is not that of L.
    const pencil = hermitianEigen(W.adjoint().multiply(scaled).multiply(W), {
      vectors: false,
    }).values;
    const estimates = [1e-2, 1e-5, 1e-12].map((rtol) => solve(b, { rtol }).conditionEstimate);
    expect(estimates).toEqual(estimates.toSorted());
    expect(estimates[2]).toBeLessThanOrEqual(pencil[0] / pencil[223]);
    expect(estimates[2]).toBeCloseTo(1.9063, 3);
  });

  test("constants in b or x0 change nothing, and a constant b gives zero", () => {
    const { x } = solve(b);
    expect(gap(solve(centred(b, 100), { x0: new Array(225).fill(7) }).x, x)).toBeLessThan(1e-11);
    for (const constant of [0, 0.1, -3e200])
      expect(solve(constant, { x0: x })).toMatchObject({
        converged: true,
        iterations: 0,
        x: new Float64Array(225),
      });
  });

  test("a warm start saves steps, and an exact one takes none", () => {
    const cold = solve(b, { rtol: 1e-6 });
    expect(solve(b, { rtol: 1e-6, x0: solve(b).x })).toMatchObject({
      converged: true,
      iterations: 0,
    });
    const moved = (x, y) => densities.plume(x, y - 0.001);
    expect(
      solvePressure(moved, b, { grid, rtol: 1e-6, scaling: true, x0: cold.x }).iterations,
    ).toBeLessThan(cold.iterations);
  });

  test("any constant density takes one step, at any scale", () => {
    for (const density of [1e-200, 0.3, 1e200])
      for (const scaling of [true, false])
        expect(solvePressure(density, b, { grid, scaling })).toMatchObject({
          converged: true,
          iterations: 1,
        });
  });

  test("it can be stopped", async () => {
    const controller = new AbortController();
    const options = { grid, signal: controller.signal, onIteration: () => controller.abort() };
    expect(await solvePressureAsync(densities.plume, b, options)).toMatchObject({
      status: "stopped",
      iterations: 1,
    });
  });
});

test("plain cg takes 164 steps on the 31² plume, and fails if b keeps a mean", () => {
  const grid = [31, 31];
  const [A, b] = [
    pressureOperator(densities.plume, { grid }),
    centred(pressureRhs(source, { grid })),
  ];
  expect(
    Math.abs(cg(A, b, { rtol: 1e-5, nullSpace: "constant" }).iterations - 164),
  ).toBeLessThanOrEqual(1);
  const { converged, x } = cg(A, centred(b, 1e-3), { rtol: 1e-5, maxIterations: 300 });
  expect([converged, Number.isFinite(dot(x, x))]).toEqual([false, true]);
});

test.each([
  [
    () => solvePressure([1, 1, 1, 1, 1, 0], 0, { grid: [3, 2] }),
    "cell (2, 1), at index 5, it is 0",
  ],
  [() => solvePressure((x) => 0.5 - x, 0, { grid: [2, 2] }), "cell (1, 0)"],
  [() => solvePressure(NaN, 0, { grid: [2, 2] }), "cell (0, 0)"],
  [() => solvePressure([1], 0, { grid: [2, 2] }), "density has length 1"],
  [() => solvePressure(1, [0, NaN], { grid: [2] }), "source[1] is NaN"],
  [() => solvePressure(1, 0), "The option grid"],
  [() => solvePressure(1, 0, { grid: [2, 2], spacing: [1, 0] }), "The option spacing"],
  [
    () => solvePressure(1, 0, { grid: [2, 2], boundary: { front: 1 } }),
    "left, right, bottom, top.",
  ],
  [
    () => solvePressure(1, 0, { grid: [2, 3], boundary: { left: [1, 1] } }),
    "boundary.left has length 2",
  ],
])("bad input %# is named", (task, message) => expect(task).toThrow(message));
