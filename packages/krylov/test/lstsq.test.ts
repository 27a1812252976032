import {
  createSolver,
  CsrMatrix,
  DenseMatrix,
  lsqr,
  lstsq,
  randomSparse,
  scaleColumns,
  scaleRows,
  ssorNormal,
} from "krylov";
import { describe, expect, test } from "vitest";
import { hasMatrices, loadMatrix, loadRhs, matrixIndex } from "../../../test/support/matrices.js";
import { difference, norm, product, relativeError } from "../../../test/support/plain.js";

const wave = (n) => new Float64Array(n).map((_, i) => Math.sin(i + 1));
const uneven = (n) => Array.from({ length: n }, (_, i) => 10 ** -(i % 7));
const plans = ({ attempts }) =>
  attempts.map(({ method, preconditioner }) => `${method} ${preconditioner}`);

describe("the automatic choice for a fit", () => {
  const B = randomSparse(120, 40);
  const noFactors = { memoryBudget: 0 };

  test("scales uneven columns that are independent", () => {
    const A = scaleColumns(B, uneven(40));
    const result = lstsq(A, wave(120), noFactors);
    expect(plans(result)).toEqual(["lsqr columnScaling"]);
    const x = result.x.map((entry, j) => entry * uneven(40)[j]);
    expect(relativeError(x, lsqr(B, wave(120), { rtol: 1e-13 }).x)).toBeLessThan(1e-5);
  });

  test("scales dependent columns alike, and gives the shortest solution", () => {
    const A = CsrMatrix.fromArray(B.toArray().map((row) => [...row, 1000 * row[0]]));
    const result = lstsq(A, wave(120), { rtol: 1e-12, ...noFactors });
    expect(plans(result)).toEqual(["lsqr columnScaling"]);
    expect(result.x[40] / result.x[0]).toBeCloseTo(1000, 3);
  });

  test("fits the short columns too if uneven ones are dependent", () => {
    // An intercept, a large quantity, and two indicators that add up to the intercept
    const rows = Array.from(wave(50), (entry, i) => [1, 1e9 * (2 + entry), i % 2, 1 - (i % 2)]);
    const A = CsrMatrix.fromArray(rows);
    const { x, converged } = lstsq(A, product(A, [5, 1e-9, 2, 3]));
    expect(converged).toBe(true);
    expect(relativeError([x[0], 1e9 * x[1], x[2], x[3]], [5, 1, 2, 3])).toBeLessThan(1e-5);
  });

  test("scales uneven rows of a wide system only if it has a solution", () => {
    const wide = randomSparse(30, 90);
    const A = scaleRows(wide, uneven(30));
    const shortest = product(wide, wave(30), { adjoint: true });
    const result = lstsq(A, product(A, shortest), { rtol: 1e-13, ...noFactors });
    expect(plans(result)).toEqual(["craig columnScaling"]);
    expect(relativeError(result.x, shortest)).toBeLessThan(1e-6);

    const clash = lstsq(
      [
        [1, 1, 0],
        [1000, 1000, 0],
      ],
      [1, 0],
      noFactors,
    );
    expect(plans(clash)).toEqual(["lsqr none"]);
    expect(relativeError(clash.x, [0.5 / 1000001, 0.5 / 1000001, 0])).toBeLessThan(1e-8);
  });

  test("turns to an orthogonal basis when rounding holds lsqr up", () => {
    const n = 150;
    const values = Array.from({ length: n }, (_, i) => 1e-7 ** (i / (n - 1)));
    const apply = (x, y) => x.forEach((entry, i) => (y[i] = values[i] * entry));
    const result = lstsq({ rows: n, cols: n, hermitian: true, apply }, wave(n), { rtol: 1e-10 });
    expect(result.attempts.map(({ status }) => status)).toEqual(["max-iterations", "converged"]);
    expect(
      relativeError(
        result.x,
        wave(n).map((entry, i) => entry / values[i]),
      ),
    ).toBeLessThan(1e-6);
  });

  test("follows the side of the caller's preconditioner", () => {
    const A = randomSparse(30, 90);
    const preconditioner = ssorNormal(A, { approximates: "AAᴴ" });
    expect(plans(lstsq(A, wave(30), { preconditioner }))).toEqual(["craig ssorNormal"]);
  });
});

describe("weights", () => {
  const A = randomSparse(60, 20);
  const weights = Array.from({ length: 60 }, (_, i) => (i % 4) * 10 ** (i % 3));
  const roots = weights.map(Math.sqrt);
  const scaled = scaleRows(A, roots);
  const exact = lsqr(
    scaled,
    wave(60).map((entry, i) => roots[i] * entry),
    { rtol: 1e-13 },
  );

  test("give the weighted mean", () => {
    expect(lstsq([[1], [1], [1]], [1, 2, 9], { weights: [3, 1, 0] }).x[0]).toBeCloseTo(1.25, 14);
  });

  test("work on entries, a dense matrix and products, and reach a named preconditioner", () => {
    const operator = {
      rows: 60,
      cols: 20,
      apply: (x) => product(A, x),
      applyAdjoint: (y) => product(A, y, { adjoint: true }),
    };
    for (const given of [A, DenseMatrix.fromCsr(A), operator]) {
      const { x, residualNorm } = lstsq(given, wave(60), { weights, rtol: 1e-12 });
      expect(relativeError(x, exact.x)).toBeLessThan(1e-9);
      expect(residualNorm).toBeCloseTo(exact.residualNorm, 10);
    }
    const preconditionerOptions = { triangleEntries: 60, basisEntries: 60 };
    expect(
      lstsq(A, wave(60), { weights, preconditioner: "incompleteQr", preconditionerOptions })
        .iterations,
    ).toBe(1);
  });

  test("are fixed in a reusable solver", () => {
    const solver = createSolver(A, { weights });
    expect(relativeError(solver.solve(wave(60), { rtol: 1e-12 }).x, exact.x)).toBeLessThan(1e-9);
    expect(() => solver.solve(wave(60), { weights: roots })).toThrow(/weights is fixed/);
    solver.dispose();
  });

  test("and damp may not be negative", () => {
    expect(() => lstsq([[1], [1]], [1, 2], { weights: [1, -2] })).toThrow(
      "weights[1] is -2, but a weight cannot be negative.",
    );
    expect(() => lstsq([[1], [1]], [1, 2], { weights: [1] })).toThrow(
      /weights has length 1, but 2/,
    );
    expect(() => lstsq([[1], [1]], [1, 2], { weights: [1, NaN] })).toThrow(/weights\[1\] is NaN/);
    expect(() => lstsq([[1], [1]], [1, 2], { damp: -1 })).toThrow(/damp .* ≥ 0, not -1/);
  });
});

describe.skipIf(!hasMatrices)("lstsq with no options", () => {
  test("converges on every rectangular public matrix", async () => {
    const rectangular = matrixIndex.filter(({ rows, cols }) => rows !== cols);
    expect(rectangular.length).toBeGreaterThan(8);
    for (const { name, rhs } of rectangular) {
      const A = await loadMatrix(name);
      const b = rhs ? await loadRhs(name) : wave(A.rows);
      const { x, converged } = lstsq(A, b);
      const r = difference(b, product(A, x));
      const measures = [
        norm(r) / norm(b),
        norm(product(A, r, { adjoint: true })) / norm(A.values) / norm(r),
      ];
      expect(converged, name).toBe(true);
      expect(Math.min(...measures), name).toBeLessThanOrEqual(1.01e-8);
    }
  });
});
