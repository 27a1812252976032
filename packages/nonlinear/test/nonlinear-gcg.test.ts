// The tables are those of Concus, Golub and O'Leary (1978).
import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen } from "@krylov/dense/internal";
import { minimalSurfaceProblem, poisson2d, semiconductorProblem } from "@krylov/gallery";
import {
  blockSorNewton,
  blockSsorNewton,
  blockSsorNewtonSplitting,
  checkGradient,
  newtonBlockSsor,
  newtonBlockSsorSplitting,
  nonlinearGcg,
} from "@krylov/nonlinear";
import { amg, fastPoisson, incompleteCholesky, jacobi, ssor } from "@krylov/preconditioners";
import { addMatrices, isSymmetric, submatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import { at, dot, expectSteps, minus, norm, quadratic, trace } from "./support.js";

const laplacianOf = (problem) => fastPoisson(problem.jacobian(problem.x0), problem.laplacian);
const wild = (problem) => problem.x0.map((_, k) => 5 * Math.sin((k + 1) ** 2));
const surface = minimalSurfaceProblem(16);

const splittings = {
  IV: () => ({}),
  V: (_, omega) => ({ preconditioner: blockSsorNewtonSplitting({ omega }) }),
  VI: (_, omega) => ({ preconditioner: newtonBlockSsorSplitting({ omega }) }),
  VII: () => ({ preconditioner: incompleteCholesky, refresh: "restart" }),
  VIII: (problem) => ({ preconditioner: laplacianOf(problem) }),
  IX: ({ laplacian }) => ({
    preconditioner: fastPoisson,
    preconditionerOptions: { ...laplacian, scaling: true },
  }),
};
const sweeps = { I: blockSorNewton, II: blockSsorNewton, III: newtonBlockSsor };
const [a1, b1, lagged] = [{ stepRule: "a1" }, { betaRule: "b1" }, { lagged: true }];

/** The paper's "restart 9" makes cycles of 8 steps. */
function runSurface(n, name, { omega, ...options }) {
  const problem = minimalSurfaceProblem(n);
  const stop = { rtol: 0, atol: n === 16 ? 1e-5 : 1e-6, history: true, maxIterations: 300 };
  if (sweeps[name]) return sweeps[name](problem, problem.x0, { ...stop, omega });
  return nonlinearGcg(problem, problem.x0, {
    ...stop,
    safeguard: "none",
    restart: 8,
    ...splittings[name](problem, omega),
    ...options,
  });
}

describe("the minimal surface", () => {
  test.each([
    [16, 0.474279, 2.66489772, 0.28829951],
    [32, 0.344296, 2.66386783, 0.28761692],
  ])("n = %i has the known gradient, area and height", (n, first, area, height) => {
    const problem = minimalSurfaceProblem(n);
    const { x, value, history } = nonlinearGcg(problem, problem.x0, {
      preconditioner: incompleteCholesky,
      rtol: 1e-11,
      history: true,
    });
    expect(history[0]).toBeCloseTo(first, 6);
    expect(value).toBeCloseTo(area, 8);
    expect(x[(n * n) / 2 - 1]).toBeCloseTo(height, 8);
  });

  // For VIII and IX the paper's first column repeats its second.
  test.each([
    [16, "I", { omega: 1.7 }, [33, 26, 20, 14], 1],
    [16, "I", { omega: 1.5 }, [70, 54, 38, 22], 1],
    [16, "II", { omega: 1.7 }, [44, 34, 24, 14], 1],
    [16, "III", { omega: 1.7 }, [45, 35, 24, 14], 2],
    [16, "IV", b1, [279, 217, 158, 99], 4],
    [16, "IV", {}, [274, 217, 157, 98], 4],
    [16, "IV", { ...a1, ...b1 }, [244, 183, 134, 84], "8%"],
    [16, "V", { omega: 1.7 }, [15, 13, 11, 8], 2],
    [16, "V", { omega: 1.7, ...a1, ...b1 }, [17, 15, 13, 10], 2],
    [16, "V", { omega: 1.7, ...a1, ...lagged }, [17, 14, 12, 10], 2],
    [16, "VI", { omega: 1.4, ...b1 }, [22, 20, 17, 14], 2],
    [16, "VII", {}, [30, 27, 21, 16], "at most"],
    [16, "VIII", {}, [16, 13, 7], 2],
    [16, "IX", {}, [11, 9, 7], 2],
    [32, "I", { omega: 1.8 }, [93, 77, 61, 45, 27], 1],
    [32, "II", { omega: 1.8 }, [106, 85, 64, 44, 24], 1],
    [32, "III", { omega: 1.8 }, [104, 84, 63, 42, 22], 2],
    [32, "V", { omega: 1.7, ...lagged, restart: 12 }, [31, 28, 23, 19, 16], 3],
    [32, "VI", { omega: 1.5, restart: 12 }, [32, 30, 27, 21, 18], 4],
    [32, "IX", { ...b1, restart: 15 }, [38, 35, 32, 29, 23], 3],
    [32, "IX", b1, [27, 25, 21, 19, 15], 2],
  ])("n = %i, method %s with %j", (n, name, options, table, allow) => {
    const { converged, history } = runSurface(n, name, options);
    expect(converged).toBe(true);
    expectSteps(history, [1e-6, 1e-5, 1e-4, 1e-3, 1e-2].slice(-table.length), table, allow);
  });

  test("cycles of 9 steps would give 251 and not 279", () => {
    expectSteps(runSurface(16, "IV", { ...b1, restart: 9 }).history, [1e-5], [251], 4);
  });

  test.each([
    [16, "V", { omega: 1.7, ...a1 }],
    [16, "VI", { omega: 1.4, ...a1 }],
    [16, "VII", a1],
    [32, "V", { omega: 1.7, restart: 12 }],
  ])(
    "n = %i, %s with b2 and %j fails unguarded, and converges with a safeguard",
    (n, name, options) => {
      expect(runSurface(n, name, { ...options, maxIterations: 60 }).converged).toBe(false);
      expect(
        runSurface(n, name, { ...options, safeguard: "value", maxIterations: 60 }).converged,
      ).toBe(true);
    },
  );

  test("0 < J ≤ Δ < 16", () => {
    const problem = minimalSurfaceProblem(6);
    const spectrum = (A) => hermitianEigen(DenseMatrix.fromCsr(A), { vectors: false }).values;
    const J = problem.jacobian(wild(problem).map((entry) => entry / 20));
    const laplacian = DenseMatrix.zeros(30, 30);
    for (let j = 0; j < 30; j++) {
      const e = new Float64Array(30).map((_, i) => Number(i === j));
      const { x } = cg(laplacianOf(problem), e, { rtol: 1e-14 });
      x.forEach((entry, i) => laplacian.set(i, j, entry));
    }
    expect([laplacian.get(0, 0), laplacian.get(5, 5)].map(Math.round)).toEqual([8, 4]);
    expect(spectrum(J)[0]).toBeGreaterThan(0);
    expect(spectrum(addMatrices(laplacian, J, -1))[0]).toBeGreaterThan(-1e-10);
    expect(spectrum(laplacian.toCsr())[29]).toBeLessThan(16);
  });
});

test.each([
  ...[16, 32, 64].map((n) => ["II", n, [6, 5, 5, 4, 4, 3], 0]),
  ["I", 16, [12, 12, 11, 11, 9, 8], 2],
  ["I", 32, [21, 19, 18, 16, 14, 13], 3],
  ["I", 64, [34, 30, 28, 23, 22, 19], "at most"],
  ["III", 16, [20, 20, 18, 16, 13, 13], 3],
  ["III", 32, [30, 28, 26, 23, 20, 17], 5],
  ["III", 64, [49, 43, 39, 35, 31, 26], 4],
])("semiconductor %s, n = %i", (variant, n, table, allow) => {
  const problem = semiconductorProblem(n, { variant });
  const M = laplacianOf(problem);
  const options = {
    preconditioner: M,
    ...a1,
    ...b1,
    safeguard: "none",
    rtol: 0,
    maxIterations: table[0] + 5,
  };
  const norms = trace(nonlinearGcg, problem, problem.x0, options).iterates.map((x) => {
    const [{ gradient }, z] = [at(problem, x), new Float64Array(x.length)];
    M.apply(gradient, z);
    return Math.sqrt(dot(gradient, z));
  });
  expectSteps(norms, [1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3], table, allow);
  // M differs from the matrix by a rank of 2p + 2, for the p = 5 nodes of the strip.
  if (variant === "I" && n === 16) expectSteps(norms, [1e-8], [13], "at most");
});

test.each([
  ["surface", minimalSurfaceProblem(5)],
  ...["I", "II", "III"].map((variant) => [variant, semiconductorProblem(6, { variant })]),
])("g and J of %s match differences", (_, problem) => {
  const x = wild(problem).map((entry) => entry / 10);
  expect(checkGradient(problem, x).passed).toBe(true);
  const J = problem.jacobian(x);
  const [p, Jp] = [x.map((_, i) => Math.cos(i)), new Float64Array(x.length)];
  J.apply(p, Jp);
  const [low, high] = [-1e-6, 1e-6].map(
    (h) =>
      at(
        problem,
        x.map((entry, i) => entry + h * p[i]),
      ).gradient,
  );
  expect(
    norm(
      minus(
        Jp,
        minus(high, low).map((entry) => entry / 2e-6),
      ),
    ) / norm(Jp),
  ).toBeLessThan(1e-8);
  expect(isSymmetric(J)).toBe(true);
  if (!problem.block) return;
  const part = new Float64Array(9);
  expect(problem.block(x, 3, 12, part)).toEqual(
    submatrix(J, { start: 3, end: 12 }, { start: 3, end: 12 }),
  );
  expect(part).toEqual(at(problem, x).gradient.slice(3, 12));
});

test.each([{}, a1, b1, { ...a1, ...b1 }, lagged])(
  "on a quadratic %j is cg, and both sweeps are block ssor",
  (rules) => {
    const A = poisson2d(7);
    const b = new Float64Array(49).map((_, i) => Math.sin(i * i));
    const sweep = { omega: 1.3, blockSize: 7 };
    const linear = cg(A, b, { preconditioner: ssor(A, sweep), maxIterations: 4 }).x;
    for (const preconditioner of [
      ssor(A, sweep),
      blockSsorNewtonSplitting(sweep),
      newtonBlockSsorSplitting(sweep),
    ]) {
      const { x } = nonlinearGcg(quadratic(A, b), new Float64Array(49), {
        ...rules,
        preconditioner,
        maxIterations: 4,
      });
      expect(norm(minus(x, linear)) / norm(linear)).toBeLessThan(1e-12);
    }
  },
);

describe("safeguards", () => {
  const options = {
    preconditioner: laplacianOf(surface),
    ...b1,
    restart: 8,
    rtol: 0,
    atol: 1e-5,
    curvatureBound: 16,
  };

  test("without one, a wild start fails", () => {
    expect(
      nonlinearGcg(surface, wild(surface), { ...options, safeguard: "none", maxIterations: 300 })
        .converged,
    ).toBe(false);
  });

  test.each([
    [undefined, 42],
    ["value", 42],
    ["slope", 32],
    ["curvature", 35],
    ["exact", 35],
    [["curvature", "slope", "value"], 42],
  ])("with %j, f never rises", (safeguard, steps) => {
    const { result, iterates } = trace(nonlinearGcg, surface, wild(surface), {
      ...options,
      safeguard,
    });
    expectSteps(
      iterates.map((x) => norm(at(surface, x).gradient)),
      [1e-5],
      [steps],
      1,
    );
    const values = iterates.map((x) => at(surface, x).value);
    expect([result.converged, values]).toEqual([true, values.toSorted((a, b) => b - a)]);
  });

  test("the step that Lemma 3 would accept raises f, and no safeguard takes it", () => {
    const problem = {
      evaluate: ([x], g) => (
        (g[0] = x / Math.hypot(1, x) + 0.01 * x),
        Math.hypot(1, x) + 0.005 * x * x
      ),
      jacobian: ([x]) => [[Math.hypot(1, x) ** -3 + 0.01]],
    };
    const step = (safeguard) =>
      nonlinearGcg(problem, [2], { safeguard, curvatureBound: 1.01, maxIterations: 1 }).value;
    expect(step("none")).toBeCloseTo(7.524, 3);
    for (const safeguard of ["value", "slope", "curvature"])
      expect(step(safeguard)).toBeCloseTo(1, 6);
  });

  test("where J is indefinite a safeguard goes on, and without one the status says why", () => {
    const well = {
      evaluate: ([x], g) => ((g[0] = x ** 3 - x), x ** 4 / 4 - (x * x) / 2),
      jacobian: ([x]) => [[3 * x * x - 1]],
    };
    expect(nonlinearGcg(well, [0.1]).x[0]).toBeCloseTo(1, 7);
    expect(nonlinearGcg(well, [0.1], { safeguard: "none" }).status).toBe("indefinite-matrix");
    expect(nonlinearGcg(well, [2], { preconditioner: [[-1]] }).status).toBe(
      "indefinite-preconditioner",
    );
    expect(nonlinearGcg({ ...well, jacobian: () => [[NaN]] }, [2]).status).toBe("non-finite");
  });
});

describe("forms of the problem", () => {
  const problem = minimalSurfaceProblem(8);
  const expected = nonlinearGcg(problem, problem.x0, { rtol: 1e-12 }).x;
  const withoutValue = (x, gradient) => void problem.evaluate(x, gradient);
  const jacobianProduct = (x, p, out) => problem.jacobian(x).apply(p, out);
  test.each([
    ["no value", { evaluate: withoutValue, jacobian: problem.jacobian }, {}],
    ["products", { evaluate: problem.evaluate, jacobianProduct }, {}],
    [
      "products and a factory",
      { evaluate: withoutValue, jacobianProduct },
      { preconditioner: fastPoisson, preconditionerOptions: problem.laplacian },
    ],
    ["a gradient alone", withoutValue, {}],
    [
      "sweeps without block",
      { ...problem, block: undefined },
      { preconditioner: blockSsorNewtonSplitting() },
    ],
    ["sweeps", problem, { preconditioner: blockSsorNewtonSplitting({ blockSize: 5 }) }],
    ...[jacobi, ssor, incompleteCholesky, amg].map((preconditioner) => [
      preconditioner.name,
      problem,
      { preconditioner },
    ]),
  ])("%s", (_, f, options) => {
    const { converged, x, message } = nonlinearGcg(f, wild(problem), options);
    expect(converged, message).toBe(true);
    expect(norm(minus(x, expected))).toBeLessThan(1e-5);
  });

  test("refresh and lagged save set-ups and products", () => {
    const steps = { preconditioner: jacobi, maxIterations: 12, restart: 6 };
    const refreshes = [1, 5, "restart", Infinity].map(
      (refresh) => nonlinearGcg(problem, problem.x0, { ...steps, refresh }).details.refreshes,
    );
    expect(refreshes).toEqual([12, 3, 2, 1]);
    const products = [false, true].map((lagged) => {
      let count = 0;
      const counted = {
        evaluate: problem.evaluate,
        jacobianProduct: (...args) => void (count++, jacobianProduct(...args)),
      };
      nonlinearGcg(counted, problem.x0, { maxIterations: 12, lagged });
      return count;
    });
    expect(products).toEqual([23, 12]);
  });

  test.each([
    [() => nonlinearGcg(problem, problem.x0, { safeguard: "curvature" }), "needs curvatureBound"],
    [() => nonlinearGcg(problem, problem.x0, { safeguard: ["value", "none"] }), "may hold only"],
    [
      () => nonlinearGcg({ ...problem, jacobian: () => [[1]] }, problem.x0),
      "must be real and 56×56",
    ],
    [() => nonlinearGcg(withoutValue, problem.x0, { criterion: "value" }), "needs the value"],
    [() => blockSorNewton(problem.evaluate, problem.x0), "f has no jacobian"],
    [() => blockSorNewton(problem, problem.x0, { omega: 2 }), "omega"],
  ])("bad input %# is named", (task, message) => expect(task).toThrow(message));
});
