// Nocedal and Wright (2006), §5.1.
import { clusteredSpectrum, hilbert, poisson2d } from "@krylov/gallery";
import { cg, conjugateDirections, conjugateGramSchmidt } from "@krylov/symmetric";
import { cgConditionBound, cgSpectrumBound } from "@krylov/symmetric/bounds";
import { describe, expect, test } from "vitest";
import {
  absolute,
  cosine,
  denseSolve,
  difference,
  eigen,
  energy,
  expectBetween,
  expectNear,
  expectSameIterates,
  iterates,
  normal,
  ones,
  product,
  relativeError,
  residual,
  uneven,
} from "./support.js";

function energyErrors(A, b, steps) {
  const exact = denseSolve(A, b);
  return [
    1,
    ...iterates(cg, A, b, steps).map((x) => energy(A, difference(x, exact)) / energy(A, exact)),
  ];
}

test.each([
  [5, 6, 7],
  [8, 9, 25],
  [12, 13, 55],
  [20, 21, 250],
])("Exercise 5.1: Hilbert %i takes more than n steps", (n, low, high) => {
  const { converged, iterations } = cg(hilbert(n), ones(n), absolute(1e-6));
  expect(converged).toBe(true);
  expectBetween(iterations, low, high);
});

test("Algorithm 5.1 has the same iterates, but is far weaker in floating point", () => {
  const [A, b] = [poisson2d(7), normal(49)];
  for (const preconditioner of [undefined, uneven])
    expectSameIterates(
      iterates(cg, A, b, 8, { variant: "preliminary", preconditioner }),
      iterates(cg, A, b, 8, { preconditioner }),
    );
  const run = (n, variant) =>
    cg(hilbert(n), ones(n), { ...absolute(1e-6), variant, maxIterations: 1000 });
  expectBetween(run(5, "preliminary").iterations, 6, 7);
  expect(run(12, "preliminary").iterations).toBeGreaterThan(run(12, "standard").iterations);
  expect(run(20, "preliminary").converged).toBe(false);
});

test("Figure 5.5: four clusters", () => {
  const errors = energyErrors(
    clusteredSpectrum([140, 120, { from: 9.99, to: 10.01, count: 10 }, 0.95, 1.05]),
    ones(14),
    6,
  );
  [0.7101, 3.622e-2, 2.001e-2, 1.427e-5].forEach((value, k) =>
    expectNear(errors[3 + k], value, 0.01),
  );
});

test("Figure 5.4: five outliers", () => {
  const A = clusteredSpectrum([10, 20, 30, 40, 50, { from: 0.95, to: 1.05, count: 95 }]);
  const errors = energyErrors(A, ones(100), 7);
  [3.755e-2, 2.299e-2, 6.012e-4].forEach((value, k) => expectNear(errors[5 + k], value, 0.01));
  expect(cgSpectrumBound(A.values, 6)).toBeCloseTo(0.05, 12);
});

describe("properties", () => {
  const [A, b] = [poisson2d(6, { weights: "random" }), normal(36)];

  test("five distinct eigenvalues take five steps", () => {
    const D = clusteredSpectrum(
      [1, 2, 3, 4, 5].map((value) => ({ from: value, to: value, count: 20 })),
    );
    expect(energyErrors(D, ones(100), 5)[5]).toBeLessThan(1e-14);
  });

  test("the A-norm of the error falls, and obeys (5.35) and (5.36)", () => {
    const { values } = eigen(A);
    const errors = energyErrors(A, b, 20);
    for (let k = 1; k <= 20; k++) {
      expect(errors[k]).toBeLessThan(
        Math.min(
          errors[k - 1],
          cgSpectrumBound(values, k),
          cgConditionBound(values[35] / values[0], k),
        ),
      );
    }
  });

  test.each([undefined, uneven])(
    "directions are conjugate, and residuals are M⁻¹-orthogonal",
    (preconditioner) => {
      const all = [new Float64Array(36), ...iterates(cg, A, b, 8, { preconditioner })];
      for (let i = 1; i <= 8; i++) {
        const z = residual(A, b, all[i]);
        preconditioner?.(z, z);
        for (let j = 1; j < i; j++) {
          expect(
            Math.abs(
              cosine(product(A, difference(all[i], all[i - 1])), difference(all[j], all[j - 1])),
            ),
          ).toBeLessThan(1e-12);
          expect(Math.abs(cosine(z, residual(A, b, all[j])))).toBeLessThan(1e-12);
        }
      }
    },
  );

  describe("conjugate directions", () => {
    const vectors = Array.from({ length: 36 }, (_, j) => normal(36, j + 2));
    const directions = conjugateGramSchmidt(A, vectors);

    test("Gram-Schmidt makes them", () => {
      expect(directions[0]).toEqual(vectors[0]);
      for (let i = 0; i < 36; i++)
        for (let j = 0; j < i; j++)
          expect(Math.abs(cosine(directions[i], product(A, directions[j])))).toBeLessThan(1e-13);
      expect(
        Array.from(
          conjugateGramSchmidt(
            [
              [2, 1],
              [1, 2],
            ],
            [
              [1, 0],
              [0, 1],
            ],
          )[1],
        ),
      ).toEqual([-0.5, 1]);
    });

    test("Gram-Schmidt refuses what has no answer", () => {
      expect(() =>
        conjugateGramSchmidt(A, [vectors[0], vectors[1], difference(vectors[0], vectors[1])]),
      ).toThrow(/vectors\[2\] depends/);
      expect(() =>
        conjugateGramSchmidt(
          [
            [0, 1],
            [1, 0],
          ],
          [[1, 0]],
        ),
      ).toThrow(/not definite/);
      expect(() => conjugateGramSchmidt(A, [[1, 2]])).toThrow(/vectors\[0\] has length 2/);
    });

    test("Theorems 5.1 and 5.2: each step minimizes over the span so far, and n steps solve", () => {
      const all = iterates(conjugateDirections, A, b, 36, { directions });
      for (const v of vectors.slice(0, 10))
        expect(Math.abs(cosine(v, residual(A, b, all[9])))).toBeLessThan(1e-13);
      expect(relativeError(all[35], denseSolve(A, b))).toBeLessThan(1e-12);
    });

    test("too few of them are reported", () => {
      expect(conjugateDirections(A, b, { directions: directions.slice(0, 5) })).toMatchObject({
        status: "stagnation",
        message: expect.stringContaining("used up"),
      });
    });

    test("those from the residuals give CG", () => {
      expectSameIterates(iterates(conjugateDirections, A, b, 8), iterates(cg, A, b, 8));
    });
  });
});
