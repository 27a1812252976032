import { ellipticProblem, modelProblem, poisson2d, poisson3d } from "@krylov/gallery";
import {
  adi,
  banded,
  blockJacobi,
  neumann,
  sor,
  ssor,
  ssorOmega,
  stone,
} from "@krylov/preconditioners";
import { CsrMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { difference, dot, ones, product, relativeError } from "../../../test/support/plain.js";
import {
  applied,
  denseSolve,
  expectInverse,
  mapEntries,
  matrixProduct,
  normalVector,
  randomMatrix,
  realRows,
  ssorMatrix,
  times,
} from "./dense-support.js";

/** Runs `check` on seeded random matrices, with the unknown that each double belongs to. */
function forMatrices(check) {
  const sizes = [fc.integer({ min: 1, max: 14 }), fc.integer({ min: 1, max: 6 })];
  const others = [fc.constantFrom("real", "complex"), fc.constantFrom(0.6, 1, 1.7), fc.nat()];
  const property = fc.property(...sizes, ...others, (n, size, field, omega, seed) => {
    const A = randomMatrix(n, n, field, seed, 7);
    const unknown = (k) => (field === "real" ? k : k >> 1);
    check({
      A,
      rows: realRows(A),
      size,
      omega,
      unknown,
      block: (k) => Math.floor(unknown(k) / size),
    });
  });
  fc.assert(property, { seed: 3, numRuns: 50 });
}

describe("each splitting inverts its dense definition", () => {
  test("ssor, whose halves compose to the whole", () =>
    forMatrices(({ A, rows, size, omega, block }) => {
      const M = ssor(A, { omega, blockSize: size });
      expectInverse(M, ssorMatrix(rows, omega, block));
      const x = normalVector(rows.length, 1);
      const halves = applied(M.factors.right, applied(M.factors.left, x));
      expect(relativeError(halves, applied(M, x))).toBeLessThan(1e-12);
    }));

  test("sor", () =>
    forMatrices(({ A, rows, size, omega, block }) => {
      const entry = (a, i, j) => (block(j) === block(i) ? a / omega : block(j) < block(i) ? a : 0);
      expectInverse(sor(A, { omega, blockSize: size }), mapEntries(rows, entry));
    }));

  test("blockJacobi", () =>
    forMatrices(({ A, rows, size, block }) => {
      const M = mapEntries(rows, (a, i, j) => (block(i) === block(j) ? a : 0));
      expectInverse(blockJacobi(A, { blockSize: size }), M);
    }));

  test("banded", () =>
    forMatrices(({ A, rows, size, unknown }) => {
      const M = mapEntries(rows, (a, i, j) => (Math.abs(unknown(i) - unknown(j)) < size ? a : 0));
      expectInverse(banded(A, { bandwidth: size - 1 }), M);
    }));

  test("neumann", () =>
    forMatrices(({ A, rows, size, unknown }) => {
      const D = mapEntries(rows, (a, i, j) => (unknown(i) === unknown(j) ? a : 0));
      const x = normalVector(rows.length, 2);
      let term = denseSolve(D, x);
      let sum = term;
      for (let power = 1; power < size; power++) {
        term = difference(term, denseSolve(D, times(rows, term)));
        sum = sum.map((value, i) => value + term[i]);
      }
      expect(relativeError(applied(neumann(A, { degree: size - 1 }), x), sum)).toBeLessThan(1e-12);
    }));
});

describe("blocks", () => {
  const saddle = [
    [0, 2, 1, 0, 0],
    [3, 0, 0, 1, 0],
    [1, 0, 0, 4, 1],
    [0, 1, 0, 1, 5],
    [1, 0, 6, 1, 0],
  ];

  test("may differ in size and need pivoting", () => {
    const M = ssor(saddle, { omega: 1.3, blockStarts: [0, 2] });
    expectInverse(
      M,
      ssorMatrix(saddle, 1.3, (i) => (i < 2 ? 0 : 1)),
    );
    expect(M.info).toEqual({ omega: 1.3, blocks: 2, replacedPivots: 0 });
  });

  test.each([ssor, sor, blockJacobi])("that are singular are reported by $name", (factory) => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 4 }), (seed, blockSize) => {
      const rows = mapEntries(randomMatrix(12, 12, "real", seed).toArray(), (a, i, j) =>
        i === j || (i === 0 && j < blockSize) ? 0 : a,
      );
      const M = factory(rows, { blockSize });
      expect(M.info.replacedPivots).toBeGreaterThan(0);
      const [x, y] = [normalVector(12, 1), normalVector(12, 2)];
      expect(dot(applied(M, x), y) / dot(x, applied(M, y, { adjoint: true }))).toBeCloseTo(1, 6);
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });

  test.each([[[1, 3]], [[0, 3, 3]], [[0, 7]], [[0, 1.5]], [[]]])(
    "cannot start at %j",
    (blockStarts) => {
      expect(() => blockJacobi(saddle, { blockStarts })).toThrow(/blockStarts/);
    },
  );
});

test("stone with α = 1 keeps the row sums, in two and three dimensions", () => {
  for (const A of [poisson2d([9, 6], { weights: "random" }), poisson3d(5, { weights: "random" })]) {
    const y = applied(stone(A, { alpha: 1 }), product(A, ones(A.rows)));
    expect(relativeError(y, ones(A.rows))).toBeLessThan(1e-12);
  }
  expect(stone(poisson2d(15)).info.alpha).toBeCloseTo(1 - 1 / 256, 14);
});

test("stone names the row of a failed pivot", () => {
  expect(() =>
    stone([
      [1, 2],
      [2, 1],
    ]),
  ).toThrow(/row 1/);
});

describe("adi", () => {
  test("splits anisotropy, boundary couplings and the zero-order term", () => {
    const [n, sigma] = [5, 18];
    const line = (stride, weight, shift) =>
      mapEntries(poisson2d(n).toArray(), (a, i, j) =>
        i === j ? 2 * weight - sigma / 72 + shift : Math.abs(i - j) === stride ? weight * a : 0,
      );
    const M = mapEntries(matrixProduct(line(1, 3, 0.5), line(n, 1, 2)), (m) => m / 2.5);
    const A = modelProblem(n, { sigma, weights: [3, 1] });
    expectInverse(adi(A, { shifts: [0.5], verticalShifts: [2] }), M);
    expect(adi(poisson2d(15)).info.shifts[0]).toBeCloseTo(2 * Math.sin(Math.PI / 16), 12);
  });

  const { A } = ellipticProblem(6, { coefficient: ([x, y]) => 1 + 3 * x * y });
  const [x, y] = [normalVector(36, 1), normalVector(36, 2)];

  test("is not symmetric for general coefficients, and says so", () => {
    const M = adi(A);
    expect(M.hermitian).toBeFalsy();
    expect(Math.abs(dot(applied(M, x), y) - dot(x, applied(M, y)))).toBeGreaterThan(1e-6);
  });

  test("runs a list of shifts as one cycle", () => {
    const shifts = [4, 1, 0.3];
    const cycle = shifts.reduce((z, shift) => {
      const step = applied(adi(A, { shifts: [shift] }), difference(x, product(A, z)));
      return z.map((value, i) => value + step[i]);
    }, new Float64Array(36));
    const M = adi(A, { shifts });
    expect(relativeError(applied(M, x), cycle)).toBeLessThan(1e-12);
    expect(dot(x, applied(M, y, { adjoint: true }))).toBeCloseTo(dot(cycle, y), 10);
  });

  test("refuses a wrong grid or shift", () => {
    expect(() => adi(A, { grid: [4, 9] })).toThrow(/not neighbours/);
    expect(() => adi(A, { grid: [36] })).toThrow(/two axes/);
    expect(() => adi(A, { shifts: [0] })).toThrow(/shifts/);
    expect(() => adi(A, { shifts: [1, 2], verticalShifts: [1] })).toThrow(/verticalShifts/);
  });
});

test.each([ssor, sor, blockJacobi, banded, neumann, stone, adi])(
  "$name does not follow later edits of A",
  (factory) => {
    const A = CsrMatrix.fromArray(poisson2d(4).toArray());
    const M = factory(A, factory === adi ? { shifts: [1, 2] } : {});
    const before = applied(M, ones(16));
    A.values.fill(1);
    expect(applied(M, ones(16))).toEqual(before);
  },
);

test("ω is checked", () => {
  expect(() => ssor(poisson2d(3), { omega: 2 })).toThrow(/omega/);
  expect(() => ssorOmega(63)).toThrow(/each axis/);
  expect(() => ssorOmega([9, 9], { weights: [1] })).toThrow(/weights/);
});
