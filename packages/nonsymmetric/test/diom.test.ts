// Saad (1984).
import { shiftedSquaredLaplacian } from "@krylov/gallery";
import { bicg, biLanczos, diom, dqgmres, fom, gcr, iom, orthores, qmr } from "@krylov/nonsymmetric";
import { incompleteCholesky } from "@krylov/preconditioners";
import { cg } from "@krylov/symmetric";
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
  residual,
  steps,
  trace,
} from "./support.js";

const saad = (delta = 0.5, shift = 0) => model(delta, shift, [10, 20]);
const stop = { rtol: 0, atol: 1e-5 };
const laplacian = incompleteCholesky(saad(0).A);

/** The paper stops on ‖M⁻¹r‖, so its system is M⁻¹A·x = M⁻¹b. */
function preconditioned(method, shift, options) {
  const { A, b } = saad(0.5, shift);
  const solve = (v) => {
    const z = new Float64Array(200);
    laplacian.apply(v, z);
    return z;
  };
  const { x, iterations } = method((v) => solve(product(A, v)), solve(b), { ...stop, ...options });
  expect(norm(solve(residual(A, b, x)))).toBeLessThan(1e-5);
  return iterations;
}

describe("step counts", () => {
  test.each([
    [2, 31],
    [3, 41],
    [4, 48],
  ])("preconditioned DIOM(%s) takes %s", (window, count) => {
    expectWithin(preconditioned(diom, 0.25, { window }), count, 1);
  });

  test("preconditioned IOM(7) with restarts converges within 300", () => {
    expect(preconditioned(iom, 0.5, { window: 7, restartOnStall: true })).toBeLessThanOrEqual(300);
  });

  test.each([
    ["DIOM(4)", diom, { window: 4 }, 67],
    ["IOM(4)", iom, { window: 4 }, 67],
    ["FOM", fom, {}, 30],
    ["DIOM(6)", diom, { window: 6 }, 48],
    ["DIOM(9)", diom, { window: 9 }, 51],
    ["two-sided Lanczos", biLanczos, {}, 33],
    ["DQGMRES(4)", dqgmres, { window: 4 }, 66],
    ["DQGMRES", dqgmres, { window: Infinity }, 30],
    ["semiconjugate DIOM(4)", diom, { window: 4, basis: "semiconjugate" }, 59],
    ["semiconjugate DIOM", diom, { window: Infinity, basis: "semiconjugate" }, 30],
  ])("%s", (_, method, options, count) => {
    expectWithin(steps(method, saad(), { ...stop, ...options }), count, 2);
  });

  test.each([
    [0, 29, 2],
    [1e-4, 30, 2],
    [0.5, 54, 4],
  ])("a shrinking window for δ = %s takes %s and ends at %s", (delta, count, window) => {
    const { A, b } = saad(delta);
    const { converged, iterations, details } = diom(A, b, {
      ...stop,
      window: 9,
      adaptiveWindow: true,
    });
    expect([converged, details.window]).toEqual([true, window]);
    expectWithin(iterations, count, 2);
  });

  test.each([
    [0, 2],
    [0, 3],
    [0.5, 2],
  ])("for μ = %s, DIOM(%s) fails and says so", (shift, window) => {
    const { A, b } = saad(0.5, shift);
    expect(diom(A, b, { ...stop, window, maxIterations: 400 }).converged).toBe(false);
    if (window === 3) return;
    const { x, status } = diom(A, b, { ...stop, window });
    expect(["stagnation", "breakdown"]).toContain(status);
    expect(norm(residual(A, b, x))).toBeLessThanOrEqual(norm(b));
  });

  test("restarts on a stall rescue DIOM(2)", () => {
    expect(steps(diom, saad(), { ...stop, window: 2, restartOnStall: true })).toBeLessThan(400);
  });

  test("DIOM(2) solves the indefinite matrix of section 6.1", () => {
    const A = shiftedSquaredLaplacian(50);
    expectWithin(
      steps(diom, { A, b: product(A, ones(50)) }, { window: 2, rtol: 0, atol: 1e-10 }),
      28,
      2,
    );
  });
});

describe("properties", () => {
  const forms = [
    [iom, {}],
    [orthores, {}],
    [diom, { factorization: "lu" }],
    [diom, { factorization: "qr" }],
  ];

  test("IOM, ORTHORES and the three direct forms have the same iterates", () => {
    for (const [problem, count] of [
      [saad(), 60],
      [saad(0.5, 0.25), 25],
      [complexProblem(), 20],
    ]) {
      const expected = trace(diom, problem, count, { window: 4 });
      for (const [method, options] of forms)
        expectSameIterates(
          trace(method, problem, count, { window: 4, ...options }),
          expected,
          1e-9,
        );
    }
  });

  test("ρ is the true residual norm, and every exit returns the point that it describes", () => {
    for (const factorization of ["pivoted", "lu", "qr"]) {
      const run = trace(diom, saad(), 67, { window: 4, factorization });
      expectTrueNorms(saad(), run, 1e-6);
      expect(run.norms[66]).toBeCloseTo(7.502561e-6, 11);
      expect(run.result.x).toEqual(run.xs[66]);
      const restarted = trace(diom, saad(), 30, { window: 4, factorization, restart: 7 });
      expectSameIterates(restarted, trace(iom, saad(), 30, { window: 4, restart: 7 }), 1e-9);
    }
  });

  test("a residual is orthogonal to the k before it", () => {
    const { A, b } = saad();
    const r = trace(diom, saad(), 30, { window: 4 }).xs.map((x) => residual(A, b, x));
    for (let m = 4; m < 30; m++)
      for (let i = 1; i <= 4; i++) expect(cosine(r[m], r[m - i])).toBeLessThan(1e-9);
  });

  test("for a symmetric matrix these are the iterates of CG", () => {
    const expected = trace(cg, saad(0), 25);
    for (const window of [2, 3, 7])
      expectSameIterates(trace(diom, saad(0), 25, { window }), expected, 1e-9);
    for (const method of [fom, bicg, biLanczos])
      expectSameIterates(trace(method, saad(0), 25), expected, 1e-9);
  });

  test("an untruncated semiconjugate basis gives GCR", () => {
    expectSameIterates(
      trace(diom, saad(), 25, { window: Infinity, basis: "semiconjugate" }),
      trace(gcr, saad(), 25),
      1e-9,
    );
  });

  test("two-sided Lanczos is BiCG, and it and QMR report true residuals", () => {
    for (const problem of [saad(), complexProblem()]) {
      const run = trace(biLanczos, problem, 15);
      expectSameIterates(run, trace(bicg, problem, 15), 1e-8);
      expectTrueNorms(problem, run, 1e-8);
      expectTrueNorms(problem, trace(qmr, problem, 15), 1e-8);
    }
  });

  test("pivoting steps over an iterate that does not exist", () => {
    const swap = [
      [0, 1],
      [1, 0],
    ];
    for (const [method, options] of [
      [diom, {}],
      [diom, { factorization: "qr" }],
      [fom, {}],
      [biLanczos, {}],
    ]) {
      const { x, iterations, history } = method(swap, [1, 0], { ...options, history: true });
      expect([iterations, norm(difference(x, [0, 1])), history]).toEqual([2, 0, [1, 1, 0]]);
      expect(method(swap, [1, 0], { ...options, maxIterations: 1 }).residualNorm).toBe(1);
    }
    for (const [method, options] of [
      [diom, { factorization: "lu" }],
      [diom, { basis: "semiconjugate" }],
      [orthores, {}],
    ])
      expect(method(swap, [1, 0], options)).toMatchObject({
        status: "breakdown",
        x: Float64Array.of(0, 0),
      });
  });
});
