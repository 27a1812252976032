import { alsqr, cgls, cgne, craig, glsqr, irlsqr, lscg, lslq, lsqr } from "@krylov/least-squares";
import { describe, expect, test } from "vitest";
import {
  diagonalInverse,
  difference,
  graded,
  norm,
  ones,
  product,
  pseudoinverse,
  randomVector,
  relativeError,
  tallDiagonal,
  times,
  upTo,
  withSpectrum,
} from "./support.js";

test.each([
  [40, 15, 14],
  [40, 15, 8],
  [30, 60, 20],
])("glsqr with a start finds the best fit to a %i×%i matrix of rank %i", (m, n, rank) => {
  for (const seed of upTo(12)) {
    const A = withSpectrum(m, n, graded(rank, 10), "real", seed);
    const b = randomVector(m, seed);
    const shortest = pseudoinverse(A, b);
    const { x, converged } = glsqr(A, b, { start: "constant" });
    expect(converged).toBe(true);
    expect(relativeError(product(A, x), product(A, shortest))).toBeLessThan(1e-6);
    expect(norm(x)).toBeLessThan(1e3 * norm(shortest));
  }
});

test.each(["none", "one-sided", "partial", "full"])(
  "a deflation may leave no residual, or none that A can fit, with reorthogonalization %s",
  (reorthogonalization) => {
    for (const b of [
      [1, 0, 0],
      [1, 0, 5],
    ])
      for (const more of [{}, { restart: 1 }, { preconditioner: diagonalInverse([2, 3]) }]) {
        const result = lsqr(tallDiagonal([1, 2]), b, {
          deflate: [[1, 0]],
          reorthogonalization,
          ...more,
        });
        expect([result.converged, ...result.x]).toEqual([true, 1, 0]);
      }
  },
);

describe.each([1000, 1e-3])("with a preconditioner and a start that is %d times x away", (far) => {
  const n = 200;
  // A·M^(−½) has the singular values `spectrum`, and M spans four orders of magnitude.
  const spectrum = upTo(n).map((i) => 0.05 + i / n);
  const roots = upTo(n).map((i) => 10 ** Math.sin(i));
  const A = tallDiagonal(
    spectrum.map((value, i) => value * roots[i]),
    0,
  );
  const exact = ones(n);
  const b = product(A, exact);
  const options = {
    x0: randomVector(n, 3).map((entry) => 1 + far * entry),
    preconditioner: diagonalInverse(roots.map((root) => root * root)),
    errorTolerance: 1e-5,
  };
  const norms = {
    euclidean: norm,
    range: (v) => norm(product(A, v)),
    preconditioner: (v) => norm(times(roots, v)),
  };

  test.each([
    ...[lsqr, cgls, lscg, cgne, craig, irlsqr, alsqr].map((method) => [method.name, method, {}]),
    ["lslq", lslq, { sigmaEstimate: 0.05 }],
    ["lslq at its own point", lslq, { sigmaEstimate: 0.05, point: "lslq" }],
  ])("%s stops on the error relative to x", (_, method, own) => {
    const { x, converged, errorEstimate } = method(A, b, { ...options, ...own });
    const size = norms[errorEstimate.norm];
    const error = size(difference(x, exact));
    expect(converged).toBe(true);
    expect(error / size(exact)).toBeLessThan(errorEstimate.relative);
    expect(errorEstimate.relative).toBeLessThanOrEqual(1e-5);
    expect(error).toBeLessThan(errorEstimate.value);
    expect(errorEstimate.relative).toBeLessThan((2 * errorEstimate.value) / size(exact));
  });
});
