import { memoryUsage } from "@krylov/core";
import { cholesky, ldl, lu } from "@krylov/direct";
import { poisson2d, poisson3d } from "@krylov/gallery";
import { CsrMatrix, MatrixBuilder } from "@krylov/sparse";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hasMatrices, loadMatrix, matrixIndex } from "../../../test/support/matrices.js";
import { ones, product, relativeError, relativeResidual } from "../../../test/support/plain.js";
import {
  densePivots,
  onBothBackends,
  randomRows,
  randomVector,
  sparseOf,
  uniform,
} from "./support.js";

const RUNS = Number(process.env.DIRECT_RUNS ?? 60);
const ALL = Object.entries({ cholesky, ldl, lu });

/** A with each entry replaced. */
function mapped(A, entry) {
  const values = A.values.slice();
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      values[k] = entry(values[k], i, A.columnIndices[k]);
    }
  }
  return CsrMatrix.from({ ...A, values });
}

/** The Laplacian of a grid, whose null space is the constants. */
function floating(side) {
  const A = poisson2d(side);
  return mapped(A, (value, i, j) =>
    i === j ? A.rowPointers[i + 1] - A.rowPointers[i] - 1 : value,
  );
}

test.each(ALL)("%s solves a small system and finds its determinant", (_, factory) => {
  const F = factory([
    [4, 1, 0],
    [1, 3, 1],
    [0, 1, 2],
  ]);
  expect(relativeError(F.solve([6, 10, 8]), [1, 2, 3])).toBeLessThan(1e-15);
  expect([...F.solve([0, 0, 0])].map(Math.abs)).toEqual([0, 0, 0]);
  expect(F.info.logDeterminant).toBeCloseTo(Math.log(18), 13);
  expect(() => F.solve([1, 2])).toThrow(expect.objectContaining({ code: "size-mismatch" }));
  expect(() => F.solve([1, NaN, 2])).toThrow(expect.objectContaining({ code: "non-finite" }));
  expect(factory([]).solve([])).toHaveLength(0);
});

test("rows and columns in units from 1e-12 to 1e12 change no answer", () => {
  const kinds = fc.constantFrom(
    [cholesky, { mirror: "hermitian", boost: 12 }],
    [ldl, { mirror: "hermitian" }],
    [lu, { mirror: "none" }],
  );
  const shapes = fc.record({
    n: fc.integer({ min: 1, max: 40 }),
    density: fc.constantFrom(0.06, 0.15, 0.5),
    diagonal: fc.constantFrom(0, 0.6, 1),
    seed: fc.nat(),
  });
  const property = fc.property(kinds, shapes, ([factory, kind], shape) => {
    const rows = randomRows({
      ...shape,
      ...kind,
      field: "real",
      ...(kind.boost && { diagonal: 1 }),
    });
    if (Math.min(...densePivots(rows)) < 1e-4) return;
    const A = sparseOf(rows, "real");
    const random = uniform(shape.seed + 1);
    const units = () => ones(shape.n).map(() => 10 ** (12 * random()));
    const R = units();
    const C = factory === lu ? units() : R;
    const x = randomVector(A, shape.seed);
    const b = product(A, x).map((value, i) => R[i] * value);
    onBothBackends(() => {
      const F = factory(mapped(A, (value, i, j) => value * (R[i] * C[j])));
      expect(F.info.perturbed).toBe(0);
      const found = F.solve(b).map((value, j) => value * C[j]);
      expect(relativeError(found, x)).toBeLessThan(1e-9);
    });
  });
  fc.assert(property, { seed: 4, numRuns: 2 * RUNS });
});

test.each(ALL)("%s takes penalties of 1e30", (_, factory) => {
  const A = mapped(floating(30), (value, i, j) => (i === j && (i < 30 || i >= 870) ? 1e30 : value));
  const b = ones(900).map((_, i) => (i >= 870 ? 29e30 : 0));
  const F = factory(A);
  expect(F.info.perturbed).toBe(0);
  const ramp = b.map((_, i) => Math.floor(i / 30));
  expect(relativeError(F.solve(b), ramp)).toBeLessThan(1e-13);
});

describe.each(ALL)("%s of a semidefinite matrix", (_, factory) => {
  const A = floating(25);

  test("solves a consistent system, and refuses one that is not", () => {
    const F = factory(A);
    const x = randomVector(A, 1);
    const found = F.solve(product(A, x));
    expect(Math.abs(found[0] - x[0])).toBeLessThan(10);
    expect(
      relativeError(
        found.map((value) => value - found[0] + x[0]),
        x,
      ),
    ).toBeLessThan(1e-11);
    expect(F.info).toMatchObject({ perturbed: 1, logDeterminant: -Infinity });
    expect(() => F.solve(ones(A.rows))).toThrow(/singular.*lstsq/);
  });

  test("is accurate where a tiny pivot was replaced", () => {
    // Two stiff pairs hang on weak springs, among enough other unknowns to raise the tolerance.
    const [n, weak] = [2000, 2 ** -45];
    const builder = new MatrixBuilder(n);
    for (const k of [0, 2]) builder.addElement([k, k + 1], [1 + weak, -1, -1, 1]);
    for (let k = 4; k < n; k++) builder.addElement([k], [1]);
    const F = factory(builder.build());
    expect(F.info.perturbed).toBe(2);
    const b = ones(n).map((_, k) => [weak, 0, 3 * weak][k] ?? 0);
    expect(relativeError(F.solve(b).subarray(0, 4), [1, 1, 3, 3])).toBeLessThan(0.02);
  });
});

test.each([100, 1000, 3000])(
  "a free beam of %i nodes has two rigid motions and no negative one",
  (n) => {
    const random = uniform(n);
    const builder = new MatrixBuilder(n);
    for (let i = 0; i + 2 < n; i++) {
      const stiffness = 2 + random();
      builder.addElement(
        [i, i + 1, i + 2],
        [1, -2, 1, -2, 4, -2, 1, -2, 1].map((v) => stiffness * v),
      );
    }
    const A = builder.build();
    const b = product(A, randomVector(A, 1));
    for (const factory of [cholesky, ldl]) {
      const F = factory(A);
      expect(F.info.inertia).toEqual({ positive: n - 2, negative: 0, zero: 2 });
      expect(relativeResidual(A, b, F.solve(b))).toBeLessThan(1e-9);
    }
  },
);

test("cholesky tells a slightly negative eigenvalue from rounding", () => {
  const A = mapped(floating(25), (value, i, j) => (i === j ? value - 1e-12 : value));
  expect(() => cholesky(A)).toThrow(/negative eigenvalue/);
  expect(ldl(A).info.inertia).toEqual({ positive: 624, negative: 1, zero: 0 });
});

describe("lu of a flow on a grid", () => {
  const flow = mapped(poisson2d(60), (value, i, j) => value + 0.6 * Math.sign(i - j));
  const { entries } = lu(flow).info;
  const x = randomVector(flow, 1);

  test("needs no more fill and loses no digits in random units", () => {
    const [R, C] = [2, 3].map((seed) =>
      randomVector(flow, seed).map((power) => 10 ** (12 * power)),
    );
    const F = lu(mapped(flow, (value, i, j) => R[i] * value * C[j]));
    const found = F.solve(product(flow, x).map((value, i) => R[i] * value));
    expect(
      relativeError(
        found.map((value, j) => value * C[j]),
        x,
      ),
    ).toBeLessThan(1e-13);
    expect(F.info.entries).toBeLessThan(1.2 * entries);
  });

  test.each(["rows", "columns"])(
    "needs no more fill when every tenth of its %s is zero",
    (kind) => {
      const A = mapped(flow, (value, i, j) => ((kind === "rows" ? i : j) % 10 === 3 ? 0 : value));
      const F = lu(A);
      const b = product(A, x);
      expect(relativeResidual(A, b, F.solve(b))).toBeLessThan(1e-13);
      expect(F.info.perturbed).toBe(360);
      expect(F.info.entries).toBeLessThan(1.2 * entries);
    },
  );
});

test("cholesky of an indefinite matrix names the pivot and ldl", () => {
  const A = mapped(poisson2d(6), (value, i, j) => (i === 17 && j === 17 ? -value : value));
  const before = memoryUsage().inUse;
  const place = { argument: "A", row: 17, column: 17 };
  expect(() => cholesky(A)).toThrow(expect.objectContaining({ code: "bad-pivot", place }));
  expect(() => cholesky(A)).toThrow(/pivot of row 17.*ldl/);
  expect(memoryUsage().inUse - before).toBeLessThan(2 ** 18);
  expect(ldl(A).info.inertia).toEqual({ positive: 35, negative: 1, zero: 0 });
});

test("factors that will not fit are refused with their size, before they are allocated", () => {
  // A random graph has no small separator.
  const n = 32_000;
  const random = uniform(1);
  const i = Array.from({ length: 5 * n }, (_, k) => k % n);
  const j = i.map((row, k) => (k < n ? row : Math.floor(Math.abs(random()) * n)));
  const real = CsrMatrix.fromTriplets(
    n,
    n,
    i,
    j,
    i.map((_, k) => (k < n ? 9 : 1)),
  );
  const values = ones(2 * real.nnz).map((_, k) => real.values[k >> 1]);
  const A = CsrMatrix.from({ ...real, field: "complex", values });
  const { reserved } = memoryUsage();
  expect(() => lu(A)).toThrow(/lu needs \d+\.\d GiB/);
  expect(memoryUsage().reserved - reserved).toBeLessThan(2 ** 28);
});

test("refresh takes new values and a new pattern, and keeps the factors if it fails", () => {
  for (const A of [poisson2d(5), poisson2d(64)]) {
    const x = randomVector(A, 1);
    const F = cholesky(A);
    const B = mapped(A, (value, i, j) => (i === j ? value + i : value));
    expect(F.refresh(B)).toBe(F);
    expect(() => F.refresh(mapped(A, (value) => -value))).toThrow(/ldl/);
    expect(relativeError(F.solve(product(B, x)), x)).toBeLessThan(1e-14);
    const all = [...x.keys()];
    F.refresh(CsrMatrix.fromTriplets(A.rows, A.rows, all, all, ones(A.rows).fill(2)));
    expect(F.solve(x)).toEqual(x.map((value) => value / 2));
    expect(F.info.entries).toBe(A.rows);
  }
});

test("factorizations that are never disposed take bounded memory, and stay usable", () => {
  const A = poisson3d(9);
  const x = randomVector(A, 1);
  const b = product(A, x);
  const first = lu(A);
  A.values[1] *= 0.5;
  const inUse = [];
  for (let round = 0; round < 2; round++) {
    for (let k = 0; k < 70; k++) lu(A).solve(b);
    inUse.push(memoryUsage().inUse);
  }
  expect(inUse[1]).toBe(inUse[0]);
  expect(relativeError(first.solve(b), x)).toBeLessThan(1e-14);
});

test.skipIf(!hasMatrices)("public matrices of hard kinds are solved to rounding", async () => {
  const hard = /^(west0479|mhd4800a|tuma1|qh1484|young1c|bcsstk14|sherman2|fs_183_1)$/;
  const names = matrixIndex.map(({ name }) => name).filter((name) => hard.test(name));
  expect(names.length).toBeGreaterThan(2);
  for (const name of names) {
    const A = await loadMatrix(name);
    const b = product(A, randomVector(A, 1));
    expect(relativeResidual(A, b, lu(A).solve(b)), name).toBeLessThan(1e-13);
  }
});
