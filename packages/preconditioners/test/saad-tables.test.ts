// The comparison of Saad (1988), §6. Counts other than the paper's come from an independent
// computation that starts from zero; the paper's random start is unknown.
import { saadProblem1, saadProblem2 } from "@krylov/gallery";
import { cgls, cgne } from "@krylov/least-squares";
import { gmres } from "@krylov/nonsymmetric";
import { icholNormal, ilq, ilu, ilup, incompleteQr, ssorNormal } from "@krylov/preconditioners";
import { CsrMatrix, scaleRows } from "@krylov/sparse";
import { describe, expect, test } from "vitest";
import { hasMatrices, loadMatrix, loadRhs } from "../../../test/support/matrices.js";
import { norm, ones, product, relativeResidual } from "../../../test/support/plain.js";
import { expectInverse } from "./dense-support.js";

const rowsOf = (A) =>
  Array.from({ length: A.rows }, (_, i) =>
    A.values.subarray(A.rowPointers[i], A.rowPointers[i + 1]),
  );
const withUnitRows = (A) =>
  scaleRows(
    A,
    rowsOf(A).map((row) => 1 / norm(row)),
  );
const keeping = (count) => ({ triangleEntries: count, basisEntries: count });

/** The steps until the residual for the solution ones has fallen by 1e-7; Infinity beyond the limit. */
function steps(method, A, options) {
  const b = product(A, ones(A.cols));
  const { x, iterations } = method(A, b, { rtol: 1e-7, maxIterations: 1000, ...options });
  return relativeResidual(A, b, x) <= 1e-7 ? iterations : Infinity;
}

function expectNear(count, expected, share) {
  expect(Math.abs(count - expected), `${count} steps for ${expected}`).toBeLessThanOrEqual(
    share * expected,
  );
}

describe.each([
  {
    name: "problem 1 with γ = 10",
    A: saadProblem1(32, { gamma: 10, beta: -100 }),
    paper: 66,
    lq: [82, 79],
    sgs: [375, 375],
    ic: [
      [219, 0.01],
      [216, 0.1],
    ],
  },
  {
    name: "problem 1 with γ = 1000",
    A: saadProblem1(32, { gamma: 1000, beta: -10 }),
    paper: 109,
    lq: [106, 117],
    sgs: [123, 106],
    ic: [
      [59, 0.01],
      [61, 0.01],
    ],
    ilupSolves: true,
    survives: "AᴴA",
  },
  {
    name: "problem 2",
    A: saadProblem2(32),
    paper: 127,
    lq: [184, 98],
    sgs: [89, 79],
    ic: [
      [56, 0.1],
      [53, 0.1],
    ],
  },
])("$name", ({ A, paper, lq, sgs, ic, ilupSolves, survives }) => {
  const scaled = withUnitRows(A);
  const sides = [
    [cgne, "AAᴴ"],
    [cgls, "AᴴA"],
  ];

  test("ILQ(10, 10)", () => {
    expectNear(steps(cgne, scaled, { preconditioner: ilq(scaled, keeping(10)) }), lq[0], 0.1);
    const count = steps(cgls, scaled, { preconditioner: incompleteQr(scaled, keeping(10)) });
    expectNear(count, lq[1], 0.1);
    expectNear(count, paper, 0.3);
  });

  test("symmetric Gauss-Seidel", () => {
    sides.forEach(([method, approximates], k) => {
      expectNear(
        steps(method, scaled, { preconditioner: ssorNormal(scaled, { approximates }) }),
        sgs[k],
        0.1,
      );
    });
  });

  // The paper's counts for IC(0) are not reproduced. For AᴴA with
  // γ = 1000 two independent computations disagree: 104 and 60 steps in one, and in a dense one on
  // the structural pattern 61 and 53, with no breakdown on problem 1. Ours has that pattern.
  test("IC(0) of the normal matrix breaks down, and works with a shift", () => {
    sides.forEach(([method, approximates], k) => {
      const build = (diagonalShift) => icholNormal(scaled, { approximates, diagonalShift });
      if (approximates !== survives) expect(() => build(0)).toThrow(/not positive/);
      expectNear(steps(method, scaled, { preconditioner: build(ic[k][1]) }), ic[k][0], 0.1);
      const automatic = build("auto");
      expect(automatic.info.shift > 0).toBe(approximates !== survives);
      expect(steps(method, scaled, { preconditioner: automatic })).toBeLessThan(2 * ic[k][0]);
    });
  });

  test(`GMRES(10) fails with ILU(0), and ${ilupSolves ? "works" : "fails"} with ILUP(5, 5)`, () => {
    const count = (preconditioner) =>
      steps(gmres, A, { preconditioner, restart: 10, side: "right", maxIterations: 400 });
    expect(count(ilu(A))).toBe(Infinity);
    const pivoted = count(ilup(A, { lowerFill: 5, upperFill: 5 }));
    if (ilupSolves) expect(pivoted).toBeLessThanOrEqual(66);
    else expect(pivoted).toBe(Infinity);
  });
});

test("on matrix (16), ILUP(1, 2) is exact and ILU(0) avoids the zero pivot", () => {
  const rows = [
    [1, 1, 1, 0],
    [1, 0, 0, 0],
    [0, 0, 1, 0],
    [1, 0, 0, 1],
  ];
  expectInverse(ilup(rows, { lowerFill: 1, upperFill: 2 }), rows, 1e-14);
  // The paper's second pivot is zero because A stores nothing there. Our pattern always holds the
  // diagonal, so that pivot is 0 − 1·1, and only the fill at (2, 3), (4, 2) and (4, 3) is lost.
  expectInverse(
    ilu(rows),
    [
      [1, 1, 1, 0],
      [1, 0, 1, 0],
      [0, 0, 1, 0],
      [1, 1, 1, 1],
    ],
    1e-14,
  );
});

test("ILUP without dropping is exact, and keeps a pivot where it may keep nothing", () => {
  const A = saadProblem2(6);
  expectInverse(ilup(A, { lowerFill: 36, upperFill: 36 }), A.toArray(), 2e-13);
  const rows = [
    [2, 1],
    [1, 0],
  ];
  expectInverse(ilup(rows, { lowerFill: 0, upperFill: 0 }), rows, 1e-14);
});

test("an orthogonal matrix takes one step of either method", () => {
  const v = [1, 2, 3, 4, 5];
  const H = CsrMatrix.fromArray(v.map((a, i) => v.map((b, j) => +(i === j) - (2 * a * b) / 55)));
  expect([steps(cgne, H), steps(cgls, H)]).toEqual([1, 1]);
});

describe.skipIf(!hasMatrices)("public matrices", () => {
  // On well1033, 10 entries are worse than no preconditioner.
  test.each([
    ["well1033", [157, 176, 90, 48]],
    ["well1850", [402, 244, 91, 42]],
  ])("%s with incompleteQr", async (name, expected) => {
    const [A, b] = [await loadMatrix(name), await loadRhs(name)];
    [0, 10, 30, 100].forEach((count, k) => {
      const preconditioner = count ? incompleteQr(A, keeping(count)) : undefined;
      const result = cgls(A, b, { preconditioner, rtol: 1e-7, criterion: "normal-residual" });
      expect(result.converged).toBe(true);
      expectNear(result.iterations, expected[k], 0.2);
    });
  });

  test("west0479 yields to ILQ(30, 30), where ILUP fails", async () => {
    const A = withUnitRows(await loadMatrix("west0479"));
    expectNear(steps(cgne, A, { preconditioner: ilq(A, keeping(30)) }), 314, 0.2);
    const preconditioner = ilup(A, { lowerFill: 5, upperFill: 5 });
    expect(steps(gmres, A, { preconditioner, restart: 10, maxIterations: 400 })).toBe(Infinity);
  });
});

test("the automatic shift goes beyond one that leaves the factors unstable", () => {
  const A = saadProblem1(32);
  const build = (diagonalShift) => icholNormal(A, { approximates: "AAᴴ", diagonalShift });
  const count = (shift) => steps(cgne, A, { preconditioner: build(shift) });
  // The pivots are positive from 0.008 on.
  expect(count("auto")).toBeLessThan(count(0.008) / 2);
});
