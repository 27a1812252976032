import { defineLeastSquares } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";
import { addNoise, baart, blur, deriv2, randomSparse } from "@krylov/gallery";
import { coarseGridStart, glsqr, lsqr } from "@krylov/least-squares";
import { describe, expect, test } from "vitest";
import {
  adjointProduct,
  expectWithin,
  graded,
  hasMatrices,
  loadMatrix,
  loadRhs,
  median,
  norm,
  normalResidual,
  ones,
  product,
  pseudoinverse,
  randomVector,
  recorded,
  relativeError,
  residual,
  tallDiagonal,
  trace,
  upTo,
  widthOf,
  withSpectrum,
} from "./support.js";

test("the iterates on diag(1, 2, 3) are the known ones", () => {
  const { iterates, history, converged } = trace(glsqr, tallDiagonal([1, 2, 3]), ones(4), {
    initialVector: "constant",
    history: true,
  });
  [
    [3 / 7, 3 / 7, 3 / 7],
    [16 / 19, 11 / 19, 6 / 19],
    [1, 1 / 2, 1 / 3],
  ].forEach((x, k) => expect(relativeError(iterates[k], x)).toBeLessThan(1e-14));
  [1.19522861, 1.02597835, 1].forEach((value, k) => expectWithin(history[k + 1], value, 1e-8));
  expect(converged).toBe(true);
});

describe.each(["real", "complex"])("on a %s matrix", (field) => {
  const A = withSpectrum(50, 30, graded(30, 10), field);
  const [b, v] = [randomVector(50 * widthOf(A), 1), randomVector(30 * widthOf(A), 2)];
  const run = (initialVector, method = glsqr) =>
    trace(method, A, b, { initialVector, maxIterations: 8, history: true });

  test("x after 2j steps is the best in the sum of the two Krylov spaces", () => {
    const basis = [v, adjointProduct(A, b)];
    while (basis.length < 6) basis.push(adjointProduct(A, product(A, basis.at(-2))));
    const image = DenseMatrix.fromColumns(
      basis.map((w) => product(A, w)),
      field,
    ).toCsr();
    const best = product(DenseMatrix.fromColumns(basis, field).toCsr(), pseudoinverse(image, b));
    expect(relativeError(run(v).iterates[5], best)).toBeLessThan(1e-10);
  });

  test("the recurred norms are the true ones, the second a step late", () => {
    const late = [];
    const { iterates, history } = run(
      v,
      recorded(defineLeastSquares, glsqr, (step, { rhs }) =>
        late.push(rhs * step.normalResidualNorm),
      ),
    );
    iterates.slice(0, -1).forEach((x, k) => {
      expectWithin(history[k + 1], norm(residual(A, b, x)), 1e-13);
      expectWithin(late[k + 1], normalResidual(A, b, x), 1e-12);
      expect(history[k + 1]).toBeLessThanOrEqual(history[k]);
    });
  });

  test("Aᴴb gives lsqr, the solution takes one step, and the size of v₁ does not matter", () => {
    expect(
      relativeError(run(adjointProduct(A, b)).x, lsqr(A, b, { maxIterations: 8 }).x),
    ).toBeLessThan(1e-12);
    expect(relativeError(run(pseudoinverse(A, b)).iterates[0], pseudoinverse(A, b))).toBeLessThan(
      1e-13,
    );
    expect(relativeError(run(v.map((entry) => -1e200 * entry)).x, run(v).x)).toBeLessThan(1e-13);
  });

  test('"b" is stretched to the length of x, with damp too', () => {
    const { x } = glsqr(A, b, { initialVector: "b", damp: 0.2, rtol: 1e-12 });
    expect(relativeError(x, pseudoinverse(A, b, 0.2))).toBeLessThan(1e-9);
  });
});

test("a v₁ at or near Aᴴb does no harm", () => {
  const A = randomSparse(600, 250, { perRow: 30 });
  const b = randomVector(600, 1);
  const gradient = adjointProduct(A, b);
  const plain = lsqr(A, b).iterations;
  for (const offset of [0, 1e-15, 1e-13, 1e-11, 1e-8]) {
    const noise = randomVector(250, 3);
    const initialVector = gradient.map(
      (entry, i) => entry / norm(gradient) + (offset * noise[i]) / norm(noise),
    );
    const { converged, iterations } = glsqr(A, b, { initialVector });
    expect(converged).toBe(true);
    expect(iterations).toBeLessThanOrEqual(2 * plain + 4);
  }
});

test("a v₁ of zeros is refused, and one in the null space is survived", () => {
  expect(() => glsqr([[1, 1]], [2], { initialVector: [0, 0] })).toThrow(
    /initialVector may not be zero/,
  );
  expect(() => glsqr([[1, 1]], [2], { initialVector: [1] })).toThrow(/initialVector has length 1/);
  expect(
    relativeError(
      glsqr(
        [
          [1, 1],
          [2, 2],
        ],
        [2, 4],
        { initialVector: [1, -1] },
      ).x,
      [1, 1],
    ),
  ).toBeLessThan(1e-14);
});

describe("the examples of Reichel and Ye", () => {
  const errors = (method, { A, x }, b, maxIterations, options) =>
    trace(method, A, b, { ...options, maxIterations, rtol: 0 }).iterates.map((iterate) =>
      relativeError(iterate, x),
    );
  const typical = (b, best) =>
    median(upTo(21).map((seed) => Math.min(...best(addNoise(b, 1e-3, seed).b))));

  test("baart, with a constant v₁", () => {
    const problem = baart(400, { offset: 100 });
    expectWithin(problem.A.get(0, 0), 5.56452232e-3, 1e-8);
    expectWithin(norm(problem.A.values), 3.29061135, 1e-8);
    const generalized = (b) => errors(glsqr, problem, b, 4, { initialVector: "constant" });
    const plain = (b) => errors(lsqr, problem, b, 6);
    expectWithin(generalized(problem.b)[0], 2.7557e-4, 1e-3);
    expectWithin(plain(problem.b)[2], 5.586e-3, 1e-3);
    expectWithin(typical(problem.b, generalized), 2.73e-4, 0.2);
    expectWithin(typical(problem.b, plain), 5.83e-3, 0.2);
  });

  test("deriv2, with a start from four cells", () => {
    const problem = deriv2(1024);
    const exact = product(problem.A.toCsr(), problem.x);
    const coarse = deriv2(4).A;
    const { values } = svd(coarse);
    expectWithin(values[0] / values[3], 18.485, 1e-4);
    const start = (b) => coarseGridStart(coarse, b);
    const generalized = (b) => errors(glsqr, problem, b, 8, { initialVector: start(b) });
    expectWithin(relativeError(start(exact), problem.x), 7.2713e-3, 1e-3);
    expectWithin(generalized(exact)[3], 2.8561e-3, 1e-3);
    expectWithin(
      typical(exact, (b) => [relativeError(start(b), problem.x)]),
      7.27e-3,
      0.2,
    );
    expectWithin(typical(exact, generalized), 2.69e-3, 0.2);
    expectWithin(
      typical(exact, (b) => errors(lsqr, problem, b, 25)),
      1.32e-1,
      0.2,
    );
    expectWithin(
      typical(exact, (b) => errors(lsqr, problem, b, 8, { x0: start(b) })),
      5.11e-3,
      0.2,
    );
  });

  test("a blurred field of stars, with v₁ = b", () => {
    const problem = blur(256);
    const { b } = addNoise(problem.b, 1e-2);
    const [generalized, plain] = [
      errors(glsqr, problem, b, 20, { initialVector: "b" }),
      errors(lsqr, problem, b, 20),
    ];
    for (const step of [5, 10, 20]) expect(generalized[step - 1]).toBeLessThan(plain[step - 1]);
  });
});

test.skipIf(!hasMatrices)("an uninformative v₁ costs some steps on well1850", async () => {
  const [A, b] = [await loadMatrix("well1850"), await loadRhs("well1850")];
  const { converged, iterations } = glsqr(A, b, { initialVector: "constant" });
  expect(converged).toBe(true);
  expect(iterations).toBeLessThan(2 * lsqr(A, b).iterations);
});
