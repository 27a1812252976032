import { benchmarksPlugin, meetsTarget } from "@krylov/benchmarks";
import { createRegistry } from "@krylov/core";
import { poisson2d } from "@krylov/gallery";
import { describe, expect, test } from "vitest";
import { findScipy } from "../../../test/support/environment.js";
import { dot, norm, ones, product } from "../../../test/support/plain.js";
import { native, Race } from "../src/cases/race.js";
import { residuals } from "../src/runner/check.js";

const problem = (name, options) =>
  createRegistry([benchmarksPlugin]).get("problem", name).create(options);

describe("the problems", () => {
  test.each([
    ["mesh", 300],
    ["elasticity", 3],
    ["powerLawGraph", 300],
  ])("%s is symmetric, with positive energy", (name, n) => {
    const { A } = problem(name, { n });
    const x = ones(A.rows).map((_, i) => Math.sin(i * i));
    expect([...product(A, x, { adjoint: true })]).toEqual(
      [...product(A, x)].map((value) => expect.closeTo(value, 10)),
    );
    for (const v of [x, ones(A.rows)]) expect(dot(v, product(A, v))).toBeGreaterThan(0.1);
  });

  test("a rigid rotation strains no element away from the clamp", () => {
    const { A } = problem("elasticity", { n: 3 });
    // About the vertical axis: (−y, x, 0) at each of the 4×4 nodes of a layer.
    const u = ones(A.rows).map(
      (_, k) => [-(Math.floor(k / 12) % 4), Math.floor(k / 3) % 4, 0][k % 3],
    );
    expect(norm(product(A, u).subarray(48))).toBeLessThan(1e-13);
  });
});

test("the check of an answer sees a wrong one", () => {
  const A = poisson2d(3);
  const b = product(A, ones(9));
  expect(residuals.solve(A, b, ones(9))).toBe(0);
  expect(residuals.solve(A, b, ones(9).fill(2))).toBe(1);
  expect(residuals.lstsq(A, b, ones(9).fill(0))).toBe(1);
  expect(residuals.svds(poisson2d(1), b, Float64Array.of(5, 1, 1))).toBe(0.2);
  expect(residuals.read(A, b, A.values.with(3, A.values[3] * (1 + 2 ** -52)))).toBe(1);
});

test("a race compares with the fastest peer that did the job", async () => {
  const figures = {
    krylov: { seconds: 1, iterations: 10, residual: 1e-4 },
    PETSc: { seconds: 1.5, iterations: 5, residual: 1e-4 },
    Eigen: { seconds: 0.1, iterations: 10, residual: 1 },
    SciPy: { seconds: NaN, fault: "missing" },
  };
  const bench = { measure: async (trial) => ({ ...trial, ...figures[trial.library] }) };
  const entrants = Object.keys(figures).map((library) => ({ library }));
  const race = await Race.run(bench, { job: "solve", steps: 10 }, [{ name: "any" }], entrants);
  expect(race.mean(2, native)).toBeCloseTo(3);
  expect(meetsTarget({ value: race.mean(1, { library: "SciPy" }), atLeast: 1 })).toBeUndefined();
});

test.skipIf(!findScipy())(
  "the runner times krylov and SciPy, and reports a missing peer",
  async () => {
    const library = new URL("library.mjs", import.meta.url).href;
    const { benchmarks } = await (
      await import("../dist/node.js")
    ).runBenchmarks({ library, names: ["tiny"], quick: true });
    const [ours, scipy, absent] = benchmarks[0].measurements;
    expect(ours.seconds).toBeGreaterThan(0);
    expect(scipy.residual / ours.residual).toBeCloseTo(1, 6);
    expect(absent.fault).toMatch(/not installed/);
  },
);
