import {
  addMatrices,
  cg,
  convectionDiffusion,
  CsrMatrix,
  gmres,
  kron,
  modelProblem,
  poisson2d,
  submatrix,
} from "krylov";
import { expect } from "vitest";
import { ones, product, relativeError } from "../../../../../test/support/plain.js";

const range = (n) => Array.from({ length: n }, (_, i) => i);
const wavy = (n) => Float64Array.from(range(n), (i) => Math.sin(1 + i * i));
const dense = (rows) => CsrMatrix.fromArray(rows);
const diagonal = (entries) =>
  CsrMatrix.fromTriplets(
    entries.length,
    entries.length,
    range(entries.length),
    range(entries.length),
    entries,
  );

function applied(M, x) {
  const y = new Float64Array(x.length);
  M.apply(Float64Array.from(x), y);
  return y;
}

/** How far M⁻¹·B·x is from x. */
const gap = (M, B, x = wavy(B.rows)) => relativeError(applied(M, product(B, x)), x);
const expectInverse = (M, B, x) => expect(gap(M, B, x)).toBeLessThan(1e-10);
const steps = (A, preconditioner, method = cg) =>
  method(A, wavy(A.rows), { preconditioner }).iterations;

/** scale∘A∘scale */
function rescaled(A, scale) {
  return dense(A.toArray().map((row, i) => row.map((value, j) => scale[i] * value * scale[j])));
}

const grid = poisson2d(8, { weights: "random" });
const flow = convectionDiffusion(8);
const pair = dense([
  [4, 1],
  [1, 2],
]);
const tall = dense([
  [3, 0],
  [0, 1],
  [4, 0],
]);
const scrambled = submatrix(grid, ...[0, 1].map(() => range(64).map((i) => (27 * i) % 64)));

/** The options that the incomplete factorizations share. */
const factorization = (A, shuffled) => ({
  dropTolerance(run) {
    expect(run(A, { dropTolerance: 1e-4 }).info.entries).toBeGreaterThan(run(A).info.entries);
  },
  maxFill(run) {
    const entries = (maxFill) => run(A, { dropTolerance: 0, maxFill }).info.entries;
    expect(entries(1)).toBeLessThanOrEqual(run(A).info.entries);
  },
  ordering(run) {
    const entries = (ordering, dropTolerance = 0) =>
      run(shuffled, { dropTolerance, ordering }).info.entries;
    expect(entries("natural")).toBeGreaterThan(entries("rcm"));
    expect(entries("rcm", 1e-14)).toBeLessThan(entries(undefined, 1e-14));
    expect(entries("amd", 1e-14)).toBeLessThan(entries(undefined, 1e-14));
    expect(entries("natural")).toBe(entries(undefined, 1e-300));
  },
});

const diagonalShift = (run) =>
  expectInverse(
    run(pair, { diagonalShift: 0.5 }),
    dense([
      [6, 1],
      [1, 3],
    ]),
  );

/** Within blocks that hold all entries, a sweep solves exactly. */
const blocks = {
  blockSize(run) {
    expectInverse(run(grid, { blockSize: 64 }), grid);
  },
  blockStarts(run) {
    expectInverse(run(grid, { blockStarts: [0] }), grid);
  },
};

const normal = {
  approximates(run) {
    const wide = tall.transpose();
    expectInverse(run(wide, { approximates: "AAᴴ" }), diagonal([25, 1]));
    expectInverse(run(wide, { approximates: "AAh" }), diagonal([25, 1]));
    expect(run(wide, { approximates: "AhA" }).approximates).toBe("AᴴA");
  },
  damp(run) {
    expectInverse(run(tall, { damp: 2 }), diagonal([29, 5]));
  },
};

const orthogonal = (A) => ({
  triangleEntries(run) {
    expect(run(flow, { triangleEntries: 0 }).info.entries).toBe(flow.rows);
  },
  basisEntries(run) {
    expect(run(flow, { basisEntries: 1, keepQ: true }).info.factors.Q.nnz).toBeLessThanOrEqual(
      flow.rows,
    );
  },
  keepQ(run) {
    expect(run(A, { keepQ: true }).info.factors.Q.nnz).toBe(3);
  },
  damp(run) {
    expectInverse(run(A, { damp: 2 }), diagonal([29, 5]));
  },
});

/** The second difference on three points, whose first and last diagonal entry is `end`. */
const line = (end) =>
  dense([
    [end, -1, 0],
    [-1, 2, -1],
    [0, -1, end],
  ]);
const plane = poisson2d(24);

export const cases = {
  jacobi: {
    absolute(run) {
      expectInverse(run(diagonal([2, -3]), { absolute: true }), diagonal([2, 3]));
    },
  },
  incompleteCholesky: {
    ...factorization(grid, scrambled),
    diagonalShift,
    pattern(run) {
      expectInverse(run(grid, { pattern: range(64).map(() => [...ones(64)]) }), grid);
    },
    diagonals(run) {
      expectInverse(run(grid, { diagonals: range(9) }), grid);
    },
    modified(run) {
      expectInverse(run(grid, { modified: true }), grid, ones(64));
    },
    equilibrate(run) {
      const entries = (A) => run(A, { dropTolerance: 1e-2, equilibrate: true }).info.entries;
      const mixed = rescaled(
        grid,
        range(64).map((i) => 4 ** (i % 3)),
      );
      expect(Math.abs(entries(mixed) / entries(grid) - 1)).toBeLessThan(0.1);
    },
  },
  ilu: {
    ...factorization(flow, scrambled),
    diagonalShift,
    pivotTolerance(run) {
      // Without an exchange, the tiny pivot costs half the digits.
      const A = dense([
        [1e-9, 1],
        [1, 1],
      ]);
      const error = (pivotTolerance) =>
        gap(run(A, { dropTolerance: 1e-30, matching: false, pivotTolerance }), A);
      expect(error(0)).toBeGreaterThan(1e3 * error(1) + 1e-12);
    },
    matching(run) {
      const A = dense([
        [0, 2],
        [3, 0],
      ]);
      expectInverse(run(A, { matching: true }), A);
    },
  },
  ilup: {
    lowerFill(run) {
      expect(run(flow, { lowerFill: 0 }).info.entries).toBeLessThan(run(flow).info.entries);
    },
    upperFill(run) {
      expect(run(flow, { upperFill: 0 }).info.entries).toBeLessThan(run(flow).info.entries);
    },
  },
  blockJacobi: blocks,
  ssor: {
    ...blocks,
    omega(run) {
      expectInverse(run(diagonal([3, 6]), { omega: 1.5 }), diagonal([4, 8]));
    },
  },
  sor: {
    ...blocks,
    omega(run) {
      expectInverse(
        run(pair, { omega: 0.5 }),
        dense([
          [8, 0],
          [1, 4],
        ]),
      );
    },
  },
  stone: {
    alpha(run) {
      expect(gap(run(plane, { alpha: 0 }), plane, ones(576))).toBeGreaterThan(
        gap(run(plane), plane, ones(576)),
      );
    },
  },
  adi: {
    grid(run) {
      const A = poisson2d([4, 9]);
      expect(steps(A, run(A, { grid: [4, 9] }), gmres)).toBeLessThan(15);
    },
    shifts(run) {
      // On a single point, H = V = 2.
      expectInverse(run(poisson2d(1), { shifts: [1] }), dense([[4.5]]));
    },
    verticalShifts(run) {
      expectInverse(run(poisson2d(1), { shifts: [1], verticalShifts: [3] }), dense([[3.75]]));
    },
  },
  neumann: {
    degree(run) {
      expectInverse(run(pair, { degree: 40 }), pair);
    },
  },
  banded: {
    bandwidth(run) {
      expectInverse(run(grid, { bandwidth: 8 }), grid);
    },
  },
  amg: {
    nearNullSpace(run) {
      const signs = range(576).map((i) => Math.sign(Math.sin(1 + i * i)));
      const A = rescaled(plane, signs);
      expect(steps(A, run(A, { nearNullSpace: [signs] }))).toBeLessThanOrEqual(
        steps(plane, run(plane)) + 1,
      );
    },
    blockSize(run) {
      const A = kron(plane, pair);
      expect(steps(A, run(A, { blockSize: 1 }))).toBeGreaterThan(steps(A, run(A)));
    },
    threshold(run) {
      const A = modelProblem(24, { weights: [1000, 1] });
      expect(steps(A, run(A, { threshold: 0 }))).toBeGreaterThan(steps(A, run(A)));
    },
    coarseSize(run) {
      expectInverse(run(plane, { coarseSize: 576 }), plane);
    },
    cycle(run) {
      const error = (cycle) => gap(run(plane, { cycle, coarseSize: 2 }), plane, ones(576));
      expect(error("V")).toBeGreaterThan(error("W"));
    },
  },
  fastPoisson: {
    grid(run) {
      expectInverse(run(poisson2d([4, 9]), { grid: [4, 9] }), poisson2d([4, 9]));
    },
    weights(run) {
      const A = rescaled(line(2), [2, 2, 2]);
      expectInverse(run(A, { grid: [3], weights: [4] }), A);
    },
    boundary(run) {
      for (const [boundary, A] of [
        ["dirichlet-cell", addMatrices(line(3), diagonal([1, 1, 1]))],
        ["neumann", addMatrices(line(1), diagonal([1, 1, 1]))],
        ["neumann-node", addMatrices(line(1), diagonal([0.5, 1, 0.5]))],
      ])
        expectInverse(run(A, { grid: [3], boundary, helmholtz: 1 }), A);
    },
    helmholtz(run) {
      const A = addMatrices(line(2), diagonal([3, 3, 3]));
      expectInverse(run(A, { grid: [3], helmholtz: 3 }), A);
    },
    scaling(run) {
      const A = rescaled(line(2), [1, 10, 100]);
      expectInverse(run(A, { grid: [3], scaling: true }), A);
    },
  },
  columnScaling: normal,
  ilq: orthogonal(tall.transpose()),
  incompleteQr: orthogonal(tall),
  icholNormal: {
    ...normal,
    ...factorization(flow, scrambled),
    diagonalShift(run) {
      expectInverse(run(tall, { diagonalShift: 1 }), diagonal([50, 2]));
    },
  },
  ssorNormal: {
    ...normal,
    omega(run) {
      expectInverse(run(tall, { omega: 1.5 }), diagonal([25 / 0.75, 1 / 0.75]));
    },
    blocks(run) {
      expect(run(tall, { blocks: true }).info.blocks).toBe(1);
    },
  },
};
