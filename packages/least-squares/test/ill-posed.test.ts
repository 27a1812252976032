import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";
import { addNoise, blur, deriv2, hanke, shaw } from "@krylov/gallery";
import {
  cgls,
  filterFactors,
  gcvCurve,
  hybridGcv,
  lsqr,
  projectedTsvd,
  tsvdSolve,
} from "@krylov/least-squares";
import { scaleMatrix } from "@krylov/sparse";
import { describe, expect, test } from "vitest";
import {
  distance,
  expectWithin,
  graded,
  median,
  norm,
  normalResidual,
  product,
  pseudoinverse,
  randomVector,
  relativeError,
  residual,
  tallDiagonal,
  upTo,
  widthOf,
  withSpectrum,
} from "./support.js";

/** b with noise of this standard deviation in each entry. */
const noisy = (b, deviation, seed) =>
  randomVector(b.length, seed).map((e, i) => b[i] + deviation * e);
const argmin = (G, last) => G.indexOf(Math.min(...G.subarray(1, last + 1)));

test("the problems have the known sizes", () => {
  const { A, b, x } = deriv2(50);
  expectWithin(svd(A).values[0], 0.1012878569, 1e-9);
  expectWithin(norm(b), 0.1543976895, 1e-9);
  expectWithin(norm(residual(A.toCsr(), b, x)), 5.1e-6, 0.01);
  expectWithin(svd(hanke(50).A).values[0], 0.1012891508, 1e-9);
  const { values } = svd(shaw(32).A);
  expectWithin(values[0], 2.9933, 1e-3);
  expect(values[24]).toBeLessThan(1e-14);
  expect(() => deriv2(0)).toThrow(/deriv2 needs an n/);
});

test("blur is the Kronecker square of a Gaussian Toeplitz matrix", () => {
  const image = randomVector(64, 1);
  const tap = (distance) => (Math.abs(distance) < 6 ? Math.exp(-(distance ** 2) / 2) : 0);
  const expected = image.map((_, p) =>
    image.reduce(
      (sum, pixel, q) =>
        sum + (pixel * tap((p >> 3) - (q >> 3)) * tap((p & 7) - (q & 7))) / (2 * Math.PI),
      0,
    ),
  );
  expect(relativeError(blur(8, { image }).b, expected)).toBeLessThan(1e-14);
});

test("Table 4.2: four zero shifts give the accuracy of the truncated SVD", () => {
  const { A, b, x } = hanke(50);
  expect(Math.abs(relativeError(tsvdSolve(A, b, { rank: 7 }).x, x) - 0.023998)).toBeLessThan(1e-5);
  expect(
    Math.abs(
      relativeError(projectedTsvd(A, b, { steps: 7, restarts: 4, rank: 7 }).x, x) - 0.023478,
    ),
  ).toBeLessThan(1e-4);
});

test("the projected GCV curve is the full one as far as the singular values have converged", () => {
  const { A, b } = deriv2(50);
  const data = noisy(b, 1e-4, 1);
  const [full, projected] = [gcvCurve(A, data), gcvCurve(A, data, { steps: 20 })];
  for (const nu of upTo(10)) expectWithin(projected[nu], full[nu], 1e-9);
  expectWithin(
    full[4],
    (50 * norm(residual(A.toCsr(), data, tsvdSolve(A, data, { rank: 4 }).x)) ** 2) / 46 ** 2,
    1e-10,
  );
  expect(full).toHaveLength(50);
  expect(argmin(projected, 20)).toBeGreaterThanOrEqual(19);
  expect(projectedTsvd(A, data, { steps: 20 }).rank).toBeLessThanOrEqual(17);
});

describe.each(["real", "complex"])("truncated solutions of a %s problem", (field) => {
  const A = withSpectrum(40, 25, graded(25, 1e3), field);
  const b = randomVector(40 * widthOf(A), 2);

  test.each([0, 3])("have the norms that the formulas give, after %i restarts", (restarts) => {
    const results = upTo(8).map((rank) => projectedTsvd(A, b, { steps: 8, restarts, rank }));
    results.forEach(({ x, residualNorm, solutionNorm, normalResidualNorm }, i) => {
      expectWithin(residualNorm, norm(residual(A, b, x)), 1e-12);
      expectWithin(solutionNorm, norm(x), 1e-12);
      expectWithin(normalResidualNorm, normalResidual(A, b, x), 1e-10);
      if (i > 0) expect(solutionNorm).toBeGreaterThan(results[i - 1].solutionNorm);
      if (i > 0) expect(residualNorm).toBeLessThan(results[i - 1].residualNorm);
    });
    if (restarts === 0)
      expect(
        relativeError(
          results[7].x,
          lsqr(A, b, { maxIterations: 8, reorthogonalization: "full" }).x,
        ),
      ).toBeLessThan(1e-12);
  });

  test("end at the pseudoinverse, from entries, products or triplets, at any scale", () => {
    const exact = pseudoinverse(A, b);
    const operator = { rows: 40, cols: 25, field, apply: (x) => product(A, x) };
    for (const given of [A, operator, svd(DenseMatrix.fromCsr(A))])
      expect(relativeError(tsvdSolve(given, b, { rank: 99 }).x, exact)).toBeLessThan(1e-11);
    const huge = tsvdSolve(
      scaleMatrix(A, 1e200),
      b.map((entry) => 1e200 * entry),
      { rank: 99 },
    );
    expect(relativeError(huge.x, exact)).toBeLessThan(1e-10);
    const tiny = projectedTsvd(
      scaleMatrix(A, 1e-200),
      b.map((entry) => 1e-200 * entry),
      { steps: 99, rank: 99 },
    );
    expect(relativeError(tiny.x, exact)).toBeLessThan(1e-10);
    expectWithin(tiny.values[0], 1e-200, 1e-12);
  });

  test("have the filter factors of truncation and of damping", () => {
    filterFactors(A, b, tsvdSolve(A, b, { rank: 5 }).x).forEach((f, i) =>
      expect(f).toBeCloseTo(i < 5 ? 1 : 0, 10),
    );
    const damped = filterFactors(A, b, lsqr(A, b, { damp: 0.1, rtol: 1e-13 }).x);
    graded(25, 1e3).forEach((sigma, i) =>
      expect(damped[i]).toBeCloseTo(sigma ** 2 / (sigma ** 2 + 0.01), 8),
    );
  });
});

test("zero singular values, Aᴴb = 0 and bad options are met", () => {
  expect(
    tsvdSolve(
      [
        [1, 1],
        [1, 1],
      ],
      [2, 0],
      { rank: 2 },
    ),
  ).toMatchObject({ rank: 1 });
  expect([...projectedTsvd(tallDiagonal([1, 2]), [0, 0, 1], { steps: 2 }).x]).toEqual([0, 0]);
  expect([...projectedTsvd(tallDiagonal([1, 2]), [0, 0, 0], { steps: 2 }).x]).toEqual([0, 0]);
  expect(() => projectedTsvd([[1]], [1], {})).toThrow(/steps/);
  expect(() => tsvdSolve([[1]], [1], { rank: 1, noiseNorm: 1 })).toThrow(/not both/);
  expect(() => tsvdSolve([[1]], [1, 2])).toThrow(/b has length 2/);
});

test("the discrepancy principle stops at the first residual below the noise", () => {
  const { A, b: exact, x } = shaw(64);
  const { b, noiseNorm } = addNoise(exact, 1e-2);
  expectWithin(distance(b, exact), noiseNorm, 1e-12);
  for (const method of [lsqr, cgls, hybridGcv]) {
    const result = method(A, b, { noiseNorm: 1.01 * noiseNorm, history: true });
    expect(result.converged).toBe(true);
    expect(result.message).toContain("noise level");
    expect(result.history.at(-2)).toBeGreaterThan(1.01 * noiseNorm);
    expect(norm(residual(A.toCsr(), b, result.x))).toBeLessThanOrEqual(1.01 * noiseNorm);
    expect(relativeError(result.x, x)).toBeLessThan(0.2);
  }
  const { rank, residualNorms } = tsvdSolve(A, b, { noiseNorm });
  expect(residualNorms[rank]).toBeLessThanOrEqual(noiseNorm);
  expect(residualNorms[rank - 1]).toBeGreaterThan(noiseNorm);
});

describe("hybridGcv by truncation", () => {
  const { A, b, x } = deriv2(50);
  const triplets = svd(A);
  const draws = upTo(25).map((seed) => noisy(b, 1e-4, seed));

  test.each([{ rule: "truncation" }, { restart: true }, { restart: true, minimum: "first" }])(
    "comes close to the best truncated SVD with %j",
    (options) => {
      const ratios = draws.map((data) => {
        const best = Math.min(
          ...upTo(25).map((rank) => relativeError(tsvdSolve(triplets, data, { rank }).x, x)),
        );
        const result = hybridGcv(A, data, options);
        expect(result).toMatchObject({ converged: false, status: "stopped" });
        expect(result.message).toContain(`GCV chose the rank ${result.details.rank}`);
        return relativeError(result.x, x) / best;
      });
      expect(median(ratios)).toBeLessThanOrEqual(1.25);
    },
  );

  test.each([deriv2(50), hanke(50), hanke(100)])(
    "reaches the rank of the full curve sooner with restarts, %#",
    (problem) => {
      const full = svd(problem.A);
      const lags = upTo(15).map((seed) => {
        const data = noisy(problem.b, 1e-4, seed);
        const nu = argmin(gcvCurve(full, data), 25);
        return [true, false].map((restart) => {
          const { ranks } = hybridGcv(problem.A, data, {
            restart,
            patience: Infinity,
            maxDimension: nu + 8,
          }).details;
          const at = ranks.findIndex((_, k) => [0, 1, 2].every((later) => ranks[k + later] === nu));
          return at < 0 ? Infinity : at + 1 - nu;
        });
      });
      const [restarted, plain] = [0, 1].map((which) => median(lags.map((pair) => pair[which])));
      expect(restarted).toBeLessThanOrEqual(2);
      expect(restarted).toBeLessThan(plain);
    },
  );

  test("chooses the same rank at any scale", () => {
    const rank = (s) =>
      hybridGcv(
        A,
        draws[0].map((entry) => s * entry),
        { restart: true },
      ).details.rank;
    expect([rank(1e-200), rank(3), rank(1e200)]).toEqual(Array(3).fill(rank(1)));
  });

  test("says so if the rank does not settle", () => {
    expect(hybridGcv(A, draws[0], { rule: "truncation", maxDimension: 6 }).message).toContain(
      "did not settle",
    );
  });
});
