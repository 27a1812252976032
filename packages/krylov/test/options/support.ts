// Small problems and observers for the cases.
import { convectionDiffusion, createRandom, diagonalMatrix, poisson2d } from "krylov";
import { expect } from "vitest";
import { relativeError } from "../../../../test/support/plain.js";

export * from "../../../../test/support/plain.js";

export const range = (n, entry = (i) => i) => Array.from({ length: n }, (_, i) => entry(i));
export const randomVector = (n, seed = 1) => new Float64Array(n).map(createRandom(seed).normal);
/** From 1 down to 1/condition, in equal ratios. */
export const graded = (n, condition) => range(n, (i) => condition ** (-i / (n - 1)));
export const gradedMatrix = (n, condition) => diagonalMatrix(graded(n, condition));

export const grid = poisson2d(6);
export const flow = convectionDiffusion(6, { velocity: 8 });
export const b = randomVector(36);

/** The iterates of a run, from the first step on. */
export function iteratesOf(run, A, rhs, options) {
  const iterates = [];
  run(A, rhs, { ...options, onIteration: ({ solution }) => void iterates.push(solution()) });
  return iterates;
}

export const expectClose = (x, expected, tolerance = 1e-10) =>
  expect(relativeError(x, expected)).toBeLessThan(tolerance);

export const expectApart = (x, other, least = 1e-6) =>
  expect(relativeError(x, other)).toBeGreaterThan(least);

/** `restart`: two cycles give what a second run gives from the end of the first. */
export const restartCase =
  (A, rhs, more = {}) =>
  (run) => {
    const x0 = run(A, rhs, { ...more, maxIterations: 3 }).x;
    const again = run(A, rhs, { ...more, maxIterations: 3, x0 }).x;
    expectClose(run(A, rhs, { ...more, restart: 3, maxIterations: 6 }).x, again);
  };
