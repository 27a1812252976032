import { memoryUsage } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import {
  cgls,
  constrainedLeastSquares,
  lsqr,
  mcgls,
  multiLeastSquares,
} from "@krylov/least-squares";
import { scaleMatrix } from "@krylov/sparse";
import { describe, expect, test } from "vitest";
import {
  adjointProduct,
  diagonalInverse,
  distance,
  expectWithin,
  graded,
  hasMatrices,
  loadMatrix,
  norm,
  product,
  pseudoinverse,
  randomVector,
  relativeError,
  residual,
  upTo,
  widthOf,
  withSpectrum,
} from "./support.js";

describe.each([mcgls, multiLeastSquares])("$name", (solveAll) => {
  test.each(["real", "complex"])("solves each %s system, and the later ones sooner", (field) => {
    const A = withSpectrum(70, 45, graded(40, 8), field);
    const [first, other] = [1, 2].map((seed) => randomVector(70 * widthOf(A), seed));
    const B = [first, first.map((entry, i) => 1e6 * entry + other[i]), other, other.map(() => 0)];
    const weights = upTo(70).map((i) => i % 3);
    const preconditioner = diagonalInverse(
      upTo(45).map((i) => 1 + (i % 2)),
      field,
    );
    for (const options of [
      {},
      { damp: 0.1, preconditioner },
      { weights },
      { reorthogonalization: "full" },
    ]) {
      const results = solveAll(A, DenseMatrix.fromColumns(B, field), { ...options, rtol: 1e-10 });
      results.forEach(({ x, converged }, j) => {
        const exact = options.weights
          ? lsqr(A, B[j], { weights, rtol: 1e-13 }).x
          : pseudoinverse(A, B[j], options.damp);
        expect(converged).toBe(true);
        expect(distance(x, exact)).toBeLessThanOrEqual(1e-6 * norm(exact));
      });
      expect(results[1].iterations).toBeLessThan(0.8 * results[0].iterations);
    }
  });

  test("works at an extreme scale, refuses bad input and leaks nothing", () => {
    const A = withSpectrum(30, 20, graded(20, 8));
    const b = randomVector(30, 1);
    const [, second] = solveAll(scaleMatrix(A, 1e150), [b, b]);
    expect(second.iterations).toBeLessThan(3);
    expect(
      relativeError(
        second.x.map((entry) => 1e150 * entry),
        pseudoinverse(A, b),
      ),
    ).toBeLessThan(1e-6);
    const before = memoryUsage().inUse;
    expect(() => solveAll(A, [b, [1]])).toThrow(/B\[1\] has length 1/);
    expect(() => solveAll(A, [b], { x0: b })).toThrow(/x0/);
    expect(() => solveAll(A, [b, b], { onIteration: () => JSON.parse("{") })).toThrow(SyntaxError);
    expect(solveAll(A, [])).toEqual([]);
    expect(memoryUsage().inUse).toBe(before);
  });
});

describe.skipIf(!hasMatrices)("on well1850", () => {
  const solutions = [1, 1.1, 1.2].map((c) => upTo(712).map((i) => Math.cos((c * i) / 712)));

  test.each([mcgls, multiLeastSquares])(
    "$name needs under 60%% of the steps for the later systems",
    async (solveAll) => {
      const A = await loadMatrix("well1850");
      const options = { rtol: 1e-10, criterion: "normal-residual" };
      const [first, ...later] = solveAll(
        A,
        solutions.map((x) => product(A, x)),
        options,
      );
      expectWithin(first.iterations, cgls(A, product(A, solutions[0]), options).iterations, 0.1);
      later.forEach(({ x, iterations }, j) => {
        expect(iterations).toBeLessThan(0.6 * first.iterations);
        expect(relativeError(x, solutions[j + 1])).toBeLessThan(1e-6);
      });
    },
  );

  test("reorthogonalization gains four digits by step 450", async () => {
    const A = await loadMatrix("well1850");
    const error = (reorthogonalization) =>
      relativeError(
        lsqr(A, product(A, solutions[0]), { reorthogonalization, rtol: 0, maxIterations: 450 }).x,
        solutions[0],
      );
    expect(error("none")).toBeGreaterThan(1e-9);
    for (const strategy of ["partial", "full", "one-sided"])
      expect(error(strategy)).toBeLessThan(1e-11);
  });
});

describe("constrainedLeastSquares", () => {
  test.each([
    ["real", 1],
    ["complex", 1],
    ["real", 1e-150],
    ["real", 1e20],
  ])("meets the optimality conditions of a %s problem at the scale %d", (field, s) => {
    const [A, C] = [
      withSpectrum(40, 15, graded(15, 5), field),
      withSpectrum(3, 15, [3, 2, 1], field, 2),
    ];
    const [b, d] = [randomVector(40 * widthOf(A), 1), randomVector(3 * widthOf(A), 2)];
    const result = constrainedLeastSquares(
      scaleMatrix(A, s),
      b.map((entry) => s * entry),
      C,
      d,
      { rtol: 1e-13 },
    );
    expect(result.converged).toBe(true);
    expect(norm(residual(C, d, result.x))).toBeLessThan(1e-11);
    expect(result.constraintResidualNorm).toBeLessThan(1e-11);
    const r = residual(A, b, result.x);
    expectWithin(result.residualNorm, s * norm(r), 1e-12);
    const pull = adjointProduct(
      C,
      result.multipliers.map((entry) => -entry / s / s),
    );
    expect(relativeError(pull, adjointProduct(A, r))).toBeLessThan(1e-10);
  });

  test("projects on a plane, and does not converge on constraints that contradict each other", () => {
    const I = [
      [1, 0],
      [0, 1],
    ];
    expect(relativeError(constrainedLeastSquares(I, [3, 1], [[1, 1]], [2]).x, [2, 0])).toBeLessThan(
      1e-12,
    );
    const { converged, message } = constrainedLeastSquares(
      I,
      [3, 1],
      [
        [1, 1],
        [1, 1],
      ],
      [2, 3],
    );
    expect(converged).toBe(false);
    expect(message).toContain("C·x = d");
    expect(() => constrainedLeastSquares(I, [3, 1], [[1, 1, 1]], [2])).toThrow(
      /C must be real and have 2 columns/,
    );
  });
});
