import { configure, createRandom } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { poisson2d } from "@krylov/gallery";
import {
  approximateMinimumDegree,
  CsrMatrix,
  equilibrate,
  kron,
  reverseCuthillMcKee,
  submatrix,
  weightedMatching,
} from "@krylov/sparse";
import { fillOrder } from "@krylov/sparse/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const range = (n) => Array.from({ length: n }, (_, i) => i);
const expectPermutation = (order, n) => expect([...order].sort((a, b) => a - b)).toEqual(range(n));

/** Dense rows whose nonzeros span `decades` powers of ten on either side of 1. */
const randomRows = (random, rows, cols, density, decades = 3) =>
  range(rows).map(() =>
    range(cols).map(() =>
      random.uniform() < density
        ? random.normal() * 10 ** (decades * (2 * random.uniform() - 1))
        : 0,
    ),
  );

function shuffled(A) {
  const keys = range(A.rows).map(createRandom(1).uniform);
  const order = range(A.rows).sort((a, b) => keys[a] - keys[b]);
  return submatrix(A, order, order);
}

function bandwidth(A, order) {
  const { rows, rowPointers, columnIndices } = submatrix(A, order, order);
  return Math.max(...range(rows).map((i) => i - columnIndices[rowPointers[i]]));
}

/** The entries below the diagonal of the Cholesky factor, by eliminating on sets. */
function factorEntries(A, order) {
  const { rows, rowPointers, columnIndices } = submatrix(A, order, order);
  const later = range(rows).map(() => new Set());
  for (let i = 0; i < rows; i++) {
    for (const j of columnIndices.subarray(rowPointers[i], rowPointers[i + 1])) {
      if (i !== j) later[Math.min(i, j)].add(Math.max(i, j));
    }
  }
  for (const set of later) {
    const parent = Math.min(...set);
    for (const j of set) if (j !== parent) later[parent].add(j);
  }
  return later.reduce((sum, set) => sum + set.size, 0);
}

describe("orderings", () => {
  test("are permutations of any pattern, and the predicted fill is a bound", () => {
    const density = fc.constantFrom(0, 0.02, 0.06, 0.2, 0.9);
    const property = fc.property(fc.nat(130), density, fc.nat(), (n, share, seed) => {
      const A = CsrMatrix.fromArray(randomRows(createRandom(seed), n, n, share));
      expectPermutation(reverseCuthillMcKee(A), n);
      const { order, entries } = runToEnd(fillOrder(A));
      expectPermutation(order, n);
      expect(factorEntries(A, order)).toBeLessThanOrEqual(entries);
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test("reverse Cuthill-McKee finds the narrow side of a shuffled strip", () => {
    const A = shuffled(poisson2d([7, 60]));
    expect(bandwidth(A, reverseCuthillMcKee(A))).toBeLessThanOrEqual(8);
  });

  test("minimum degree makes no fill on a tree, nor on an arrow with a dense row", () => {
    const random = createRandom(2);
    for (const parentOf of [(i) => random.integer(i), () => 0]) {
      const children = range(500).slice(1);
      const A = CsrMatrix.fromTriplets(500, 500, children, children.map(parentOf), children);
      expect(factorEntries(A, approximateMinimumDegree(A))).toBe(499);
    }
  });

  test("minimum degree leaves a grid under 40% of the fill of its band", () => {
    const A = shuffled(poisson2d(50));
    expect(factorEntries(A, approximateMinimumDegree(A))).toBeLessThan(0.4 * 50 ** 3);
  });

  test("minimum degree orders the nodes of a system like single unknowns, and counts closely", () => {
    const grid = shuffled(poisson2d(12));
    const A = kron(
      grid,
      range(3).map(() => [1, 1, 1]),
    );
    const { order, entries } = runToEnd(fillOrder(A));
    expect(entries).toBeLessThan(1.1 * (9 * runToEnd(fillOrder(grid)).entries + A.rows));
    expect(entries).toBeLessThanOrEqual(1.02 * factorEntries(A, order));
  });

  test("minimum degree gives up beyond a limit on the work, and is the same on both backends", () => {
    const A = poisson2d(60);
    const full = runToEnd(fillOrder(A));
    expect(runToEnd(fillOrder(A, { mostWork: full.work }))).toEqual(full);
    expect(runToEnd(fillOrder(A, { mostWork: full.work / 2 }))).toBeUndefined();
    const { backend } = configure();
    configure({ backend: "js" });
    const twin = runToEnd(fillOrder(A));
    configure({ backend });
    expect(twin).toEqual(full);
  });

  test("refuse a rectangle and an operator without entries", () => {
    for (const call of [reverseCuthillMcKee, approximateMinimumDegree, weightedMatching]) {
      expect(() => call([[1, 2]])).toThrow(/square/);
      expect(() => call({ rows: 1, cols: 1, apply() {} })).toThrow(/entries/);
    }
  });
});

describe("equilibrate", () => {
  test("brings every nonzero row and column near 1, by powers of two", () => {
    const size = fc.integer({ min: 1, max: 20 });
    const property = fc.property(size, size, fc.nat(), (rows, cols, seed) => {
      const dense = randomRows(createRandom(seed), rows, cols, 0.3, 100);
      const { rowScale, columnScale } = equilibrate(dense);
      const scaled = dense.map((row, i) => row.map((v, j) => rowScale[i] * v * columnScale[j]));
      for (const line of [...scaled, ...range(cols).map((j) => scaled.map((row) => row[j]))]) {
        const largest = Math.max(...line.map(Math.abs));
        expect(largest === 0 || (largest >= 0.5 && largest < 2)).toBe(true);
      }
      expect([...rowScale, ...columnScale].map(Math.log2).every(Number.isInteger)).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: 100 });
  });

  test("keeps symmetry, and measures complex entries by their modulus", () => {
    const values = [1e8, 0, 0, 3, 0, -3, 1e-9, 0];
    const A = CsrMatrix.fromTriplets(2, 2, [0, 0, 1, 1], [0, 1, 0, 1], values, "complex");
    const { rowScale, columnScale } = equilibrate(A);
    expect(rowScale).toEqual(columnScale);
    expect(Math.abs(Math.log2(3 * rowScale[0] * rowScale[1]))).toBeLessThanOrEqual(1);
  });
});

describe("weightedMatching", () => {
  const permutations = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((item, k) =>
          permutations(items.toSpliced(k, 1)).map((rest) => [item, ...rest]),
        );

  test("finds the best of all permutations, or the structural rank", () => {
    const property = fc.property(fc.nat(6), fc.nat(), (n, seed) => {
      const dense = randomRows(createRandom(seed), n, n, 0.5);
      const diagonal = (order) => Array.from(order, (row, j) => Math.abs(dense[row][j]));
      const count = (order) => diagonal(order).filter(Boolean).length;
      const size = (order) => diagonal(order).reduce((a, b) => a * b, 1);
      const all = permutations(range(n));
      const { rowOrder, structuralRank } = weightedMatching(dense);
      expectPermutation(rowOrder, n);
      expect(structuralRank).toBe(Math.max(...all.map(count)));
      expect(count(rowOrder)).toBe(structuralRank);
      expect(size(rowOrder)).toBeGreaterThanOrEqual((1 - 1e-10) * Math.max(...all.map(size)));
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  test("scales the matched entries to 1 and no other above it", () => {
    const dense = randomRows(createRandom(4), 150, 150, 0.08, 8);
    const { rowOrder, rowScale, columnScale } = weightedMatching(dense);
    const scaled = (i, j) => Math.abs(rowScale[i] * dense[i][j] * columnScale[j]);
    rowOrder.forEach((i, j) => {
      expect(scaled(i, j)).toBeCloseTo(1, 10);
      expect(Math.max(...range(150).map((k) => scaled(i, k)))).toBeLessThan(1 + 1e-10);
    });
  });

  test("gives finite scales where those of the matching would overflow", () => {
    const n = 500;
    const dense = range(n).map((i) => range(n).map((j) => (j === i ? 1 : j === i + 1 ? 100 : 0)));
    const { rowScale, columnScale } = weightedMatching(dense);
    expect([...rowScale, ...columnScale].every((v) => v > 1e-10 && v < 1e10)).toBe(true);
  });
});
