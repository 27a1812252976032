import { configure, memoryUsage, startThreads, withArena } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { analyse, factor } from "@krylov/direct/internal";
import { poisson2d, poisson3d } from "@krylov/gallery";
import { CsrMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { difference, norm, product, relativeError } from "../../../test/support/plain.js";
import {
  denseEigenvalues,
  densePivots,
  onBothBackends,
  randomRows,
  randomVector,
  sparseOf,
  uniform,
} from "./support.js";

const RUNS = Number(process.env.DIRECT_RUNS ?? 60);
const field = fc.constantFrom("real", "complex");
const density = fc.constantFrom(0.02, 0.06, 0.15, 0.4, 1);
const diagonal = fc.constantFrom(0, 0.5, 1);

function withFactors(A, kind, options, task) {
  return withArena((arena) =>
    task(runToEnd(factor(arena, A, runToEnd(analyse(A, kind)), options)), arena),
  );
}

function solved(F, b, adjoint = false) {
  const x = new Float64Array(b.length);
  if (adjoint) F.applyAdjoint(b, x);
  else F.apply(b, x);
  return x;
}

/** Checks unrefined solves, the determinant and the rank against elimination with complete pivoting. */
function check(kind, shape, more = () => {}) {
  const rows = randomRows(shape);
  const A = sparseOf(rows, shape.field);
  const pivots = densePivots(rows);
  // The rank is in doubt where a pivot is neither clearly zero nor clearly not.
  if (pivots.some((pivot) => pivot > 1e-15 && pivot < 1e-6)) return;
  const nullity = pivots.filter((pivot) => pivot <= 1e-15).length;
  const x = randomVector(A, shape.seed);
  onBothBackends(() =>
    withFactors(A, kind, {}, (F) => {
      expect(F.info.perturbed).toBe(nullity);
      for (const adjoint of [false, true]) {
        const b = product(A, x, { adjoint });
        const found = solved(F, b, adjoint);
        const residual = norm(difference(product(A, found, { adjoint }), b));
        expect(residual).toBeLessThanOrEqual(1e-9 * norm(b));
        if (nullity > 0) continue;
        expect(norm(difference(found, x))).toBeLessThanOrEqual(
          (1e-9 * norm(x)) / Math.min(1, ...pivots),
        );
      }
      const logDeterminant = pivots.reduce((sum, pivot) => sum + Math.log(pivot), 0);
      expect(F.info.logDeterminant).toBeCloseTo(nullity > 0 ? -Infinity : logDeterminant, 6);
      more(F, rows);
    }),
  );
}

describe("against dense answers", () => {
  const shapes = (rest) => fc.record({ n: fc.nat(40), field, density, seed: fc.nat(), ...rest });
  const hermitian = fc.constant("hermitian");

  test("cholesky", () => {
    const definite = shapes({ mirror: hermitian, boost: fc.constant(15) });
    const property = fc.property(definite, (shape) => check("cholesky", shape));
    fc.assert(property, { seed: 1, numRuns: RUNS / 2 });
  });

  test("ldl and its inertia, with zero diagonals and singular matrices", () => {
    const property = fc.property(shapes({ mirror: hermitian, diagonal }), (shape) => {
      let values;
      check("ldl", shape, (F, rows) => {
        values ??= denseEigenvalues(rows, shape.field);
        const positive = values.filter((value) => value > 1e-13).length;
        const negative = values.filter((value) => value < -1e-13).length;
        expect(F.info.inertia).toEqual({ positive, negative, zero: shape.n - positive - negative });
      });
    });
    fc.assert(property, { seed: 2, numRuns: RUNS });
  });

  test("lu, with zero diagonals and singular matrices", () => {
    const mirror = fc.constantFrom("none", "none", "symmetric", "hermitian");
    const property = fc.property(shapes({ mirror, diagonal }), (shape) => check("lu", shape));
    fc.assert(property, { seed: 3, numRuns: 2 * RUNS });
  });
});

describe.each(["real", "complex"])("%s fronts larger than a batch, a tile and a panel", (field) => {
  test.each([
    ["cholesky", { mirror: "hermitian", boost: 40 }],
    ["ldl", { mirror: "hermitian", diagonal: 0.3 }],
    ["lu", { mirror: "symmetric", diagonal: 0.3 }],
    ["lu", { mirror: "none", diagonal: 0.3 }],
  ])("%s of %j", (kind, shape) => {
    // Two dense groups that meet only through a third give a large front with a large border.
    const [n, first, second] = field === "real" ? [470, 259, 361] : [330, 131, 227];
    const group = (i) => (i < first ? 1 : i < second ? 0 : -1);
    const rows = randomRows({ n, field, density: 1, seed: 5, ...shape });
    const A = sparseOf(
      rows.map((row, i) => row.map((entry, j) => (group(i) * group(j) < 0 ? [0, 0] : entry))),
      field,
    );
    const x = randomVector(A, 1);
    const b = product(A, x);
    const error = (F) => relativeError(solved(F, b), x);
    onBothBackends(() => expect(withFactors(A, kind, {}, error)).toBeLessThan(1e-8));
    const rough = withFactors(A, kind, { precision: "single" }, error);
    expect(rough).toBeLessThan(kind === "cholesky" ? 1e-5 : 0.1);
    expect(rough).toBeGreaterThan(1e-9);
  });
});

test.each([0.5, 2.1, 4.001, 7])("the inertia counts a grid's eigenvalues below %f", (shift) => {
  const side = 40;
  const A = poisson2d(side);
  const line = Array.from(
    { length: side },
    (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (side + 1)),
  );
  const values = line.flatMap((a) => line.map((b) => a + b - shift));
  const negative = values.filter((value) => value < 0).length;
  const x = randomVector(A, 2);
  const b = product(A, x).map((value, i) => value - shift * x[i]);
  onBothBackends(() =>
    withFactors(A, "ldl", { shift }, (F) => {
      expect(F.info.inertia).toEqual({ positive: side * side - negative, negative, zero: 0 });
      expect(F.info.logDeterminant).toBeCloseTo(
        values.reduce((sum, v) => sum + Math.log(Math.abs(v)), 0),
        6,
      );
      expect(relativeError(solved(F, b), x)).toBeLessThan(1e-8);
    }),
  );
});

test("a shift on a multiple eigenvalue, which leaves no diagonal, shows its multiplicity", () => {
  withFactors(poisson2d(20), "ldl", { shift: 4 }, (F) =>
    expect(F.info.inertia).toEqual({ positive: 190, negative: 190, zero: 20 }),
  );
});

test("a saddle point with weights over ten decades keeps its fill and has the known inertia", () => {
  // [D Bᵀ; B 0] for the flows on a grid, with one node left out.
  const grid = poisson2d(30);
  const random = uniform(1);
  const [i, j, v] = [[], [], []];
  const add = (...entry) => [i, j, v].forEach((list, part) => list.push(entry[part]));
  const nodes = grid.rows - 1;
  let n = nodes;
  for (let a = 0; a < grid.rows; a++) {
    for (let k = grid.rowPointers[a]; grid.columnIndices[k] < a; k++, n++) {
      add(n, n, 10 ** (5 * random()));
      for (const [node, sign] of [
        [a, 1],
        [grid.columnIndices[k], -1],
      ].filter(([node]) => node < nodes)) {
        add(n, node, sign);
        add(node, n, sign);
      }
    }
  }
  const A = CsrMatrix.fromTriplets(n, n, i, j, v);
  const x = randomVector(A, 1);
  onBothBackends(() =>
    withFactors(A, "ldl", {}, (F) => {
      expect(F.info.inertia).toEqual({ positive: n - nodes, negative: nodes, zero: 0 });
      expect(F.info.entries).toBeLessThan(1.05 * runToEnd(analyse(A, "cholesky")).entries);
      expect(relativeError(solved(F, product(A, x)), x)).toBeLessThan(1e-7);
    }),
  );
});

test("lu takes a shift after moving rows, and values that have lost their symmetry", () => {
  const cycle = CsrMatrix.fromTriplets(3, 3, [0, 1, 2], [1, 2, 0], [1, 1, 1]);
  withFactors(cycle, "lu", { shift: 2 }, (F) => {
    expect(relativeError(solved(F, Float64Array.of(0, -1, -5)), [1, 2, 3])).toBeLessThan(1e-14);
  });
  const pair = (corner) =>
    CsrMatrix.fromTriplets(2, 2, [0, 0, 1, 1], [0, 1, 0, 1], [2, corner, 1, 3]);
  withFactors(pair(1), "lu", {}, (F) => {
    runToEnd(F.refactor(pair(5)));
    expect(relativeError(solved(F, Float64Array.of(12, 7)), [1, 2])).toBeLessThan(1e-14);
  });
});

test.each([
  ["ldl", "hermitian", "real", "double"],
  ["lu", "none", "real", "double"],
  ["lu", "none", "real", "single"],
  ["lu", "none", "complex", "double"],
])(
  "blocks of right-hand sides agree with single solves: %s, %s, %s, %s",
  (kind, mirror, field, precision) => {
    const A = sparseOf(
      randomRows({ n: 90, field, mirror, density: 0.08, diagonal: 0.5, seed: 3 }),
      field,
    );
    onBothBackends(() =>
      withFactors(A, kind, { precision }, (F, arena) => {
        for (const count of [0, 1, 5, 18]) {
          const B = Array.from({ length: count }, (_, j) => arena.copy(randomVector(A, j)));
          const X = B.map((b) => arena.float64(b.length));
          F.solveBlock(B, X);
          B.forEach((b, j) => expect(relativeError(X[j], solved(F, b))).toBeLessThan(1e-10));
        }
      }),
    );
  },
);

test("work pauses, frees its memory when abandoned, and gives up beyond a limit", () => {
  const A = poisson3d(24);
  const analysis = runToEnd(analyse(A, "cholesky"));
  expect(runToEnd(analyse(A, "cholesky", { mostWork: analysis.work / 3 }))).toBeUndefined();
  withArena((arena) => {
    runToEnd(factor(arena, A, analysis)).release();
    const before = memoryUsage().inUse;
    const work = factor(arena, A, analysis);
    let pause = work.next().value;
    while (pause.phase !== "factoring") pause = work.next().value;
    expect(pause.share).toBeLessThan(1);
    expect(memoryUsage().inUse - before).toBeGreaterThan(8 * analysis.entries);
    expect(memoryUsage().inUse - before).toBeLessThan(1.2 * analysis.bytes);
    work.return();
    expect(memoryUsage().inUse).toBe(before);
  });
});

test("two threads give the same bits as one", async () => {
  const A = poisson3d(22);
  const { threads } = configure();
  const answers = [];
  for (const count of [1, 2]) {
    configure({ threads: count });
    await startThreads();
    answers.push(withFactors(A, "ldl", { shift: 1 }, (F) => solved(F, randomVector(A, 1)).join()));
  }
  configure({ threads });
  expect(answers[0] === answers[1]).toBe(true);
});
