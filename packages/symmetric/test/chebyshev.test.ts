import { clusteredSpectrum, poisson2d } from "@krylov/gallery";
import { chebyshev } from "@krylov/symmetric";
import { expect, test } from "vitest";
import {
  expectBetween,
  iterates,
  normal,
  ones,
  relativeError,
  relativeResidual,
  residual,
  scaled,
  times,
} from "./support.js";

test.each([1, -1, 2 ** 300])("the residual polynomial is Chebyshev's, for %d times A", (factor) => {
  const D = clusteredSpectrum([{ from: 1, to: 9, count: 12 }]);
  const [A, interval] = [scaled(factor, D), times(factor, [1, 9]).sort()];
  iterates(chebyshev, A, ones(12), 10, { interval }).forEach((x, index) => {
    const k = index + 1;
    const expected = D.values.map(
      (value) => Math.cos(k * Math.acos((5 - value) / 4)) / Math.cosh(k * Math.acosh(5 / 4)),
    );
    expect(relativeError(residual(A, ones(12), x), expected)).toBeLessThan(1e-10);
  });
});

test("an estimated interval costs at most half as much again as the true one", () => {
  const [A, b] = [poisson2d(60), normal(3600)];
  const low = 8 * Math.sin(Math.PI / 122) ** 2;
  const { x, iterations, details } = chebyshev(A, b);
  expect(relativeResidual(A, b, x)).toBeLessThanOrEqual(1e-8);
  expect(iterations).toBeLessThan(1.5 * chebyshev(A, b, { interval: [low, 8 - low] }).iterations);
  expectBetween(details.interval[0] / low, 0.8, 2);
  expectBetween(details.interval[1], 8 - low, 8.4);
});

test("an eigenvalue that the first estimate misses is found later", () => {
  const A = clusteredSpectrum([{ from: 0.01, to: 1, count: 300 }, 1.3]);
  const b = ones(301).fill(1e-9, 300);
  const { converged, details } = chebyshev(A, b, { rtol: 1e-11 });
  expect(converged).toBe(true);
  expect(details.interval[1]).toBeGreaterThanOrEqual(1.3);
});

test("an interval that is a point solves a multiple of the identity", () => {
  expect(chebyshev([[2]], [4], { interval: [2, 2] })).toMatchObject({
    converged: true,
    iterations: 1,
  });
});

test("an interval that is too short is reported", () => {
  const { x, status, message } = chebyshev(poisson2d(10), normal(100), { interval: [0.1, 4] });
  expect([status, x.every(Number.isFinite)]).toEqual(["breakdown", true]);
  expect(message).toMatch(/interval/);
});

test.each([[[-1, 1]], [[0, 1]], [[2, 1]], [[1]], [[1, NaN]]])(
  "the interval %j is refused",
  (interval) => {
    expect(() => chebyshev([[1]], [1], { interval })).toThrow(/interval/);
  },
);
