import { bandedToeplitz, convectionDiffusion, poisson2d } from "@krylov/gallery";
import { bicgstab, diom, gcr, gmres } from "@krylov/nonsymmetric";
import { ilu, jacobi, ssor } from "@krylov/preconditioners";
import { diagonalMatrix } from "@krylov/sparse";
import { minres } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import {
  complexProblem,
  dense,
  expectSameIterates,
  expectTrueNorms,
  expectWithin,
  model,
  norm,
  ones,
  product,
  random,
  relativeResidual,
  residual,
  steps,
  trace,
} from "./support.js";

const applied = (M, v) => {
  const z = new Float64Array(v.length);
  M.apply(v, z);
  return z;
};

test("Ford's Example 21.8 takes 7 cycles of 50", () => {
  const problem = { A: bandedToeplitz(1000, [1, -10, 0, 10, 1]), b: ones(1000) };
  expect(Math.ceil(steps(gmres, problem, { restart: 50, rtol: 0, atol: 1e-10 }) / 50)).toBe(7);
});

test("on a symmetric matrix GMRES is MINRES", () => {
  expectSameIterates(trace(gmres, model(0, 1), 20), trace(minres, model(0, 1), 20), 1e-9);
});

test("it reports true residuals, through restarts and a preconditioner on the right", () => {
  for (const problem of [model(0.5), complexProblem()]) {
    for (const preconditioner of [undefined, jacobi(problem.A)]) {
      expectTrueNorms(problem, trace(gmres, problem, 20, { restart: 6, preconditioner }), 1e-8);
      expectTrueNorms(problem, trace(bicgstab, problem, 8, { preconditioner }), 1e-8);
    }
  }
});

test("Jacobi's preconditioner changes nothing if the diagonal is constant", () => {
  const problem = model(0.5);
  expectSameIterates(
    trace(gmres, problem, 40, { preconditioner: jacobi(problem.A) }),
    trace(gmres, problem, 40),
    1e-12,
  );
});

test("partial reorthogonalization converges as full does where one pass fails", () => {
  const n = 120;
  const noise = random(n * n);
  const A = dense(n, (i, j) => 10 ** ((-8 * i) / n) * (Number(i === j) + 0.02 * noise[i * n + j]));
  const b = product(A, ones(n));
  const run = (reorthogonalization) =>
    gmres(A, b, { restart: Infinity, rtol: 1e-12, reorthogonalization }).iterations;
  expectWithin(run("partial"), run("full"), 1);
  expect(run("none")).toBeGreaterThan(run("full") + 5);
});

describe("double steps on long vectors", () => {
  const plain = { reorthogonalization: "full" };

  test.each([5, 30, 150])("give the iterates of single steps (restart: %s)", (restart) => {
    const problem = { A: convectionDiffusion([35, 37], { velocity: 100 }), b: random(35 * 37) };
    const count = restart === 150 ? 70 : 63;
    const run = trace(gmres, problem, count, { restart });
    expectSameIterates(run, trace(gmres, problem, count, { restart, ...plain }), 1e-9);
    expectTrueNorms(problem, run, 1e-5);
    // One product for each step and each restart, and one to check the result.
    expect(run.result.products).toBe(count + Math.ceil(count / restart));
  });

  test("give way to single steps where they would lose digits", () => {
    const graded = diagonalMatrix(ones(1200).map((_, i) => 10 ** (-(i % 25) / 2.5)));
    const convective = convectionDiffusion(40, { velocity: 500 });
    for (const [A, preconditioner] of [[graded], [convective, ilu(convective)], [poisson2d(60)]]) {
      const problem = { A, b: product(A, random(A.cols)) };
      const options = { rtol: 1e-12, restart: 200, preconditioner };
      const count = steps(gmres, problem, { ...options, ...plain });
      expectWithin(steps(gmres, problem, options), count, 1 + 0.05 * count);
    }
  });

  test("end on an invariant space, and on NaN", () => {
    for (const values of [1, 2, 3, 4]) {
      const A = diagonalMatrix(ones(1000).map((_, i) => 1 + (i % values)));
      expect(steps(gmres, { A, b: random(1000) }, { rtol: 1e-13 })).toBe(values);
    }
    const A = poisson2d(32);
    for (const after of [3, 4]) {
      let calls = 0;
      const spoilt = (v) => product(A, v).fill(NaN, 0, Number(calls++ >= after));
      expect(gmres(spoilt, ones(1024))).toMatchObject({
        status: "non-finite",
        iterations: after - 1,
      });
    }
  });
});

describe("the side of the preconditioner", () => {
  const problem = model(0.5, 0.1);
  const { A, b } = problem;

  test.each([
    ["ilu", ilu],
    ["ssor", ssor],
  ])("each side minimizes its own norm, with %s", (_, factory) => {
    const M = factory(A);
    const measures = {
      right: (r) => r,
      left: (r) => applied(M, r),
      split: (r) => applied(M.factors.left, r),
    };
    const residuals = Object.keys(measures).map((side) =>
      residual(A, b, gmres(A, b, { side, preconditioner: M, maxIterations: 8 }).x),
    );
    Object.values(measures).forEach((measure, i) => {
      const norms = residuals.map((r) => norm(measure(r)));
      expect(norms.indexOf(Math.min(...norms))).toBe(i);
    });
  });

  test.each(["left", "split"])("%s: converged means the true residual", (side) => {
    const scale = (i) => 10 ** (-6 * (i % 2));
    const rows = dense(
      64,
      (i, j) =>
        scale(i) *
        (i === j ? 4 : j === i + 1 ? -1.5 : j === i - 1 ? -0.5 : j === (i + 9) % 64 ? 1 : 0),
    );
    for (const method of [gmres, bicgstab, gcr, diom])
      for (const given of [{ A: rows, b: random(64) }, problem, complexProblem()])
        expect(steps(method, given, { side, preconditioner: ilu(given.A) })).toBeLessThan(80);
  });

  test("split needs factors, and flexible needs the right", () => {
    const identity = (v) => v;
    expect(() => gmres(A, b, { side: "split", preconditioner: identity })).toThrow(/factors/);
    expect(() => gmres(A, b, { side: "left", flexible: true, preconditioner: identity })).toThrow(
      /on the right/,
    );
    const M = ilu(A);
    const own = {
      rows: 400,
      cols: 400,
      apply: M.apply,
      factors: { left: (v) => v, right: (v) => applied(M, v) },
    };
    expectSameIterates(
      trace(gmres, problem, 5, { side: "split", preconditioner: own }),
      trace(gmres, problem, 5, { preconditioner: M }),
      1e-12,
    );
  });
});

test("an inner iteration can precondition flexible GMRES and GCR", () => {
  const problem = { A: convectionDiffusion(20), b: ones(400) };
  const preconditioner = (r) => bicgstab(problem.A, r, { maxIterations: 4 }).x;
  expectTrueNorms(
    problem,
    trace(gmres, problem, 6, { preconditioner, flexible: true, restart: 4 }),
    1e-8,
  );
  expect(steps(gmres, problem, { preconditioner, flexible: true })).toBeLessThan(20);
  expect(steps(gcr, problem, { preconditioner })).toBeLessThan(20);
  const rigid = gmres(problem.A, problem.b, { preconditioner, maxIterations: 20 });
  expect(relativeResidual(problem.A, problem.b, rigid.x)).toBeGreaterThan(1e-6);
});
