import { defineLeastSquares } from "@krylov/core";
import { stackedDiagonal } from "@krylov/gallery";
import { lscg, lslq, lslqQuasiDefinite, lsmr, lsqr } from "@krylov/least-squares";
import { blockOperator, identityOperator } from "@krylov/operators";
import {
  conjugateTranspose,
  CsrMatrix,
  scaleColumns,
  scaleMatrix,
  scaleRows,
} from "@krylov/sparse";
import { symmlq } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import {
  adjointProduct,
  diagonalInverse,
  difference,
  directFit,
  distance,
  expectWithin,
  graded,
  hasMatrices,
  loadMatrix,
  loadRhs,
  median,
  norm,
  normalResidual,
  ones,
  pseudoinverse,
  randomVector,
  recorded,
  relativeError,
  residual,
  tallDiagonal,
  times,
  trace,
  upTo,
  withSpectrum,
} from "./support.js";

const A = withSpectrum(60, 30, graded(30, 10));
const b = randomVector(60, 9);
const exact = pseudoinverse(A, b);

test("lslq on diag(1, 2, 3, 4) has the known norms and bounds", () => {
  const D = tallDiagonal([1, 2, 3, 4]);
  const run = (transferToLsqr) =>
    trace(lslq, D, ones(5), { sigmaEstimate: 0.5, transferToLsqr, history: true });
  const [own, transferred] = [run(false), run(true)];
  [
    [0, 0.464171659, 2.23606798, 5.47722558, 21.9089023, 21.9039847],
    [0.429009417, 0.689921516, 1.83839349, 3.42450009, 8.51560297, 8.49844405],
    [0.629486671, 0.897747668, 1.59974017, 2.36467445, 4.59638895, 4.55160345],
  ].forEach((row, k) => {
    const { solutionNorm, errorUpperBound, lsqrErrorUpperBound } = own.details.history[k];
    const got = [
      solutionNorm,
      transferred.details.history[k].solutionNorm,
      own.history[k + 1],
      normalResidual(D, ones(5), own.iterates[k]),
      errorUpperBound,
      lsqrErrorUpperBound,
    ];
    got.forEach((value, i) => expect(Math.abs(value - row[i])).toBeLessThan(1e-7));
  });
});

test.each([
  [lslq, { transferToLsqr: false }],
  [lslq, {}],
  [lsqr, {}],
  [lsmr, {}],
  [lscg, {}],
])(
  "the recurred norms are the true ones, and damp is the stacked problem, %#",
  (method, options) => {
    const stacked = CsrMatrix.fromArray([
      ...A.toArray(),
      ...tallDiagonal(Array(30).fill(0.3), 0).toArray(),
    ]);
    const padded = [...b, ...Array(30).fill(0)];
    for (const [damp, B, c] of [
      [0, A, b],
      [0.3, stacked, padded],
    ]) {
      const steps = [];
      const listening = recorded(defineLeastSquares, method, (step, { rhs }) =>
        steps.push([rhs * step.residualNorm, rhs * step.normalResidualNorm]),
      );
      const { iterates } = trace(listening, A, b, { ...options, damp, maxIterations: 10 });
      const reference = trace(method, B, c, { ...options, maxIterations: 10 }).iterates;
      iterates.forEach((x, k) => {
        expectWithin(steps[k][0], norm(residual(B, c, x)), 1e-12);
        expectWithin(steps[k][1], normalResidual(B, c, x), 1e-11);
        expect(distance(x, reference[k])).toBeLessThan(1e-12 * norm(exact));
      });
    }
  },
);

test("lscg, the transferred lslq point, lsqr and symmlq on the augmented system agree", () => {
  const reference = trace(lsqr, A, b, { maxIterations: 8 }).iterates;
  for (const method of [lscg, lslq])
    trace(method, A, b, { maxIterations: 8 }).iterates.forEach((x, k) =>
      expect(relativeError(x, reference[k])).toBeLessThan(1e-13),
    );
  const K = blockOperator([
    [identityOperator(60), A],
    [conjugateTranspose(A), null],
  ]);
  const { iterates } = trace(symmlq, K, [...b, ...Array(30).fill(0)], {
    x0: [...b, ...Array(30).fill(0)],
    point: "cg",
    maxIterations: 16,
  });
  reference.forEach((x, k) =>
    expect(relativeError(iterates[2 * k + 1].subarray(60), x)).toBeLessThan(1e-12),
  );
});

test("the lslq point grows, its error falls, and the bounds enclose it", () => {
  const options = { sigmaEstimate: 0.09, history: true, window: 3, maxIterations: 15 };
  const own = trace(lslq, A, b, { ...options, transferToLsqr: false });
  const transferred = trace(lslq, A, b, options).iterates;
  const errors = own.iterates.map((x) => distance(x, exact));
  own.details.history.forEach((figures, k) => {
    if (k > 0) expect(errors[k]).toBeLessThan(errors[k - 1]);
    if (k > 0) expect(norm(own.iterates[k])).toBeGreaterThan(norm(own.iterates[k - 1]));
    expect(norm(own.iterates[k])).toBeLessThan(norm(transferred[k]) * (1 + 1e-9));
    expect(distance(transferred[k], exact)).toBeLessThan(
      Math.min(errors[k], figures.lsqrErrorUpperBound),
    );
    expect(errors[k]).toBeLessThan(figures.errorUpperBound);
    expect(figures.errorLowerBound).toBeLessThan(errors[Math.max(k - 3, 0)]);
  });
  expect(own.errorEstimate).toBeUndefined();
  const { errorEstimate, x } = lslq(A, b, {
    ...options,
    transferToLsqr: false,
    errorEstimate: true,
  });
  expect(errorEstimate.lowerBound).toBeLessThan(distance(x, exact));
  expect(errorEstimate.value).toBeGreaterThan(distance(x, exact));
});

test("the bound holds at any scale, with damp, and in the norm of a preconditioner", () => {
  for (const s of [1, 1e-120, 1e120]) {
    const result = lslq(scaleMatrix(A, s), b, {
      damp: 0.05 * s,
      errorTolerance: 1e-6,
      x0: exact.map((entry) => entry / s),
    });
    expect(result.message).toContain("a bound on the error");
    expect(result.errorEstimate).toMatchObject({ kind: "bound", norm: "euclidean" });
    expect(
      distance(
        result.x.map((entry) => s * entry),
        pseudoinverse(A, b, 0.05),
      ),
    ).toBeLessThan(s * result.errorEstimate.value);
  }
  const M = upTo(30).map((i) => 1 + (i % 4));
  const options = { preconditioner: diagonalInverse(M), errorTolerance: 1e-6 };
  const { x, errorEstimate } = lslq(A, b, { ...options, sigmaEstimate: 0.049 });
  expect(errorEstimate.norm).toBe("preconditioner");
  expect(norm(times(M.map(Math.sqrt), difference(x, exact)))).toBeLessThan(errorEstimate.value);
  expectWithin(
    errorEstimate.value / errorEstimate.relative,
    norm(times(M.map(Math.sqrt), exact)),
    1e-3,
  );
  expect(() => lslq(A, b, options)).toThrow(/sigmaEstimate/);
});

test("a sigmaEstimate that proves too large withdraws the bounds", () => {
  const result = lslq(A, b, { sigmaEstimate: 0.2, errorTolerance: 1e-8 });
  expect(result.message).toMatch(/sigmaEstimate .* withdrawn/);
  expect(result.errorEstimate).toBeUndefined();
  expect(result.details.errorUpperBound).toBeUndefined();
  expect(result.converged).toBe(true);
  expect(relativeError(result.x, exact)).toBeLessThan(1e-12);
});

test.each([true, false])(
  "a rank-deficient fit ends before it diverges, transferring %s",
  (transferToLsqr) => {
    const B = withSpectrum(80, 43, graded(40, 5));
    const c = randomVector(80, 2);
    const { x } = lslq(B, c, { errorTolerance: 0, sigmaEstimate: 0.1, transferToLsqr });
    expect(relativeError(x, pseudoinverse(B, c))).toBeLessThan(1e-12);
  },
);

test.each([3, 4, 5, 6, 7, 8])("lslq ends on [D; D] with the power %i", (power) => {
  const problem = stackedDiagonal(20, power);
  const { x, iterations } = lslq(problem.A, problem.b, { rtol: 0 });
  expect(iterations).toBeLessThanOrEqual(200);
  x.forEach(
    (entry, i) =>
      ((i + 1) / 20) ** power >= 1e-5 && expect(Math.abs(entry - 1)).toBeLessThanOrEqual(1e-4),
  );
});

describe("lslqQuasiDefinite", () => {
  test.each(["real", "complex"])(
    "solves both blocks, and bounds the error in the norm of N, %s",
    (field) => {
      const B = withSpectrum(
        50,
        35,
        graded(30, 100).map((value) => 20 * value),
        field,
      );
      const width = field === "complex" ? 2 : 1;
      const c = randomVector(width * 50, 1).map((entry) => 1e4 * entry);
      const [M, N] = [upTo(50).map((i) => 1 + (i % 5)), upTo(35).map((i) => 0.1 + (i % 3))];
      const [left, right] = [M, N].map((entries) => entries.map((entry) => entry ** -0.5));
      const wanted = times(
        right,
        pseudoinverse(scaleColumns(scaleRows(B, left), right), times(left, c), 1),
      );
      const options = { inverseM: diagonalInverse(M, field), inverseN: diagonalInverse(N, field) };

      const { x, r, converged, residualNorm, iterates } = trace(lslqQuasiDefinite, B, c, options);
      expect(converged).toBe(true);
      expect(relativeError(x, wanted)).toBeLessThan(1e-6);
      expect(iterates.at(-1)).toEqual(x);
      expect(relativeError(times(M, r), residual(B, c, x))).toBeLessThan(1e-13);
      expectWithin(residualNorm, distance(adjointProduct(B, r), times(N, x)), 1e-4);

      const bounded = lslqQuasiDefinite(B, c, { ...options, errorTolerance: 1e-5 });
      const inN = (e) => norm(times(N.map(Math.sqrt), e));
      expect(bounded.errorEstimate.kind).toBe("bound");
      expect(inN(difference(bounded.x, wanted))).toBeLessThan(bounded.errorEstimate.value);
      expect(bounded.errorEstimate.value).toBeLessThan(1.01e-5 * inN(wanted));
    },
  );

  test("is the damped fit without M and N, and refuses wrong sizes", () => {
    expect(relativeError(lslqQuasiDefinite(A, b).x, pseudoinverse(A, b, 1))).toBeLessThan(1e-7);
    expect(() => lslqQuasiDefinite(A, b, { inverseM: [[1]] })).toThrow(/inverseM/);
    expect(lslqQuasiDefinite(A, b, { inverseN: (v) => v.map((entry) => -entry) }).status).toBe(
      "indefinite-preconditioner",
    );
  });
});

describe.skipIf(!hasMatrices)("lslq on public matrices", () => {
  /** The result, and the bound over the error at each step. */
  function sharpness(B, c, wanted, options) {
    const errors = [];
    const onIteration = ({ solution }) => void errors.push(distance(solution(), wanted));
    const result = lslq(B, c, { ...options, history: true, onIteration });
    const key = options.transferToLsqr === false ? "errorUpperBound" : "lsqrErrorUpperBound";
    return { ...result, ratios: errors.map((error, k) => result.details.history[k][key] / error) };
  }

  test.each([
    ["small", 0.049873307852, 17115.5482867, 223, 233],
    ["small2", 0.004990443925, 23137.7440549, 394, 371],
  ])("the animal-breeding problem %s", async (name, sigma, length, steps, dampedSteps) => {
    const [raw, c] = [await loadMatrix(name), await loadRhs(name)];
    const squares = new Float64Array(raw.cols);
    raw.columnIndices.forEach((j, k) => (squares[j] += raw.values[k] ** 2));
    const B = scaleColumns(
      raw,
      squares.map((sum) => 1 / Math.sqrt(sum)),
    );
    const wanted = lsmr(B, c, { rtol: 0 }).x;
    expectWithin(norm(wanted), length, 1e-9);

    const options = { sigmaEstimate: (1 - 1e-10) * sigma, errorTolerance: 1e-10 };
    const result = sharpness(B, c, wanted, options);
    expectWithin(result.iterations, steps, 0.05);
    expect(relativeError(result.x, wanted)).toBeLessThanOrEqual(1e-10);
    expect(Math.min(...result.ratios)).toBeGreaterThanOrEqual(1);
    const own = { transferToLsqr: false, errorTolerance: 1e-10, maxIterations: result.iterations };
    const { ratios } = sharpness(B, c, wanted, { ...options, ...own });
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(0.99);
    expect(median(ratios)).toBeLessThanOrEqual(2);

    expectWithin(lslq(B, c, { damp: 1e-2, errorTolerance: 1e-10 }).iterations, dampedSteps, 0.05);
    const loose = sharpness(B, c, lsmr(B, c, { damp: 1e-4, rtol: 0 }).x, { ...own, damp: 1e-4 });
    expect(median(loose.ratios)).toBeGreaterThan(100);
  });

  test.each([
    ["well1850", 1.611968e-2, 491],
    ["illc1850", 1.5113784e-3, 2415],
    ["illc1033", 1.1352919e-4, 3856],
  ])("the surveying problem %s", async (name, sigma, steps) => {
    const [B, c] = [await loadMatrix(name), await loadRhs(name)];
    const { iterations, ratios } = sharpness(B, c, directFit(B, c), {
      sigmaEstimate: 0.9 * sigma,
      errorTolerance: 1e-8,
    });
    expectWithin(iterations, steps, 0.1);
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(1);
    expect(lslq(B, c, { sigmaEstimate: 1.1 * sigma, errorTolerance: 1e-8 }).message).toContain(
      "withdrawn",
    );
  });
});
