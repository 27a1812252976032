// Eisenstat, Elman and Schultz (1983), with the counts of Saunders, Simon and Yip (1988).
import { bandedToeplitz } from "@krylov/gallery";
import {
  axelsson,
  gcr,
  gmres,
  minimalResidual,
  obliqueProjection,
  orthodir,
  orthomin,
} from "@krylov/nonsymmetric";
import { gcrResidualBound } from "@krylov/nonsymmetric/bounds";
import { describe, expect, test } from "vitest";
import {
  complexProblem,
  cosine,
  difference,
  expectSameIterates,
  expectTrueNorms,
  expectWithin,
  model,
  norm,
  ones,
  product,
  relativeResidual,
  residual,
  steps,
  trace,
} from "./support.js";

const rtol = 1e-6;
const full = { restart: Infinity };

describe("step counts on the model problem", () => {
  const wide = [0, 0.01, 0.1, 1, 10, 100];
  const near = [0, 0.1, 0.5, 1];
  test.each([
    ["Orthomin(5), as published", orthomin, { window: 5 }, wide, [33, 59, 77, 85, 258, 214]],
    [
      "GCR(5) that keeps a direction, as published",
      gcr,
      { restart: 6, keepDirection: true },
      wide,
      [33, 59, 80, 76, 176],
    ],
    ["GCR(5)", gcr, { restart: 6 }, wide, [161, 162, 144, 102, 176]],
    ["GCR(5) near symmetry", gcr, { restart: 6 }, near, [161, 144, 82, 102]],
    ["GCR", gcr, full, near, [33, 50, 45, 42]],
    ["Orthodir", orthodir, full, near, [33, 50, 45, 42]],
    ["Axelsson", axelsson, full, near, [33, 50, 45, 42]],
    ["Orthomin(1)", orthomin, { window: 1 }, near, [33, 144, 138, 81]],
    ["Axelsson with 1 direction", axelsson, { window: 1 }, near, [33, 144, 138, 81]],
    ["Orthomin(5)", orthomin, { window: 5 }, near, [33, 77, 76, 85]],
    ["Orthodir restarted every 6", orthodir, { restart: 6 }, near, [161, 144, 82, 102]],
    ["Axelsson with 5 directions", axelsson, { window: 5 }, near, [33, 112, 92, 99]],
    ["MR", minimalResidual, {}, near, [988, 846, 225, 76]],
    ["Orthodir(2)", orthodir, { window: 2, ...full }, near, [33]],
    ["Orthodir(5)", orthodir, { window: 5, ...full }, near, [33]],
  ])("%s", (_, method, options, deltas, counts) => {
    counts.forEach((count, i) => {
      const allowance = deltas === near && count > 100 ? 0.02 * count : 2;
      expectWithin(steps(method, model(deltas[i]), { rtol, ...options }), count, allowance);
    });
  });

  test.each([true, false])(
    "GCR(5) needs over 400 steps for δ = 100 (keepDirection: %s)",
    (keepDirection) => {
      const { A, b } = model(100);
      expect(gcr(A, b, { rtol, restart: 6, keepDirection, maxIterations: 400 }).converged).toBe(
        false,
      );
    },
  );

  test.each([0.1, 0.5, 1])("truncated Orthodir fails for δ = %s, and says so", (delta) => {
    const { A, b } = model(delta);
    for (const window of [2, 5]) {
      const { x, status, iterations } = orthodir(A, b, { rtol, window, ...full });
      expect(["stagnation", "breakdown", "non-finite"]).toContain(status);
      expect(iterations).toBeLessThan(2000);
      expect(relativeResidual(A, b, x)).toBeLessThanOrEqual(1);
    }
  });

  test.each([
    [Infinity, 9],
    [4, 8],
    [2, 10],
  ])("oblique projection with window %s takes %s cycles of 10", (window, cycles) => {
    expect(
      Math.ceil(steps(obliqueProjection, model(0.5), { rtol, restart: 10, window }) / 10),
    ).toBe(cycles);
  });
});

describe("properties", () => {
  const problem = model(0.5);
  const { A, b } = problem;

  test("the tenth residual of GCR", () => {
    expect(relativeResidual(A, b, gcr(A, b, { maxIterations: 10 }).x)).toBeCloseTo(0.1675807165, 9);
  });

  test.each([gcr, orthodir, axelsson, obliqueProjection].map((method) => [method.name, method]))(
    "%s has the residuals of GMRES",
    (_, method) => {
      for (const given of [problem, complexProblem()]) {
        const [expected, run] = [gmres, method].map((solver) => trace(solver, given, 25, full));
        run.norms.forEach((value, i) =>
          expectWithin(value, expected.norms[i], 1e-10 * norm(given.b)),
        );
        expectSameIterates(run, expected, 1e-10);
      }
    },
  );

  test("GCR(k) is GMRES(k + 1)", () => {
    expectSameIterates(
      trace(gcr, problem, 30, { restart: 6 }),
      trace(gmres, problem, 30, { restart: 6 }),
      1e-10,
    );
  });

  test("Orthomin(k) is GCR for a symmetric definite matrix", () => {
    for (const window of [1, 3])
      expectSameIterates(
        trace(orthomin, model(0), 25, { window }),
        trace(gcr, model(0), 25),
        1e-10,
      );
  });

  test("Orthomin(0) and GCR(0) are MR", () => {
    const expected = trace(minimalResidual, problem, 20);
    expectSameIterates(trace(orthomin, problem, 20, { window: 0 }), expected, 1e-12);
    expectSameIterates(trace(gcr, problem, 20, { restart: 1 }), expected, 1e-12);
  });

  test("GCR's images are orthogonal, and its residuals semiconjugate", () => {
    const r = [b, ...trace(gcr, problem, 15).xs.map((x) => residual(A, b, x))];
    const images = r.slice(1).map((next, i) => difference(r[i], next));
    for (let i = 0; i < 15; i++) {
      for (let j = 0; j < i; j++) {
        expect(cosine(images[i], images[j])).toBeLessThan(1e-10);
        expect(cosine(r[i], product(A, r[j]))).toBeLessThan(1e-10);
      }
    }
  });

  test("truncated Axelsson keeps true residuals on a complex matrix", () => {
    expectTrueNorms(complexProblem(), trace(axelsson, complexProblem(), 15, { window: 4 }), 1e-9);
  });

  test("every step gains the factors of the bounds", () => {
    const c = Math.cos(Math.PI / 21);
    const parts = { lambdaMin: 4 - 4 * c, lambdaMax: 4 + 4 * c, skewRadius: c };
    let v = ones(400).map((_, i) => (-1) ** (i + Math.floor(i / 20)));
    for (let i = 0; i < 300; i++)
      v = product(A, product(A, v), { adjoint: true }).map((value) => value / 63);
    const byNorm = gcrResidualBound(
      { lambdaMin: parts.lambdaMin, norm: norm(product(A, v)) / norm(v) },
      1,
    );
    const factor = gcrResidualBound(parts, 1);
    expect(byNorm).toBeCloseTo(0.999984, 6);
    expect(factor).toBeCloseTo(0.999251, 6);
    for (const [method, options] of [
      [gcr, full],
      [gcr, { restart: 6 }],
      [orthomin, { window: 2 }],
      [minimalResidual, {}],
      [axelsson, { window: 3 }],
    ]) {
      const { history } = method(A, b, { rtol, history: true, ...options });
      expect(Math.max(...history.slice(1).map((value, i) => value / history[i]))).toBeLessThan(
        factor,
      );
    }
  });

  test("for I − R, Orthomin(1) is GCR and obeys the Chebyshev bound", () => {
    const skew = { A: bandedToeplitz(100, [-1, 1, 1]), b: ones(100) };
    expect(steps(orthomin, skew, { window: 1, rtol: 1e-10 })).toBe(45);
    expect(steps(gcr, skew, { ...full, rtol: 1e-10 })).toBe(45);
    const run = trace(orthomin, skew, 40, { window: 1 });
    expectSameIterates(run, trace(gcr, skew, 40, full), 1e-10);
    const data = { lambdaMin: 1, lambdaMax: 1, skewRadius: 2, restarted: false };
    run.norms.forEach((value, i) =>
      expect(value / 10).toBeLessThanOrEqual(gcrResidualBound(data, i + 1)),
    );
    expect(gcrResidualBound(data, 40)).toBeCloseTo(8.74e-9, 10);
  });

  test("the bound refuses data that say too little", () => {
    for (const data of [
      { lambdaMin: 1 },
      { norm: 2 },
      { lambdaMin: 3, norm: 2 },
      { lambdaMin: -1, norm: 2 },
    ])
      expect(() => gcrResidualBound(data, 1)).toThrow(/must be/);
  });

  test("on a rotation GCR breaks down and Orthodir is exact at step 2", () => {
    const rotation = [
      [0, 1],
      [-1, 0],
    ];
    expect(gcr(rotation, [1, 0])).toMatchObject({ status: "breakdown", x: Float64Array.of(0, 0) });
    const { x, iterations } = orthodir(rotation, [1, 0]);
    expect([iterations, norm(difference(x, [0, 1]))]).toEqual([2, 0]);
  });
});
