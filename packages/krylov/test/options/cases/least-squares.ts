import { addNoise, deriv2, diagonalMatrix, lsqr, randomSparse } from "krylov";
import { expect } from "vitest";
import {
  difference,
  dot,
  expectClose,
  graded,
  gradedMatrix,
  iteratesOf,
  norm,
  ones,
  product,
  randomVector,
  range,
  restartCase,
} from "../support.js";

const tall = randomSparse(40, 16);
const b = randomVector(40);

/** In exact arithmetic this takes 30 steps. A basis that loses its orthogonality takes many more. */
const hard = [gradedMatrix(30, 1e4), ones(30)];
const stepsOf = (run, options) => run(...hard, options).iterations;

/** Two choices give the same answer by different arithmetic. */
function expectTwins(x, y) {
  expectClose(x, y, 1e-6);
  expect(x).not.toEqual(y);
}

/** Keeping U orthogonal too changes only the rounding, unless A is very ill-conditioned. */
const bothSides = (run) =>
  expectTwins(run(...hard, { reorthogonalization: "full" }).x, run(...hard).x);

const harmonic = (run, options) =>
  run(gradedMatrix(60, 300), ones(60), { restart: 16, ...options });

/** The steps that are taken when the second restart is due: the first cycle, and what the restart removed. */
const removed = (run, options) => harmonic(run, { maxRestarts: 1, ...options }).iterations - 16;

const mild = deriv2(50);
const noisy = (seed, level = 1e-3) => [mild.A, addNoise(mild.b, level, seed).b];

/** One sweep over a diagonal system goes ω of the way. */
const omega = (run) =>
  expectClose(run(diagonalMatrix([2, 4]), [2, 4], { omega: 0.5, maxIterations: 1 }).x, [0.5, 0.5]);

export const cases = {
  lsqr: {
    reorthogonalization(run) {
      expect(stepsOf(run, { reorthogonalization: "none" })).toBeGreaterThan(60);
      const [oneSided, partial, full] = ["one-sided", "partial", "full"].map(
        (reorthogonalization) => run(...hard, { reorthogonalization }),
      );
      for (const { iterations } of [oneSided, partial, full])
        expect(iterations).toBeLessThanOrEqual(31);
      expectTwins(full.x, oneSided.x);
      expectTwins(partial.x, oneSided.x);
    },
    window(run) {
      const options = { reorthogonalization: "one-sided" };
      expect(stepsOf(run, { ...options, window: 5 })).toBeGreaterThan(2 * stepsOf(run, options));
    },
    restart: restartCase(tall, b),
    deflate(run) {
      const deflate = [range(3, (i) => Number(i === 2))];
      expect(run(diagonalMatrix([3, 2, 1]), ones(3), { deflate }).iterations).toBe(2);
    },
  },
  lslq: {
    sigmaEstimate(run) {
      const A = gradedMatrix(30, 10);
      const { x, errorEstimate } = run(A, graded(30, 10), {
        sigmaEstimate: 0.09,
        errorTolerance: 1e-3,
      });
      expect(errorEstimate.kind).toBe("bound");
      expect(norm(difference(x, ones(30)))).toBeLessThan(errorEstimate.value);
    },
    point(run) {
      const options = { maxIterations: 5 };
      expectClose(run(tall, b, options).x, lsqr(tall, b, options).x);
      expect(norm(run(tall, b, { ...options, point: "lslq" }).x)).toBeLessThan(
        0.999 * norm(lsqr(tall, b, options).x),
      );
    },
    delay(run) {
      // The bound is the distance that the LSLQ point moves in delay + 1 steps.
      const points = iteratesOf(run, tall, b, { point: "lslq", maxIterations: 9 });
      const { errorLowerBound } = run(tall, b, { delay: 2, maxIterations: 8 }).details;
      expect(errorLowerBound).toBeCloseTo(norm(difference(points[8], points[5])), 10);
    },
  },
  cgls: {
    reorthogonalization: (run) =>
      expect(stepsOf(run, { reorthogonalization: "full" })).toBeLessThan(stepsOf(run) / 2),
  },
  craig: {
    multipliers(run) {
      const A = randomSparse(8, 20);
      const { x, details } = run(A, ones(8), { multipliers: true });
      expectClose(product(A, details.y, { adjoint: true }), x);
    },
  },
  glsqr: {
    start(run) {
      const A = gradedMatrix(8, 10);
      const rhs = randomVector(8);
      for (const [start, direction] of [
        ["constant", ones(8)],
        ["b", rhs],
        [range(8), range(8)],
      ]) {
        const { x } = run(A, rhs, { start, maxIterations: 1 });
        expect(Math.abs(dot(x, direction)) / norm(x) / norm(direction)).toBeCloseTo(1, 12);
      }
    },
    reorthogonalization(run) {
      // A start that is nearly Aᴴb leaves a second vector made of rounding errors.
      const A = randomSparse(120, 50);
      const rhs = randomVector(120);
      const start = product(A, rhs, { adjoint: true }).map(
        (entry, i) => entry * (1 + 1e-10 * Math.sin(i)),
      );
      const steps = (options) =>
        run(A, rhs, { start, rtol: 1e-12, maxIterations: 300, ...options }).iterations;
      expect(steps({ reorthogonalization: "none" })).toBeGreaterThan(1.2 * steps({}));
    },
  },
  alsqr: {
    restart(run) {
      expect(harmonic(run, { maxIterations: 17 }).details.restarts).toBe(1);
      expect(harmonic(run, { maxIterations: 16 }).details).toBeUndefined();
    },
    triplets: (run) =>
      expect(harmonic(run, { triplets: 2, maxIterations: 17 }).details.singularValues).toHaveLength(
        2,
      ),
    adjust(run) {
      // A restart keeps 2 + 11 of 16 vectors, so each later cycle has 3 steps.
      expect(harmonic(run, { triplets: 2, adjust: 11, maxIterations: 29 }).details.restarts).toBe(
        5,
      );
    },
    harmonicTolerance(run) {
      const restarts = (harmonicTolerance) =>
        harmonic(run, { harmonicTolerance, maxIterations: 150 }).details.restarts;
      expect(restarts(1)).toBe(1);
      expect(restarts(0.03)).toBeGreaterThan(1);
      expect(restarts(0.03)).toBeLessThan(restarts(0));
    },
    maxAugmentCycles: (run) =>
      expect(harmonic(run, { maxAugmentCycles: 2, maxIterations: 60 }).details.restarts).toBe(2),
    singularTriplets(run) {
      const { values, u, v } = harmonic(run, { singularTriplets: true, maxIterations: 17 }).details
        .singularTriplets;
      expectClose(
        product(gradedMatrix(60, 300), v[0]),
        u[0].map((entry) => values[0] * entry),
      );
    },
    reorthogonalization: bothSides,
  },
  irlsqr: {
    restart: (run) => expect(harmonic(run, { maxRestarts: 0 }).iterations).toBe(16),
    shifts: (run) => expect(removed(run, { shifts: 7, gapWindow: 0 })).toBe(7),
    gapWindow(run) {
      // The gaps of this spectrum widen upwards, so the cut moves up as far as it may.
      for (const gapWindow of [0, 1, 2])
        expect(removed(run, { shifts: 9, gapWindow })).toBe(9 - gapWindow);
    },
    maxRestarts: (run) =>
      expect(harmonic(run, { maxRestarts: 2, maxIterations: 60 }).details.restarts).toBe(2),
    reorthogonalization: bothSides,
  },
  hybridGcv: {
    rule(run) {
      expect(run(...noisy(1), { rule: "trace" }).details.noiseNorm).toBeGreaterThan(0);
      expect(run(...noisy(1), { rule: "truncation" }).details.noiseNorm).toBeUndefined();
    },
    maxRestarts(run) {
      const { restarts, dimension } = run(...noisy(1), {
        rule: "truncation",
        maxRestarts: 20,
      }).details;
      expect(restarts).toBeGreaterThan(0);
      expect(dimension).toBeLessThan(run(...noisy(1), { rule: "truncation" }).details.dimension);
    },
    margin(run) {
      // Without noise the curve falls to the last rank that it may take.
      expect(
        run(mild.A, mild.b, { rule: "truncation", margin: 5, maxDimension: 12 }).details.rank,
      ).toBe(7);
    },
    minimum(run) {
      // A drop in the middle of the noise makes a second minimum, which is lower than the first.
      const rhs = range(60, (i) => (i < 4 ? 100 : i === 14 ? 8 : 1));
      const rank = (minimum) =>
        run(gradedMatrix(60, 1e12), rhs, { minimum, patience: Infinity, maxDimension: 25 }).details
          .rank;
      expect([rank("first"), rank("global")]).toEqual([4, 15]);
    },
    patience(run) {
      const { ranks } = run(...noisy(1), { rule: "truncation", patience: 5 }).details;
      expect(new Set(ranks.slice(-5)).size).toBe(1);
    },
    maxDimension(run) {
      for (const rule of ["trace", "truncation"])
        expect(run(...noisy(1), { rule, maxDimension: 6 }).iterations).toBe(6);
    },
  },
  kaczmarz: { omega },
  columnSor: { omega },
};
