import { createRandom, defineLeastSquares } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";
import { alsqr, irlsqr, lsqr } from "@krylov/least-squares";
import { augmentedLsqrBound, lsqrConvergenceBound } from "@krylov/least-squares/bounds";
import { golubKahan, implicitRestart } from "@krylov/processes";
import { CsrMatrix } from "@krylov/sparse";
import { describe, expect, test } from "vitest";
import { HarmonicCycles } from "../src/shared/harmonic.js";
import {
  adjointProduct,
  directFit,
  distance,
  dot,
  expectWithin,
  graded,
  gramSolver,
  hasMatrices,
  loadMatrix,
  loadRhs,
  norm,
  normalResidual,
  ones,
  product,
  pseudoinverse,
  randomVector,
  relativeError,
  residual,
  tallDiagonal,
  trace,
  upTo,
  withSpectrum,
} from "./support.js";

const D = tallDiagonal(upTo(200));
const asPapers = (rtol) => ({ rtol, criterion: "normal-residual" });
const SMALL = [
  [irlsqr, { restart: 20, shifts: 8, gapWindow: 0 }],
  [
    alsqr,
    { restart: 20, triplets: 4, adjust: 8, harmonicTolerance: 0, maxAugmentCycles: Infinity },
  ],
];

/** Runs `task` on the cycles of a problem whose scale the driver leaves alone. */
function withCycles(A, b, restart, task) {
  const probe = defineLeastSquares({
    name: "probe",
    summary: "Shows the state between cycles",
    *iterate(context) {
      yield* task(new HarmonicCycles(context, { restart, reorthogonalization: "full" }), context);
      return { status: "stopped" };
    },
  });
  probe(
    A,
    b.map((entry) => (1.5 * entry) / norm(b)),
    { rtol: 0 },
  );
}

describe.each(SMALL)("restarted method %#", (method, options) => {
  test("has the known residuals and cost on diag(1 … 200)", () => {
    const result = trace(method, D, ones(201), { ...options, ...asPapers(1e-10) });
    const norms = result.iterates.map((x) => norm(residual(D, ones(201), x)));
    [
      [20, 2.841638254],
      [28, 2.444562233],
      [60, 1.772965332],
    ].forEach(([step, expected]) => expectWithin(norms[step - 1], expected, 1e-8));
    expectWithin(2 * result.iterations, 1434, 0.03);
    norms.slice(1).forEach((value, k) => expect(value).toBeLessThanOrEqual(norms[k] * (1 + 1e-14)));
    expect(
      relativeError(result.iterates[19], lsqr(D, ones(201), { maxIterations: 20 }).x),
    ).toBeLessThan(1e-13);
  });
});

test("irlsqr without a gap window is the first stage of alsqr", () => {
  const [first, second] = SMALL.map(
    ([method, options]) => method(D, ones(201), { ...options, maxIterations: 100 }).x,
  );
  expect(relativeError(first, second)).toBeLessThan(1e-12);
});

test("a restart keeps the relations, the smallest singular values and the residual", () => {
  const A = withSpectrum(90, 60, graded(60, 100));
  let checked = 0;
  withCycles(A, randomVector(90, 1), 16, function* (cycles, { b, x }) {
    for (; checked < 5; checked++) {
      yield* cycles.extend();
      const ritz = cycles.triplets(cycles.singularValues(0, 7));
      const { left: U } = cycles.steps;
      const direction = U[0].map((_, row) =>
        U.reduce((sum, u, i) => sum + ritz.z[2 * i] * u[row], 0),
      );
      const r = residual(A, b, x);
      expectWithin(Math.abs(dot(direction, r)), norm(r), 1e-12);
      ritz.values.forEach((value, i) =>
        expect(value).toBeGreaterThanOrEqual(graded(60, 100)[59 - i]),
      );

      cycles.restart(ritz);
      const { left, right, diagonal, subdiagonal, v, alpha } = cycles.steps;
      cycles.singularValues(0, 7).forEach((value, i) => expectWithin(value, ritz.values[i], 1e-11));
      const mix = (a, p, c, q) => p.map((entry, i) => a * entry + c * q[i]);
      right.forEach((p, j) => {
        expect(
          distance(product(A, p), mix(diagonal[j], left[j], subdiagonal[j], left[j + 1])),
        ).toBeLessThan(2e-13);
        expect(
          distance(
            adjointProduct(A, left[j + 1]),
            mix(subdiagonal[j], p, diagonal[j + 1] ?? alpha, right[j + 1] ?? v),
          ),
        ).toBeLessThan(2e-13);
      });
      expectWithin(norm(left.map((u) => dot(u, r))), norm(r), 1e-12);
    }
  });
  expect(checked).toBe(5);
});

test("alsqr reports the smallest singular triplets", () => {
  const values = [...upTo(97).map((i) => 2 - i / 100), 0.03, 0.02, 0.01];
  const A = withSpectrum(100, 100, values);
  const { details, converged } = alsqr(A, ones(100), {
    restart: 15,
    triplets: 3,
    singularTriplets: true,
    rtol: 1e-12,
  });
  expect(converged).toBe(true);
  const { values: found, u, v } = details.singularTriplets;
  [0.01, 0.02, 0.03].forEach((sigma, j) => {
    expectWithin(found[j], sigma, 1e-4);
    expect(
      distance(
        adjointProduct(A, u[j]),
        v[j].map((entry) => found[j] * entry),
      ),
    ).toBeLessThan(2e-4);
  });
});

test("sizes that do not fit together are refused, and maxRestarts ends the run", () => {
  expect(() => irlsqr(D, ones(201), { restart: 10, shifts: 10 })).toThrow(/shifts/);
  expect(() => alsqr(D, ones(201), { restart: 10, triplets: 5, adjust: 4 })).toThrow(
    /restart must be at least 11/,
  );
  expect(() => lsqr(D, ones(201), { window: 5, reorthogonalization: "partial" })).toThrow(/window/);
  expect(() => lsqr(D, ones(201), { deflate: [[1, 2]] })).toThrow(/deflate\[0\]/);
  expect(irlsqr(D, ones(201), { ...SMALL[0][1], maxRestarts: 2 })).toMatchObject({
    status: "max-iterations",
    iterations: 36,
  });
});

test("a restarted lsqr starts again from its residual", () => {
  const first = lsqr(D, ones(201), { maxIterations: 5, damp: 2 }).x;
  const second = lsqr(D, ones(201), { maxIterations: 5, damp: 2, x0: first }).x;
  expect(
    relativeError(lsqr(D, ones(201), { maxIterations: 10, damp: 2, restart: 5 }).x, second),
  ).toBeLessThan(1e-13);
});

describe("deflation", () => {
  const values = [...upTo(37).map((i) => 2 - i / 25), 0.03, 0.02, 0.01];
  const A = withSpectrum(60, 40, values);
  const b = randomVector(60, 5);
  const best = residual(A, b, pseudoinverse(A, b));
  const { v } = svd(DenseMatrix.fromCsr(A));
  const excess = (x) => distance(residual(A, b, x), best) / distance(b, best);

  test.each([0, 1, 3])("of %i vectors obeys the a priori bound", (k) => {
    const deflate = upTo(k).map((j) => v.column(40 - j));
    trace(lsqr, A, b, { deflate, maxIterations: 25 }).iterates.forEach((x, step) =>
      expect(excess(x)).toBeLessThanOrEqual(augmentedLsqrBound(values, k, k + step + 1)),
    );
  });

  test("of an inexact vector obeys the bound with its extra term", () => {
    const angle = 1e-6;
    const tilted = v
      .column(39)
      .map((entry, i) => Math.cos(angle) * entry + Math.sin(angle) * v.get(i, 0));
    const inexact = {
      angle,
      component: Math.abs(dot(v.column(39), adjointProduct(A, b))) / distance(b, best),
    };
    const { x } = lsqr(A, b, { deflate: [tilted], maxIterations: 30 });
    expect(excess(x)).toBeLessThanOrEqual(augmentedLsqrBound(values, 1, 31, inexact));
    expectWithin(
      augmentedLsqrBound([0.5, 2, 2], 1, 2, { angle: Math.PI / 4, component: 1 }),
      8,
      1e-12,
    );
    expectWithin(lsqrConvergenceBound(3, 4), 1 / 8, 1e-15);
    expect(() => lsqrConvergenceBound(0.5, 1)).toThrow(/condition/);
  });

  test("takes any vectors, repeated ones too, with damp, a restart and an error tolerance", () => {
    const deflate = [randomVector(40, 1), randomVector(40, 1), new Float64Array(40), v.column(39)];
    const { x, converged } = lsqr(A, b, { deflate, damp: 0.1, restart: 15, errorTolerance: 1e-10 });
    expect(converged).toBe(true);
    expect(relativeError(x, pseudoinverse(A, b, 0.1))).toBeLessThan(1e-8);
  });
});

describe.skipIf(!hasMatrices)("on public matrices", () => {
  let loaded;
  async function illc1850() {
    if (loaded) return loaded;
    const [A, b] = [await loadMatrix("illc1850"), await loadRhs("illc1850")];
    const solve = gramSolver(A);
    return (loaded = { A, b, solve, exact: directFit(A, b, solve) });
  }
  const expectTolerance = (A, b, x, rtol) =>
    expect(normalResidual(A, b, x)).toBeLessThanOrEqual(2 * rtol * norm(adjointProduct(A, b)));

  test.each([
    [20, 0, 3825],
    [20, 3, 3647],
    [20, 6, 3630],
    [20, 9, 3657],
    [30, 0, 3750],
    [30, 3, 3689],
    [30, 5, 3693],
    [30, 6, 3681],
    [30, 9, 3679],
  ])("Table 6.2 of the irlsqr paper, p = %i, j = %i", async (shifts, gapWindow, products) => {
    const { A, b, exact } = await illc1850();
    const { x, iterations, residualNorm } = irlsqr(A, b, {
      restart: 100,
      shifts,
      gapWindow,
      ...asPapers(1e-12),
    });
    expectWithin(2 * iterations + 1, products, 0.03);
    expectTolerance(A, b, x, 1e-12);
    expect(relativeError(x, exact)).toBeLessThan(1e-9);
    expectWithin(residualNorm, 1.2781393459, 1e-10);
  });

  test("irlsqr has the known residuals on illc1850", async () => {
    const { A, b } = await illc1850();
    for (const [maxIterations, expected] of [
      [20, 464.844426],
      [28, 321.6296407],
      [60, 200.3655626],
    ])
      expectWithin(irlsqr(A, b, { ...SMALL[0][1], maxIterations }).residualNorm, expected, 1e-8);
  });

  test("Table 4.1: the harmonic restart removes a shift exactly, and the bulge chase only while m is small", async () => {
    const { A, b } = await illc1850();
    for (const m of [20, 40, 80, 120]) {
      withCycles(A, b, m, function* (cycles) {
        yield* cycles.extend();
        const sigma = cycles.singularValues(0, m);
        if (m === 20) {
          const chased = implicitRestart(
            golubKahan(A, m, { start: b, reorthogonalization: "full" }),
            [sigma[m - 1] ** 2],
          );
          const r = residual(A, b, lsqr(A, b, { maxIterations: m }).x);
          expect(
            distance(product(chased.u.toCsr(), adjointProduct(chased.u.toCsr(), r)), r),
          ).toBeLessThanOrEqual(1e-8 * norm(r));
        }
        cycles.restart(cycles.triplets(sigma.subarray(0, m - 1)));
        // What is left of the dropped column shows as a defect in the last kept row.
        const { left, right, subdiagonal, alpha, v } = cycles.steps;
        const expected = v.map((entry, i) => alpha * entry + subdiagonal[m - 2] * right[m - 2][i]);
        expect(distance(adjointProduct(A, left[m - 1]), expected)).toBeLessThanOrEqual(1e-13);
      });
    }
  });

  function withDependentColumn(A) {
    const rows = A.toArray().map((row) => row.with(1, 2 * row[0]));
    return CsrMatrix.fromArray(rows);
  }

  test.each([
    ["illc1850", false, [100, 20, 40], 1e-12, 34, 3714, 4100, 0.06],
    ["illc1850", false, [140, 20, 70], 1e-12, 25, 3368, 4150, 0.06],
    ["illc1850", true, [100, 20, 40], 1e-11, 37, 3618, 4046, 0.06],
    ["e05r0000", false, [90, 15, 40], 1e-9, 16, 2178, 2858, 0.1],
    ["nos5", false, [120, 20, 60], 1e-9, 48, 6304, 7972, 0.1],
  ])(
    "alsqr on %s, dependent column %s, with %j",
    async (
      name,
      isDeficient,
      [restart, triplets, adjust],
      rtol,
      cycles,
      total,
      windowed,
      slack,
    ) => {
      const given = await loadMatrix(name);
      const A = isDeficient ? withDependentColumn(given) : given;
      const b =
        name === "nos5"
          ? new Float64Array(A.rows).map(createRandom(1).uniform)
          : await loadRhs(name);
      const result = alsqr(A, b, {
        restart,
        triplets,
        adjust,
        harmonicTolerance: 0,
        maxAugmentCycles: cycles,
        ...asPapers(rtol),
      });
      const plain = lsqr(A, b, { window: restart, ...asPapers(rtol) });
      expectWithin(2 * result.iterations, total, slack);
      expectWithin(2 * plain.iterations, windowed, slack);
      expect(result.iterations).toBeLessThan(plain.iterations);
      expectTolerance(A, b, result.x, rtol);
      if (!isDeficient) return;
      // Without the second column the fit is unique; the shortest x shares its first entry out as 1 : 2.
      const [first, ...rest] = directFit(
        CsrMatrix.fromArray(A.toArray().map((row) => row.toSpliced(1, 1))),
        b,
      );
      expect(relativeError(result.x, [first / 5, (2 * first) / 5, ...rest])).toBeLessThan(1e-8);
    },
  );

  test("alsqr beats the windowed lsqr with its own switch", async () => {
    const { A, b } = await illc1850();
    expect(2 * alsqr(A, b, asPapers(1e-12)).iterations).toBeLessThan(4000);
  });

  test("twenty singular vectors save three quarters of the products", async () => {
    const { A, b, solve } = await illc1850();
    // The largest singular vectors of (AᴴA)⁻¹, from a bidiagonalization of it.
    const { v, alpha, beta } = golubKahan(
      { rows: 712, cols: 712, hermitian: true, apply: solve },
      45,
      { reorthogonalization: "full" },
    );
    const B = DenseMatrix.zeros(46, 46);
    alpha.forEach((entry, j) => (B.set(j, j, entry), B.set(j + 1, j, beta[j])));
    const vectors = v.multiply(svd(B).v);
    const deflate = upTo(20).map((j) => vectors.column(j - 1));
    expectWithin(2 * lsqr(A, b, { deflate, ...asPapers(1e-12) }).iterations, 1144, 0.1);
    expectWithin(2 * lsqr(A, b, asPapers(1e-12)).iterations, 4554, 0.1);
  });
});
