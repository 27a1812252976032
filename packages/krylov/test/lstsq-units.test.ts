// The default fit against planted answers. Each residual is built orthogonal to the columns.
import {
  createRandom,
  createSolver,
  CsrMatrix,
  DenseMatrix,
  lsqr,
  lstsq,
  lstsqAsync,
  memoryUsage,
} from "krylov";
import { describe, expect, test } from "vitest";
import { product } from "../../../test/support/plain.js";

const list = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
const plans = ({ attempts }) =>
  attempts.map(({ method, preconditioner }) => `${method} ${preconditioner}`);
const worst = (x, exact) =>
  exact.reduce((most, entry, j) => Math.max(most, Math.abs(x[j] / entry - 1)), 0);
const gap = (x, exact, units = []) =>
  exact.reduce((most, entry, j) => Math.max(most, Math.abs(x[j] - entry) * (units[j] ?? 1)), 0);

/** A matrix from rows that are lists of [column, value]. */
function sparse(rows, cols) {
  const entries = rows.flatMap((row, i) => row.map(([j, value]) => [i, j, value]));
  return CsrMatrix.fromTriplets(
    rows.length,
    cols,
    ...list(3, (c) => entries.map((entry) => entry[c])),
  );
}

/** Every row twice, with opposite errors, and the columns in these units. */
function planted(rows, units, { uniform, normal }, noise = 1) {
  const A = sparse(
    [...rows, ...rows].map((row) => row.map(([j, value]) => [j, value * units[j]])),
    units.length,
  );
  const x = units.map((unit) => ((uniform() < 0.5 ? -1 : 1) * (1 + uniform())) / unit);
  const errors = rows.map(() => noise * normal());
  const b = product(A, x).map((entry, i) => entry + (errors[i] ?? -errors[i - rows.length]));
  return { A, b, x };
}

const randomRows = (m, n, count, { uniform, normal }) =>
  list(m, (i) => [
    [i % n, 2],
    ...list(count, () => [Math.floor(uniform() * n), normal() / Math.sqrt(count)]),
  ]);
const wildUnits = (n, { uniform }, groups = n) => {
  const units = list(groups, () => 10 ** (24 * uniform() - 12));
  return list(n, (j) => units[Math.floor((j * groups) / n)]);
};
/** The differences along the edges of a square grid. Constants are its null space. */
const differences = (side) =>
  list(side * side, (i) =>
    [i % side ? i - 1 : -1, i - side]
      .filter((j) => j >= 0)
      .map((j) => [
        [i, 1],
        [j, -1],
      ]),
  ).flat();

describe("columns scaled from 1e-12 to 1e12", () => {
  const cases = [
    ["lsqr qr", (random) => randomRows(30, 8, 8, random), 8, (A) => A.toArray()],
    [
      "lsqr cholesky",
      (random) => randomRows(500, 90, 60, random),
      90,
      (A) => DenseMatrix.fromCsr(A),
    ],
    ["lsqr cholesky", () => [...differences(20), ...list(8, (j) => [[50 * j, 1]])], 400],
    [
      "lsqr columnScaling",
      (random) => randomRows(1500, 600, 4, random),
      600,
      undefined,
      { memoryBudget: 0 },
    ],
    [
      "lsqr columnScaling",
      () => [...differences(15), [[0, 1]]],
      225,
      undefined,
      { memoryBudget: 0 },
    ],
  ];
  test.each(cases)(
    "leave each unknown of %s right",
    (plan, rowsOf, n, form = (A) => A, options = {}) => {
      for (let seed = 0; seed < 8; seed++) {
        const random = createRandom(seed);
        const units = wildUnits(n, random, seed % 2 ? n : 3);
        const { A, b, x } = planted(rowsOf(random), units, random, [1, 0, 1e-6, 30][seed >> 1]);
        const result = lstsq(form(A), b, options);
        expect(result).toMatchObject({ converged: true, rank: n });
        expect(plans(result)).toEqual([plan]);
        expect(result.scaledResidual).toBeLessThanOrEqual(1e-8);
        expect(worst(result.x, x)).toBeLessThan(1e-5);
      }
    },
  );

  test("a large random matrix is not factored", () => {
    const random = createRandom(1);
    const { A, b, x } = planted(
      randomRows(16_000, 8000, 5, random),
      wildUnits(8000, random),
      random,
    );
    const result = lstsq(A, b);
    expect(plans(result)).toEqual(["lsqr columnScaling"]);
    expect(worst(result.x, x)).toBeLessThan(1e-5);
  });

  test.each([1e-200, 1e200])("and all of A times %d", (size) => {
    for (const [m, n, count] of [
      [30, 8, 8],
      [400, 70, 60],
      [900, 300, 2],
    ]) {
      const random = createRandom(m);
      const units = wildUnits(n, random).map((unit) => size * unit);
      const { A, b, x } = planted(randomRows(m, n, count, random), units, random);
      expect(worst(lstsq(A, b).x, x)).toBeLessThan(1e-5);
    }
  });
});

describe("fits that the plain test ends too soon", () => {
  const alternating = (i) => [1, -1, -1, 1][i % 4];

  test("a line against a time in milliseconds", () => {
    const rows = list(60, (i) => [1, 1.7e12 + 1e3 * i]);
    const { x, rank } = lstsq(
      rows,
      list(60, (i) => 10 + 0.5 * i + 0.1 * alternating(i)),
    );
    expect(rank).toBe(2);
    expect(worst(x, [10 - 8.5e8, 5e-4])).toBeLessThan(1e-7);
  });

  test("a cubic in the calendar year, with few rows and with many", () => {
    for (const m of [35, 35_000]) {
      const years = list(m, (i) => 1990 + (i % 35));
      const { x } = lstsq(
        years.map((t) => [1, t, t * t, t ** 3]),
        years.map((t) => (t - 2000) ** 3),
      );
      expect(worst(x, [-8e9, 12e6, -6000, 1])).toBeLessThan(1e-6);
    }
  });

  test("a quintic whose residual is far larger than its fit", () => {
    // A sixth difference is orthogonal to every quintic.
    const sixth = [1, -6, 15, -20, 15, -6, 1];
    const rows = list(21, (t) => list(6, (p) => t ** p));
    const b = rows.map((row, i) => row.reduce((s, v) => s + v) + 1e6 * sixth[i % 7]);
    expect(worst(lstsq(rows, b).x, [1, 1, 1, 1, 1, 1])).toBeLessThan(1e-6);
  });

  test.each([{}, { memoryBudget: 0 }])("a large mean of b, with %o", (options) => {
    const random = createRandom(2);
    const rows = randomRows(200, 30, 10, random).map((row) => [...row, [30, 1]]);
    const { A, b, x } = planted(
      rows,
      list(31, () => 1),
      random,
      0.1,
    );
    for (const weights of [undefined, list(400, (i) => 1 + (i % 200))]) {
      const result = lstsq(
        A,
        b.map((entry) => entry + 1e9),
        { ...options, weights },
      );
      expect(result.converged).toBe(true);
      expect(worst(result.x, x.slice(0, 30))).toBeLessThan(1e-5);
    }
  });

  test.each([
    [1e6, 150, {}],
    [1e13, 300, {}],
    [1e10, 12, {}],
    [1e20, 12, {}],
    [1e6, 40, { memoryBudget: 0 }],
  ])("rows of weight %d that pin a straight curve of %i points, with %o", (heavy, n, options) => {
    const smooth = list(n - 2, (i) => [
      [i, 1],
      [i + 1, -2],
      [i + 2, 1],
    ]);
    const x = list(n, (j) => 1 + j / n);
    for (const pins of [
      [[[0, heavy]], [[n - 1, heavy]]],
      [
        [[0, 1]],
        [
          [9, heavy],
          [n - 1, heavy],
        ],
      ],
    ]) {
      if (options.memoryBudget === 0 && pins[1].length > 1) continue;
      const A = sparse([...pins, ...smooth], n);
      const result = lstsq(A, product(A, x), options);
      expect(result.converged).toBe(true);
      expect(worst(result.x, x)).toBeLessThan(1e-5);
    }
  });

  test("a named method warns, and stops on the scaled tests if asked to", () => {
    const random = createRandom(4);
    const { A, b, x } = planted(randomRows(40, 6, 4, random), [1e10, 1, 1, 1, 1, 1], random);
    const plain = lsqr(A, b);
    expect(plain.converged).toBe(true);
    expect(worst(plain.x, x)).toBeGreaterThan(0.5);
    expect(plain.scaledResidual).toBeGreaterThan(1e-2);
    expect(plain.message).toContain(plain.details.warning);
    const strict = lsqr(A, b, { criterion: "scaled" });
    expect(strict).toMatchObject({ converged: true });
    expect(strict.details).toBeUndefined();
    expect(worst(strict.x, x)).toBeLessThan(1e-5);

    const even = planted(
      randomRows(40, 6, 4, random),
      list(6, () => 1),
      random,
    );
    expect(lsqr(even.A, even.b).details).toBeUndefined();
  });
});

describe("the shortest solution", () => {
  /** b for which Aᵀy is the shortest solution: it lies in the range of Aᵀ. */
  function inRowSpace(rows, n, random, noise) {
    const { A, b, x } = planted(
      rows,
      list(n, () => 1),
      random,
      noise,
    );
    const shortest = product(A, list(A.rows, random.normal), { adjoint: true });
    const [from, to] = [product(A, x), product(A, shortest)];
    return { A, b: b.map((entry, i) => entry - from[i] + to[i]), x: [...shortest] };
  }
  const effects = (m, groups, { uniform, normal }) =>
    list(m, (i) => [
      [0, 1],
      [1, normal()],
      [2 + (i % groups), 1],
      [2 + groups + Math.floor(7 * uniform()), 1],
    ]);

  test.each([
    ["small dummies", (random) => effects(40, 5, random), 14, 12, {}],
    ["many dummies", (random) => effects(3000, 500, random), 509, undefined, {}],
    [
      "dummies without factors",
      (random) => effects(3000, 500, random),
      509,
      undefined,
      { memoryBudget: 0 },
    ],
    ["a grid and empty columns", () => differences(30), 903, undefined, {}],
    ["a small wide matrix", (random) => randomRows(9, 40, 20, random), 40, 9, {}],
    ["a large wide matrix", (random) => randomRows(300, 1000, 3, random), 1000, undefined, {}],
  ])("of %s", (_, rowsOf, n, rank, options) => {
    const random = createRandom(5);
    for (const noise of [0, 1]) {
      const { A, b, x } = inRowSpace(rowsOf(random), n, random, noise);
      const result = lstsq(A, b, options);
      expect(result.converged).toBe(true);
      expect(result.rank).toBe(rank);
      expect(gap(result.x, x)).toBeLessThan(
        1e-7 *
          gap(
            x.map(() => 0),
            x,
          ),
      );
    }
  });

  test.each([
    [150, 400, 300, {}],
    [300, 1000, 3, {}],
    [300, 1000, 3, { memoryBudget: 0 }],
  ])("of a %i×%i matrix with independent rows of many sizes", (m, n, count, options) => {
    const random = createRandom(6);
    const rows = randomRows(m, n, count, random);
    const x = [...product(sparse(rows, n), list(m, random.normal), { adjoint: true })];
    const sizes = wildUnits(m, random);
    const A = sparse(
      rows.map((row, i) => row.map(([j, value]) => [j, sizes[i] * value])),
      n,
    );
    const result = lstsq(A, product(A, x), options);
    expect(result).toMatchObject({ converged: true, method: "craig", rank: m });
    expect(gap(result.x, x)).toBeLessThan(1e-6);
  });

  test.each([
    [40, 5, {}],
    [3000, 500, {}],
    [3000, 500, { memoryBudget: 0 }],
  ])(
    "of %i rows of dummies does not depend on the unit of another column",
    (m, groups, options) => {
      const random = createRandom(7);
      const rows = effects(m, groups, random);
      const { A, b, x } = inRowSpace(rows, groups + 9, random, 1);
      for (const unit of [1e-12, 1e12]) {
        const B = A.clone();
        B.values.forEach(
          (value, k) => (B.values[k] = B.columnIndices[k] === 1 ? unit * value : value),
        );
        const result = lstsq(B, b, options);
        result.x[1] *= unit;
        expect(result.converged).toBe(true);
        expect(gap(result.x, x)).toBeLessThan(
          1e-7 *
            gap(
              x.map(() => 0),
              x,
            ),
        );
      }
    },
  );

  test("with damp is found from any start", () => {
    const { x, iterations } = lstsq([[1, 1]], [2], { damp: 1e-10, x0: [5, -7] });
    expect(gap(x, [1, 1])).toBeLessThan(1e-14);
    expect(iterations).toBeLessThan(3);
  });

  test("shares a coefficient between one quantity in two units", () => {
    const rows = list(30, (i) => [1, Math.sin(i), 1e9 * Math.sin(i)]);
    const { x, rank } = lstsq(
      rows,
      list(30, (i) => 2 + 3 * Math.sin(i)),
    );
    expect(rank).toBe(2);
    expect(worst(x, [2, 3e-18, 3e-9])).toBeLessThan(1e-10);
  });
});

describe("every direct plan", () => {
  const shapes = [
    [20, 6, 6],
    [6, 20, 20],
    [300, 80, 80],
    [80, 300, 300],
    [900, 300, 2],
    [300, 900, 2],
  ];

  test.each(shapes)("takes a complex %i×%i matrix with weights and damp", (m, n, count) => {
    const random = createRandom(m);
    const { rowPointers, columnIndices, values } = sparse(randomRows(m, n, count, random), n);
    const parts = [...values].flatMap((value) => [value, random.normal() / count]);
    const A = CsrMatrix.from({
      rows: m,
      cols: n,
      field: "complex",
      rowPointers,
      columnIndices,
      values: parts,
    });
    const b = list(2 * m, random.normal);
    for (const options of [{}, { damp: 0.3, weights: list(m, (i) => 1 + (i % 5)) }]) {
      const result = lstsq(A, b, options);
      expect(result.converged).toBe(true);
      expect(result.iterations).toBeLessThan(4);
      expect(gap(result.x, [...lsqr(A, b, { ...options, rtol: 1e-14 }).x])).toBeLessThan(1e-9);
    }
  });

  test.each(shapes)("of a %i×%i solver serves any damp", (m, n, count) => {
    const random = createRandom(n);
    const A = sparse(randomRows(m, n, count, random), n);
    const b = list(m, random.normal);
    const before = memoryUsage().inUse;
    const solver = createSolver(A);
    for (const damp of [3, 1e-3, 0, 0.2]) {
      const result = solver.solve(b, { damp });
      expect(result.iterations).toBeLessThan(4);
      expect(gap(result.x, [...lsqr(A, b, { damp, rtol: 1e-14 }).x])).toBeLessThan(1e-9);
    }
    solver.dispose();
    expect(memoryUsage().inUse).toBe(before);
  });

  test("works on a copy of an array, and names a fault in it", async () => {
    const rows = [
      [1, 0],
      [1, 1],
      [1, 2],
    ];
    const [solver, running] = [createSolver(rows), lstsqAsync(rows, [1, 3, 5])];
    rows[1][1] = NaN;
    expect(gap(solver.solve([1, 3, 5]).x, [1, 2])).toBeLessThan(1e-14);
    expect(gap((await running).x, [1, 2])).toBeLessThan(1e-14);
    expect(() => lstsq(rows, [1, 3, 5])).toThrow("A[1][1] is NaN");
    solver.dispose();
  });
});
