import { createRandom } from "@krylov/core";
import { convectionDiffusion, poisson2d } from "@krylov/gallery";
import { gmres } from "@krylov/nonsymmetric";
import { ilu, ilup, incompleteCholesky, jacobi } from "@krylov/preconditioners";
import {
  addMatrices,
  conjugateTranspose,
  CsrMatrix,
  multiplyMatrices,
  submatrix,
} from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import { conformanceCases } from "@krylov/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ones, product, relativeError, relativeResidual } from "../../../test/support/plain.js";

const lengthOf = (A) => (A.field === "complex" ? 2 : 1) * A.rows;
const draw = (A, seed = 1) => new Float64Array(lengthOf(A)).map(createRandom(seed).normal);

function applied(M, x, side = "apply") {
  const y = new Float64Array(x.length);
  M[side](x, y);
  return y;
}

/** A sparse matrix with a permuted diagonal, so that most of its own is missing. */
function scattered(n, field, seed, cols = n) {
  const random = createRandom(seed);
  const turn = random.integer(n);
  const i = Array.from({ length: 4 * n }, (_, k) => k >> 2);
  const j = i.map((row, k) => (k % 4 ? random.integer(cols) : (row + turn) % cols));
  const values = Array.from({ length: (field === "complex" ? 8 : 4) * n }, random.normal);
  return CsrMatrix.fromTriplets(n, cols, i, j, values, field);
}

/** The real matrix M of a preconditioner that applies M⁻¹, by Gauss-Jordan elimination. */
function denseOf(M) {
  const unit = (j) => Array.from({ length: M.rows }, (_, i) => Number(i === j));
  const rows = unit(0).map((_, i) => [...applied(M, unit(i), "applyAdjoint"), ...unit(i)]);
  rows.forEach((_, k) => {
    const pivot = (rows[k] = rows[k].map((value) => value / rows[k][k]));
    rows.forEach((row, i) => {
      if (i !== k) rows[i] = row.map((value, j) => value - row[k] * pivot[j]);
    });
  });
  return rows.map((row) => row.slice(M.rows));
}

function expectEqualOn(pattern, M, A) {
  const [dense, entries] = [denseOf(M), A.toArray()];
  pattern.toArray().forEach((row, i) => {
    row.forEach((kept, j) => kept && expect(dense[i][j]).toBeCloseTo(entries[i][j], 10));
  });
}

const forAll = (check) =>
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 60 }),
      fc.constantFrom("real", "complex"),
      fc.nat(),
      check,
    ),
    { seed: 1, numRuns: 60 },
  );

test.each([
  [ilu, { dropTolerance: 0 }],
  [ilu, { dropTolerance: 1e-3, ordering: "rcm", matching: false, maxFill: 2 }],
  [ilu, { ordering: "amd", matching: true }],
  [incompleteCholesky, { dropTolerance: 0, equilibrate: true }],
  [incompleteCholesky, { dropTolerance: 1e-2, modified: true }],
  [incompleteCholesky, { ordering: "rcm", diagonals: [2] }],
  [jacobi, { absolute: true }],
])("variant %# conforms", async (factory, options) => {
  for (const { run } of conformanceCases(factory, { options })) await run();
});

describe("without fill", () => {
  const A = poisson2d(5, { weights: "random" });

  test("M equals A on its pattern, and the two factorizations agree on a symmetric matrix", () => {
    const B = convectionDiffusion(5, { velocity: 5 });
    expectEqualOn(B, ilu(B), B);
    expectEqualOn(A, incompleteCholesky(A), A);
    const [lu, cholesky] = [ilu(A), incompleteCholesky(A)].map((M) => applied(M, draw(A)));
    expect(relativeError(lu, cholesky)).toBeLessThan(1e-14);
    expect(ilu(A).info).toEqual({ entries: A.nnz, fill: 1, shift: 0, replacedPivots: 0 });
  });

  test("M equals A on a wider pattern that is given", () => {
    const pattern = multiplyMatrices(A, A);
    const M = incompleteCholesky(A, { pattern });
    expectEqualOn(pattern, M, A);
    expect(M.info.entries).toBe(pattern.nnz);
  });

  test.each([undefined, 0.05])("modified with dropTolerance %s keeps row sums", (dropTolerance) => {
    const M = incompleteCholesky(A, { modified: true, dropTolerance });
    expect(relativeError(applied(M, product(A, ones(25))), ones(25))).toBeLessThan(1e-13);
    expect(M.info.fill).toBeLessThan(1.6);
  });

  test("a negative pivot of a definite matrix is shifted away, or named", () => {
    const K = [
      [5, -3, 0, 3],
      [-3, 5, -3, 0],
      [0, -3, 5, -3],
      [3, 0, -3, 5],
    ];
    const preconditioner = incompleteCholesky(K);
    expect(preconditioner.info.shift).toBeGreaterThan(0);
    expect(preconditioner.info.shift).toBeLessThan(0.2);
    expect(relativeError(cg(K, [5, -1, -1, 5], { preconditioner }).x, ones(4))).toBeLessThan(1e-7);
    expect(() => incompleteCholesky(K, { diagonalShift: 0 })).toThrow(/row 3/);
    expect(incompleteCholesky(K, { diagonalShift: 0.1 }).info.shift).toBe(0.1);
    expect(() => incompleteCholesky([[-1]])).toThrow(/not positive definite/);
  });

  test("a missing diagonal is replaced and reported", () => {
    const Z = [
      [0, 2, 0],
      [1, 0, 3],
      [0, 1, 4],
    ];
    for (const preconditioner of [ilu(Z), jacobi(Z)]) {
      expect(preconditioner.info.replacedPivots).toBeGreaterThan(0);
      const { x } = gmres(Z, [4, 10, 14], { preconditioner });
      expect(relativeError(x, [1, 2, 3])).toBeLessThan(1e-7);
    }
  });
});

describe("complete", () => {
  test("LU solves with A and with its adjoint", () => {
    forAll((n, field, seed) => {
      const A = scattered(n, field, seed);
      const b = draw(A);
      const everything = { lowerFill: Infinity, upperFill: Infinity };
      for (const M of [ilu(A, { dropTolerance: 0 }), ilup(A, everything)]) {
        expect(relativeResidual(A, b, applied(M, b))).toBeLessThan(1e-8);
        const y = applied(M, b, "applyAdjoint");
        expect(relativeError(product(A, y, { adjoint: true }), b)).toBeLessThan(1e-8);
      }
    });
  });

  test("LU solves a consistent singular system", () => {
    forAll((n, field, seed) => {
      const [left, right] = [1, 2].map((k) => scattered(n + 3, field, seed + k, n));
      const A = multiplyMatrices(left, conjugateTranspose(right));
      const b = product(A, draw(A));
      expect(relativeResidual(A, b, applied(ilu(A, { dropTolerance: 0 }), b))).toBeLessThan(1e-8);
    });
  });

  test("LU makes no needless fill on a symmetric matrix with repeated rows", () => {
    const grid = poisson2d(20, { weights: "random" });
    const thrice = Array.from({ length: 3 * grid.rows }, (_, k) => Math.floor(k / 3));
    const A = submatrix(grid, thrice, thrice);
    const M = ilu(A, { dropTolerance: 0 });
    expect(M.info.replacedPivots).toBe(2 * grid.rows);
    expect(M.info.entries).toBeLessThan(9 * ilu(grid, { dropTolerance: 0 }).info.entries);
    const b = product(A, draw(A));
    expect(relativeResidual(A, b, applied(M, b))).toBeLessThan(1e-12);
  });

  test("LU keeps a diagonal that is usable though not the largest", () => {
    const [fast, slow] = [1000, 1].map((velocity) => convectionDiffusion(30, { velocity }));
    const entriesFor = (A) => ilu(A, { dropTolerance: 0 }).info.entries;
    expect(entriesFor(fast)).toBeLessThan(1.2 * entriesFor(slow));
  });

  test("Cholesky solves in every order", () => {
    forAll((n, field, seed) => {
      const B = scattered(n + 9, field, seed, n);
      const A = multiplyMatrices(conjugateTranspose(B), B);
      for (const ordering of ["natural", "rcm", "amd"]) {
        const M = incompleteCholesky(A, { dropTolerance: 0, ordering });
        expect(relativeResidual(A, draw(A), applied(M, draw(A)))).toBeLessThan(1e-9);
      }
    });
  });
});

describe.each([
  ["incompleteCholesky", incompleteCholesky, cg, poisson2d(30, { weights: "random" })],
  ["ilu", ilu, gmres, convectionDiffusion(30)],
])("%s by threshold", (_, factory, method, A) => {
  const b = draw(A);

  test("trades fill for steps", () => {
    const built = [1e-1, 1e-2, 1e-3, 1e-5, 0].map((dropTolerance) =>
      factory(A, { dropTolerance, ordering: "natural" }),
    );
    const steps = built.map((preconditioner) => method(A, b, { preconditioner }).iterations);
    for (let k = 1; k < built.length; k++) {
      expect(built[k].info.fill).toBeGreaterThan(built[k - 1].info.fill);
      expect(steps[k]).toBeLessThan(steps[k - 1]);
    }
    expect(steps.at(-1)).toBe(1);
  });

  test.each([1, 1.5, 3])("keeps within maxFill %s", (maxFill) => {
    const preconditioner = factory(A, { dropTolerance: 0, maxFill });
    expect(preconditioner.info.fill).toBeLessThanOrEqual(maxFill);
    expect(relativeResidual(A, b, method(A, b, { preconditioner }).x)).toBeLessThan(1e-8);
  });

  test("refreshes for new values", () => {
    const M = factory(A, { dropTolerance: 0 });
    const B = addMatrices(A, poisson2d(30, { weights: "random", seed: 5 }));
    expect(relativeResidual(B, b, applied(M.refresh(B), b))).toBeLessThan(1e-12);
  });

  test("splits into two factors", () => {
    const preconditioner = factory(A, { dropTolerance: 1e-2, ordering: "rcm" });
    const { x } = gmres(A, b, { preconditioner, side: "split" });
    expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
  });

  test("refuses an option that would have no effect", () => {
    expect(() => factory(A, { maxFill: 2 })).toThrow(/needs dropTolerance/);
  });
});
