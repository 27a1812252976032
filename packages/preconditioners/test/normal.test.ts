import { randomSparse, saadProblem1 } from "@krylov/gallery";
import { cgne, lsqr } from "@krylov/least-squares";
import {
  columnScaling,
  icholNormal,
  ilq,
  incompleteQr,
  orthogonalRowBlocks,
  ssorNormal,
} from "@krylov/preconditioners";
import { CsrMatrix, scaleMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dot, norm, ones, relativeError } from "../../../test/support/plain.js";
import {
  applied,
  expectInverse,
  mapEntries,
  matrixProduct,
  normalVector,
  randomMatrix,
  realRows,
  ssorMatrix,
  transposed,
} from "./dense-support.js";

const complete = { triangleEntries: Infinity, basisEntries: Infinity };

/** Runs `check` on seeded matrices of full rank, with their damped normal matrix. */
function forProblems(check) {
  const sizes = [fc.integer({ min: 1, max: 10 }), fc.nat(5), fc.constantFrom(0, 1.5)];
  const kinds = [fc.constantFrom("real", "complex"), fc.constantFrom("AᴴA", "AAᴴ"), fc.nat()];
  const property = fc.property(...sizes, ...kinds, (n, extra, damp, field, approximates, seed) => {
    const shape = approximates === "AᴴA" ? [n + extra, n] : [n, n + extra];
    const A = randomMatrix(...shape, field, seed, 6);
    const lines = approximates === "AᴴA" ? transposed(realRows(A)) : realRows(A);
    const B = mapEntries(
      matrixProduct(lines, transposed(lines)),
      (b, i, j) => b + (i === j ? damp ** 2 : 0),
    );
    check({
      A,
      B,
      options: { approximates, damp },
      unknown: (k) => (field === "real" ? k : k >> 1),
    });
  });
  fc.assert(property, { seed: 5, numRuns: 50 });
}

describe("each inverts its dense definition", () => {
  test("columnScaling", () =>
    forProblems(({ A, B, options }) =>
      expectInverse(
        columnScaling(A, options),
        mapEntries(B, (b, i, j) => (i === j ? b : 0)),
      ),
    ));

  test.each([1, 1.4])("ssorNormal with ω = %d", (omega) =>
    forProblems(({ A, B, options, unknown }) =>
      expectInverse(ssorNormal(A, { ...options, omega }), ssorMatrix(B, omega, unknown), 1e-13),
    ),
  );

  test("ilq and incompleteQr without dropping", () =>
    forProblems(({ A, B, options: { approximates, damp } }) =>
      expectInverse((approximates === "AAᴴ" ? ilq : incompleteQr)(A, { ...complete, damp }), B),
    ));

  test("icholNormal without dropping", () =>
    forProblems(({ A, B, options }) =>
      expectInverse(icholNormal(A, { ...options, dropTolerance: 0 }), B),
    ));
});

describe("row blocks", () => {
  const A = saadProblem1(5);
  const blocks = orthogonalRowBlocks(A);
  const B = matrixProduct(A.toArray(), transposed(A.toArray()));
  const blockOf = (i) => blocks.findIndex((rows) => rows.includes(i));

  test("hold every row once, and only orthogonal ones", () => {
    expect(blocks.flatMap((rows) => [...rows]).sort((a, b) => a - b)).toEqual([...B.keys()]);
    expect(blocks.length).toBeLessThanOrEqual(13);
    const overlaps = mapEntries(B, (b, i, j) => i !== j && blockOf(i) === blockOf(j) && b !== 0);
    expect(overlaps.flat()).not.toContain(true);
  });

  test.each([true, blocks].map((given) => [given]))(
    "give the sweep of the reordered rows",
    (given) => {
      const M = ssorNormal(A, { approximates: "AAᴴ", omega: 1.2, blocks: given });
      expectInverse(M, ssorMatrix(B, 1.2, blockOf));
      expect(M.info.blocks).toBe(blocks.length);
    },
  );

  test("that threads share give the result of the plain sweep", () => {
    const large = randomSparse(20_000, 30_000, { field: "complex", perRow: 3 });
    const M = ssorNormal(large, { approximates: "AAᴴ", blocks: true });
    const [x, plain] = [normalVector(40_000, 1), new Float64Array(40_000)];
    M.apply(x, plain);
    expect(relativeError(applied(M, x), plain)).toBeLessThan(1e-13);
  });

  test("are checked", () => {
    const build = (given) => () => ssorNormal(A, { approximates: "AAᴴ", blocks: given });
    expect(build([[...B.keys()]])).toThrow(/overlaps/);
    expect(build(blocks.slice(1))).toThrow(/leaves out 0/);
    expect(build([...blocks, [3]])).toThrow(/once/);
    expect(build({})).toThrow(/array/);
  });
});

describe("the factors of ilq", () => {
  const A = saadProblem1(6);
  const gap = (X, Y) => Math.max(...mapEntries(X, (x, i, j) => Math.abs(x - Y[i][j])).flat());

  test("are exact without dropping, and cgne takes one step", () => {
    const M = ilq(A, { ...complete, keepQ: true });
    const [L, Q] = [M.info.factors.L.toArray(), M.info.factors.Q.toArray()];
    expect(gap(matrixProduct(L, Q), A.toArray())).toBeLessThan(2e-13);
    expect(
      gap(
        matrixProduct(Q, transposed(Q)),
        mapEntries(Q, (_, i, j) => +(i === j)),
      ),
    ).toBeLessThan(2e-13);
    expect(cgne(A, ones(36), { preconditioner: M })).toMatchObject({
      converged: true,
      iterations: 1,
    });
  });

  test("are those of incompleteQr for the adjoint", () => {
    const tall = randomMatrix(9, 5, "complex", 1, 3);
    const { Q, R } = incompleteQr(tall, { ...complete, keepQ: true }).info.factors;
    expect(gap(matrixProduct(realRows(Q), realRows(R)), realRows(tall))).toBeLessThan(2e-13);
  });

  test("keep to their limits, with rows of length 1 in Q", () => {
    const { L, Q } = ilq(A, { triangleEntries: 3, basisEntries: 4, keepQ: true }).info.factors;
    const longest = (T) => Math.max(...T.toArray().map((row) => row.filter(Boolean).length));
    expect([longest(L), longest(Q)]).toEqual([4, 4]);
    for (const row of Q.toArray()) expect(norm(row)).toBeCloseTo(1, 14);
  });

  test("break ties by index", () => {
    const { Q } = ilq([[1, -2, 2, 2]], { basisEntries: 2, keepQ: true }).info.factors;
    expect([...Q.columnIndices]).toEqual([1, 2]);
  });
});

describe.each([columnScaling, incompleteQr, icholNormal, ssorNormal])("$name", (factory) => {
  test("stays definite with zero and repeated columns", () => {
    const A = CsrMatrix.fromArray([
      [1, 0, 1, 2],
      [2, 0, 2, 0],
      [0, 0, 0, 1],
      [3, 0, 3, 1],
      [1, 0, 1, 1],
    ]);
    const M = factory(A);
    expect(M.info.replacedPivots).toBe(factory === incompleteQr ? 2 : 1);
    for (const x of [
      [0, 1, 0, 0],
      [1, 0, -1, 0],
      [1, 1, 1, 1],
    ])
      expect(dot(applied(M, x), x)).toBeGreaterThan(0);
    expect(lsqr(A, [1, 2, 3, 4, 5], { preconditioner: M }).converged).toBe(true);
  });

  test.each([1e-200, 1e200])("serves a matrix of size %d", (size) => {
    const A = randomMatrix(30, 12, "real", 2, 2);
    const { x } = lsqr(A, ones(30), { rtol: 1e-12 });
    const B = scaleMatrix(A, size);
    const result = lsqr(B, ones(30).fill(size), { rtol: 1e-12, preconditioner: factory(B) });
    expect(relativeError(result.x, x)).toBeLessThan(1e-9);
  });
});
