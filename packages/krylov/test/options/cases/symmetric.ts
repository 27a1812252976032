import { cg, CsrMatrix, diagonalMatrix, minres, modelProblem } from "krylov";
import { expect } from "vitest";
import {
  b,
  dot,
  expectApart,
  expectClose,
  grid,
  iteratesOf,
  norm,
  ones,
  product,
  restartCase,
} from "../support.js";

const after = (steps, run, options) => run(grid, b, { ...options, maxIterations: steps }).x;

const threshold = (run) => {
  // A cosine of about 1e-9 is too small for the short form, which then loses half of the digits.
  const A = diagonalMatrix([2 + 1e-8, 1, -1, -2]);
  const error = (options) =>
    run(A, ones(4), { ...options, maxIterations: 4, rtol: 1e-15 }).relativeResidual;
  expect(error({ threshold: 0 })).toBeGreaterThan(1e3 * error({ threshold: Infinity }) + 1e-13);
};

const blockSize = (run) => {
  // Where the couplings along a line are strong, solving for whole lines leaves little to do.
  const A = modelProblem(6, { weights: [100, 1] });
  expect(run(A, b, { blockSize: 6 }).iterations).toBeLessThan(run(A, b).iterations / 2);
};

export const cases = {
  cg: {
    nullSpace(run) {
      const A = CsrMatrix.fromArray([
        [1, -1, 0],
        [-1, 2, -1],
        [0, -1, 1],
      ]);
      for (const nullSpace of ["constant", [2, 2, 2]])
        expectClose(run(A, [2, 1, 0], { nullSpace }).x, [1, 0, -1]);
    },
    coefficients(run) {
      const { alphas } = run(grid, b, { coefficients: true }).details.coefficients;
      expect(alphas[0]).toBeCloseTo(dot(b, b) / dot(b, product(grid, b)), 12);
    },
    variant(run) {
      const { products, iterations } = run(grid, b, { variant: "preliminary" });
      expect(products).toBeGreaterThanOrEqual(2 * iterations);
    },
  },
  minres: { point: (run) => expectClose(after(5, run, { point: "cg" }), after(5, cg)) },
  symmlq: {
    point(run) {
      // On an indefinite matrix the better point is now one, now the other.
      const options = { shift: 2.7, maxIterations: 12 };
      const [cgPoints, lqPoints] = ["cg", "lq"].map((point) =>
        iteratesOf(run, grid, b, { ...options, point }),
      );
      const galerkin = iteratesOf(minres, grid, b, { ...options, point: "cg" });
      cgPoints.forEach((x, k) => expectClose(x, galerkin[k], 1e-8));
      lqPoints.forEach((x, k) => expectApart(x, galerkin[k]));
    },
  },
  chebyshev: {
    interval(run) {
      // The first step is b over the centre of the interval.
      expectClose(
        after(1, run, { interval: [1, 9] }),
        b.map((entry) => entry / 5),
      );
    },
  },
  mcr: { threshold },
  variational: {
    mu: (run) => expectClose(after(5, run, { mu: 1 }), after(5, cg)),
    threshold,
  },
  symmbk: {
    normBound(run) {
      // A small bound calls for 2×2 pivots, even on a definite matrix.
      expect(run(grid, b, { normBound: 1e-9 }).details.blockPivots).toBeGreaterThan(
        run(grid, b).details.blockPivots,
      );
    },
  },
  hyperbolicPairsCg: {
    threshold(run) {
      // The curvature is 1e-9 of its size: a single step overshoots by 1e9, and a double one does not.
      const A = diagonalMatrix([1 + 1e-9, -1]);
      const largest = (options) => Math.max(...iteratesOf(run, A, [1, 1], options).map(norm));
      expect(largest({})).toBeGreaterThan(1e8);
      expect(largest({ threshold: 1e-6 })).toBeLessThan(2);
    },
  },
  reducedCg: { blockSize },
  reidCg: { blockSize },
  restartedMinres: { restart: restartCase(grid, b) },
  conjugateDirections: {
    directions(run) {
      const directions = [
        [0, 1],
        [1, 0],
      ];
      expectClose(iteratesOf(run, diagonalMatrix([2, 4]), [1, 1], { directions })[0], [0, 0.25]);
    },
  },
};
