import { createRandom } from "@krylov/core";
import { convectionDiffusion, poisson2d, poisson3d } from "@krylov/gallery";
import { jsBackend, withArena } from "@krylov/kernels";
import { adjointCsr, csrProduct, sparseKernels, stageCsr } from "@krylov/kernels/sparse";
import { addMatrices, CsrMatrix, transpose } from "@krylov/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";
import { difference, dot, norm, product } from "../../../test/support/plain.js";
import { diagonalProduct } from "../src/sparse/diagonals.js";

/** Builds a matrix from the columns that `pattern` gives for each row. */
function build(rows, cols, field, random, pattern) {
  const [i, j] = [[], []];
  for (let row = 0; row < rows; row++) {
    for (const column of pattern(row)) {
      if (column < 0 || column >= cols) continue;
      i.push(row);
      j.push(column);
    }
  }
  const values = Array.from({ length: (field === "complex" ? 2 : 1) * i.length }, random.normal);
  return CsrMatrix.fromTriplets(rows, cols, i, j, values, field);
}

function expectProducts(A, random) {
  const width = A.field === "complex" ? 2 : 1;
  const draw = (n) => new Float64Array(width * n).map(random.normal);
  for (const adjoint of [false, true]) {
    const [m, n] = adjoint ? [A.cols, A.rows] : [A.rows, A.cols];
    const [x, z, w] = [draw(n), draw(m), draw(m)];
    const plain = product(A, x, { adjoint });
    const fused = plain.map((value, i) => 2 * value - 3 * z[i]);
    for (const backend of [undefined, jsBackend()]) {
      withArena((arena) => {
        const staged = stageCsr(arena, A);
        const multiply = csrProduct(arena, adjoint ? adjointCsr(arena, staged) : staged);
        const y = arena.copy(z);
        const sum = multiply(arena.copy(x), y, 2, -3, y, arena.copy(w));
        expect(norm(difference(y, fused))).toBeLessThanOrEqual(1e-12 * (1 + norm(fused)));
        expect(Math.abs(sum - dot(fused, w))).toBeLessThanOrEqual(
          1e-12 * (1 + norm(fused) * norm(w)),
        );
        multiply(arena.copy(x), y.fill(NaN), 1, 0);
        expect(norm(difference(y, plain))).toBeLessThanOrEqual(1e-12 * (1 + norm(plain)));
      }, backend);
    }
  }
}

const field = fc.constantFrom("real", "complex");
const scattered = (random, count, cols) =>
  Array.from({ length: count }, () => random.integer(cols));

test("products agree with a plain loop for sizes 0 to 40, with empty rows", () => {
  const property = fc.property(
    fc.nat(40),
    fc.nat(40),
    field,
    fc.nat(),
    (rows, cols, kind, seed) => {
      const random = createRandom(seed);
      const pattern = () => scattered(random, Math.max(0, random.integer(cols + 8) - 8), cols);
      expectProducts(build(rows, cols, kind, random, pattern), random);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

const patterns = {
  "diagonals with gaps and strays": (random, cols) => {
    const diagonals = scattered(random, 1 + random.integer(30), 200).map((d) => d - 100);
    const [gaps, strays] = [random.uniform() ** 3, random.integer(3)];
    return (row) => [
      ...diagonals.filter(() => random.uniform() > gaps).map((d) => row + d),
      ...scattered(random, random.integer(strays + 1), cols),
    ];
  },
  "rows that share their pattern": (random, cols) => {
    let shared = [];
    return () =>
      random.uniform() < 0.3 ? (shared = scattered(random, random.integer(90), cols)) : shared;
  },
  "power-law lengths": (random, cols) => () =>
    scattered(random, Math.min(3000, Math.floor(random.uniform() ** -1.3) - 1), cols),
  "one very long row": (random, cols) => (row) =>
    row === 7 ? Array.from({ length: cols }, (_, j) => j) : scattered(random, 2, cols),
};

test.each(Object.keys(patterns))("products agree with a plain loop on %s", (name) => {
  const sizes = [fc.integer({ min: 100, max: 1500 }), fc.constantFrom(130, 900, 1600, 70_000)];
  const property = fc.property(...sizes, field, fc.nat(), (rows, cols, kind, seed) => {
    const random = createRandom(seed);
    expectProducts(build(rows, cols, kind, random, patterns[name](random, cols)), random);
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
});

test("products agree with a plain loop on stencils, narrow and wide, variable and constant", () => {
  expectProducts(poisson2d(67, { weights: "random" }), createRandom(1));
  expectProducts(poisson3d([191, 181, 3], { weights: "random" }), createRandom(2));
  expectProducts(convectionDiffusion([203, 40]), createRandom(3));
  expectProducts(convectionDiffusion(29, { dimensions: 3 }), createRandom(4));
});

const isStencil = (A) =>
  withArena((arena) => {
    const staged = stageCsr(arena, A);
    return diagonalProduct(arena, staged)?.pack(staged.values) === true;
  });

test("a symmetric stencil is stored by diagonals, unless one entry breaks the rule", () => {
  const property = fc.property(fc.integer({ min: 16_000, max: 17_000 }), fc.nat(), (n, seed) => {
    const random = createRandom(seed);
    const offsets = [0, 1 + random.integer(7), 8 + random.integer(9), 20 + random.integer(900)];
    const band = (row) => offsets.filter(() => random.uniform() > 0.02).map((d) => row + d);
    const half = build(n, n, "real", random, band);
    const A = addMatrices(half, transpose(half));
    expect(isStencil(A)).toBe(true);
    expectProducts(A, random);

    const corner = CsrMatrix.fromTriplets(n, n, [0, n - 1], [n - 1, 0], [1, 1]);
    const lopsided = CsrMatrix.fromTriplets(n, n, [n - 1 - offsets[1]], [n - 1], [1]);
    for (const B of [addMatrices(A, corner), addMatrices(A, lopsided)]) {
      expect(isStencil(B)).toBe(false);
      expectProducts(B, random);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 4 });
});

test("one changed index or pointer is found exactly if it breaks the order or the range", () => {
  const property = fc.property(fc.nat(12), fc.nat(20), fc.nat(), (rows, cols, seed) => {
    const random = createRandom(seed);
    const A = build(rows, cols, "real", random, () =>
      scattered(random, random.integer(9), cols || 1),
    );
    const { rowPointers: pointers, columnIndices: columns } = A;
    const changed = random.integer(4) === 0 ? pointers : columns;
    if (changed.length > 0) changed[random.integer(changed.length)] += random.integer(7) - 3;
    const isGood = Array.from({ length: rows }, (_, i) => i).every((i) => {
      const [start, end] = [pointers[i], pointers[i + 1]];
      const row = [-1, ...columns.subarray(start, end), cols];
      const rises = row.every((column, k) => k === 0 || column > row[k - 1]);
      return start >= 0 && start <= end && end <= columns.length && rises;
    });
    for (const backend of [undefined, jsBackend()]) {
      withArena((arena) => {
        const split = { length: rows, grain: 1 + random.integer(12) };
        const arrays = [arena.copy(pointers), arena.copy(columns)];
        const { findBadRows } = arena.kernels(sparseKernels);
        expect(findBadRows(split, 1, cols, columns.length, ...arrays)[0] === 0).toBe(isGood);
      }, backend);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});
