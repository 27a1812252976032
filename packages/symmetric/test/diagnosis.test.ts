// Each way to fail has its own status, and a system that is only hard is not mistaken for one.
import { clusteredSpectrum, modelProblem, poisson2d } from "@krylov/gallery";
import { incompleteCholesky, jacobi } from "@krylov/preconditioners";
import {
  cg,
  chebyshev,
  cr,
  minres,
  minresQlp,
  symmetricPlugin,
  threeTermCg,
} from "@krylov/symmetric";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  denseSolve,
  graphLaplacian,
  named,
  norm,
  normal,
  ones,
  product,
  pseudoSolve,
  relativeError,
  relativeResidual,
  residual,
  residualNorm,
  scaled,
  uneven,
  withEigenvalues,
} from "./support.js";

const methods = symmetricPlugin.entries;
const recommended = methods.filter(({ tier }) => tier === "recommended");
const preconditioned = methods.filter(({ supports }) => supports.preconditioner);

describe.each(named(methods))("%s", (_, method) => {
  test("solves a negative definite system", () => {
    const [A, b] = [scaled(-1, poisson2d(8, { weights: "random" })), normal(64)];
    const preconditioners = method.supports.preconditioner ? [jacobi(A), uneven] : [];
    for (const preconditioner of [undefined, ...preconditioners])
      expect(relativeResidual(A, b, method(A, b, { preconditioner }).x)).toBeLessThanOrEqual(1e-8);
  });

  test("blames neither A nor M when the tolerance is below rounding", () => {
    for (const side of [1, 2, 3]) {
      for (let seed = 1; seed <= 5; seed++) {
        const A = poisson2d(side, { weights: "random", seed });
        const preconditioners = method.supports.preconditioner
          ? [jacobi(A), incompleteCholesky(A, { dropTolerance: 0 })]
          : [];
        for (const preconditioner of [undefined, ...preconditioners]) {
          const b = normal(A.rows, seed);
          const { x, status } = method(A, b, { rtol: 0, preconditioner });
          expect(["converged", "stagnation"]).toContain(status);
          expect(relativeResidual(A, b, x)).toBeLessThan(1e-14);
        }
      }
    }
  });

  test("refuses a nonsymmetric matrix, and names an entry", () => {
    expect(() =>
      method(
        [
          [2, 1],
          [0, 2],
        ],
        [1, 1],
      ),
    ).toThrow("A[0][1] = 1 and A[1][0] = 0");
  });

  // Neither takes its directions from a whole Krylov space, so neither comes upon the null vector.
  if (method.name === "steepestDescent" || method.name === "restartedMinres") return;
  test("reports an inconsistent system", () => {
    for (const A of [graphLaplacian(2), graphLaplacian(12)]) {
      const b = normal(A.rows).map((value) => value + 1);
      for (const preconditioner of method.supports.preconditioner
        ? [undefined, uneven]
        : [undefined]) {
        const { x, status } = method(A, b, { preconditioner });
        expect(status).toBe("inconsistent");
        expect(x.every(Number.isFinite)).toBe(true);
      }
    }
  });
});

test.each(named(preconditioned))("%s reports an indefinite preconditioner", (_, method) => {
  const preconditioner = (x, y) => x.forEach((value, i) => (y[i] = i % 3 === 0 ? -value : value));
  const { x, status } = method(poisson2d(10), normal(100), { preconditioner });
  expect(status).toBe("indefinite-preconditioner");
  expect(x.every(Number.isFinite)).toBe(true);
});

test.each(named([cg, chebyshev, threeTermCg]))(
  "%s reports an indefinite matrix, and names minres",
  (_, method) => {
    for (const [A, b] of [
      [modelProblem(15, { sigma: 30 }), normal(225)],
      [
        [
          [1, 0],
          [0, -1],
        ],
        [1, 1],
      ],
      [
        [
          [1, 0],
          [0, -1],
        ],
        [1, 1 - 2 ** -52],
      ],
    ]) {
      const result = method(A, b);
      if (!result.converged)
        expect(result).toMatchObject({
          status: "indefinite-matrix",
          message: expect.stringContaining("minres"),
        });
      expect(result.converged && b.length > 2).toBe(false);
    }
  },
);

describe.each(named(recommended))("%s", (_, method) => {
  test("reports a b that is nothing but a null vector", () => {
    for (const A of [graphLaplacian(7), clusteredSpectrum([{ from: 0, to: 0, count: 49 }])])
      expect(method(A, ones(49)).status).toBe("inconsistent");
  });

  test("does not take a tiny eigenvalue for zero", () => {
    const A = clusteredSpectrum([1e-11, 1, 2, 3]);
    expect(relativeResidual(A, ones(4), method(A, ones(4)).x)).toBeLessThanOrEqual(1e-8);
  });

  test("is not misled by penalty rows", () => {
    const A = clusteredSpectrum([1e30, { from: 1, to: 2, count: 30 }]);
    const b = ones(31).fill(0, 0, 1);
    for (const preconditioner of [undefined, jacobi(A)])
      expect(method(A, b, { preconditioner }).converged).toBe(true);
  });
});

describe("singular systems", () => {
  test("minres and cr end at a least-squares solution", () => {
    const [A, b] = [graphLaplacian(20), normal(400).map((value) => value + 0.1)];
    for (const method of [minres, cr])
      expect(norm(product(A, residual(A, b, method(A, b).x)))).toBeLessThan(1e-6 * norm(b));
  });

  test("minresQlp gives the shortest least-squares solution, whatever the nullity", () => {
    const size = fc.double({ min: 0.1, max: 10, noNaN: true });
    const spectrum = fc.array(
      fc.tuple(size, fc.boolean()).map(([value, flip]) => (flip ? -value : value)),
      { minLength: 2, maxLength: 30, size: "max" },
    );
    const property = fc.property(
      spectrum,
      fc.integer({ min: 1, max: 4 }),
      fc.nat(1000),
      fc.boolean(),
      (values, nullity, seed, isConsistent) => {
        const A = withEigenvalues([...values, ...new Array(nullity).fill(0)], seed);
        const v = normal(A.rows, seed + 7);
        const b = isConsistent ? product(A, v) : v;
        const { x, status } = minresQlp(A, b, { rtol: 1e-11 });
        expect(status).toBe(isConsistent ? "converged" : "inconsistent");
        expect(relativeError(x, pseudoSolve(A, b))).toBeLessThan(1e-8);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test("with a preconditioner, minresQlp's answer is that of the scaled system", () => {
    const A = graphLaplacian(6);
    const b = normal(36).map((value) => value + 0.3);
    const root = (x) => x.map((value, i) => value / Math.sqrt(1 + (i % 3)));
    const rows = A.toArray().map((row, i) =>
      root(row).map((value) => value / Math.sqrt(1 + (i % 3))),
    );
    const expected = root(pseudoSolve(A.constructor.fromArray(rows), root(b)));
    expect(
      relativeError(minresQlp(A, b, { preconditioner: uneven, rtol: 1e-12 }).x, expected),
    ).toBeLessThan(1e-9);
  });
});

test("every method solves random systems of the kind that it claims", () => {
  const spectrum = fc.array(fc.double({ min: 1, max: 30, noNaN: true }), {
    minLength: 1,
    maxLength: 16,
    size: "max",
  });
  const property = fc.property(spectrum, fc.nat(1000), (values, seed) => {
    const b = normal(values.length, seed + 7);
    const [definite, indefinite] = [values, values.map((value, i) => (-1) ** i * value)].map(
      (list) => withEigenvalues(list, seed),
    );
    for (const method of methods.filter(({ requires }) => !requires.structure)) {
      const A = method.requires.definite ? definite : indefinite;
      const { x, message, residualNorm: reported } = method(A, b, { rtol: 1e-11 });
      expect(relativeError(x, denseSolve(A, b)), message).toBeLessThan(1e-9);
      expect(Math.abs(reported - residualNorm(A, b, x))).toBeLessThan(1e-13 * norm(b));
    }
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test.each(
  named(preconditioned.filter(({ name }) => !["symmlq", "restartedMinres"].includes(name))),
)("%s reports the 2-norm of the residual under a preconditioner", (_, method) => {
  const [A, b] = [poisson2d(8), normal(64)];
  const onIteration = ({ residualNorm: reported, solution }) =>
    expect(reported / residualNorm(A, b, solution())).toBeCloseTo(1, 9);
  method(A, b, { preconditioner: uneven, maxIterations: 14, onIteration });
});
