import {
  cg,
  createSolver,
  CsrMatrix,
  DenseMatrix,
  jacobi,
  KrylovError,
  lstsq,
  lstsqAsync,
  memoryUsage,
  poisson2d,
  randomSparse,
  solve,
  solveAsync,
} from "krylov";
import { describe, expect, test } from "vitest";
import { ones, product, relativeError, relativeResidual } from "../../../test/support/plain.js";

const S = [
  [4, -1, 0],
  [-1, 4, -1],
  [0, -1, 4],
];
const c = [2, 4, 10];
const grid = poisson2d(30, { weights: "random" });
const b = ones(grid.rows);
const multiply = (x) => S.map((row) => row.reduce((sum, value, j) => sum + value * x[j], 0));

describe("solve", () => {
  test.each([
    ["rows", S],
    ["a sparse matrix", CsrMatrix.fromArray(S)],
    ["a dense matrix", DenseMatrix.fromArray(S)],
    ["a function that returns", multiply],
    ["a function that writes", (x, y) => y.set(multiply(x))],
    ["an operator", { rows: 3, cols: 3, apply: (x, y) => y.set(multiply(x)) }],
  ])("takes %s", (_, A) => {
    const { x, converged } = solve(A, c);
    expect(converged).toBe(true);
    expect(x.buffer).toBeInstanceOf(ArrayBuffer);
    expect(relativeError(x, [1, 2, 3])).toBeLessThan(1e-7);
  });

  test("takes a preconditioner by name, as a factory or built", () => {
    const results = ["jacobi", jacobi, jacobi(grid)].map((preconditioner) =>
      solve(grid, b, { method: cg, preconditioner }),
    );
    expect(relativeResidual(grid, b, results[0].x)).toBeLessThanOrEqual(1e-8);
    expect(results[1]).toEqual(results[0]);
    expect(results[2]).toEqual(results[0]);
  });

  test("answers for a matrix whose values were edited", () => {
    const A = CsrMatrix.fromArray(S);
    solve(A, c);
    A.values.set(A.values.map((value) => 2 * value));
    expect(relativeError(solve(A, c).x, [0.5, 1, 1.5])).toBeLessThan(1e-7);
  });

  test("works inside another solve's preconditioner", () => {
    const preconditioner = (r) => solve(grid, r, { rtol: 1e-12 }).x;
    const { x, iterations } = solve(grid, b, { method: "cg", preconditioner });
    expect(iterations).toBe(1);
    expect(relativeResidual(grid, b, x)).toBeLessThanOrEqual(1e-8);
  });

  test("holds no memory after many calls, or after one that throws", () => {
    const fail = () => {
      throw new Error("mine");
    };
    solve(S, c);
    solve(grid, b);
    const before = memoryUsage();
    for (let i = 0; i < 2000; i++) solve(S, c);
    expect(() => solve(grid, b, { onIteration: fail })).toThrow("mine");
    expect(() => solve(grid, b, { preconditioner: fail })).toThrow("mine");
    expect(() => solve(fail, b)).toThrow("mine");
    expect(memoryUsage()).toEqual(before);
    expect(solve(grid, b).converged).toBe(true);
  });
});

const edited = (change) => {
  const A = CsrMatrix.fromArray(S);
  change(A);
  return A;
};

test.each([
  ["a short b", () => solve(S, [1, 2]), "size-mismatch", { argument: "b" }],
  ["a long x0", () => solve(S, c, { x0: [1, 2, 3, 4] }), "size-mismatch", {}],
  ["a rectangular A", () => solve([[1, 2, 3]], [1]), "size-mismatch", {}],
  ["ragged rows", () => solve([[1, 2], [3]], [1, 2]), "size-mismatch", { argument: "A[1]" }],
  ["NaN in b", () => solve(S, [1, NaN, 3]), "non-finite", { argument: "b", index: 1 }],
  [
    "NaN in A",
    () =>
      solve(
        edited((A) => (A.values[4] = NaN)),
        c,
      ),
    "non-finite",
    { row: 1, column: 2 },
  ],
  [
    "an index out of range",
    () => CsrMatrix.fromTriplets(2, 2, [0, 2], [0, 1], [1, 1]),
    "index-out-of-range",
    { index: 1 },
  ],
  [
    "an index edited out of range",
    () =>
      solve(
        edited((A) => (A.columnIndices[6] = 1e9)),
        c,
      ),
    "index-out-of-range",
    {},
  ],
  ["no matrix", () => solve(undefined, c), "invalid-argument", { argument: "A" }],
  ["no b", () => solve(S), "invalid-argument", { argument: "b" }],
  ["an unknown option", () => solve(S, c, { tol: 1 }), "unknown-option", { option: "tol" }],
  ["a negative rtol", () => lstsq(S, c, { rtol: -1 }), "invalid-option", { option: "rtol" }],
  ["an unknown method", () => solve(S, c, { method: "gmress" }), "unknown-name", {}],
  [
    "a method of the other call",
    () => solve(S, c, { method: "lsqr" }),
    "invalid-option",
    { option: "method" },
  ],
  [
    "a nonsymmetric matrix for cg",
    () =>
      cg(
        [
          [1, 2],
          [3, 4],
        ],
        [1, 1],
      ),
    "not-symmetric",
    {},
  ],
])("%s is an error that names the place", (_, call, code, place) => {
  expect(call).toThrow(KrylovError);
  expect(call).toThrow(expect.objectContaining({ code, place: expect.objectContaining(place) }));
});

describe("the asynchronous forms", () => {
  test("give the results of the synchronous ones", async () => {
    const tall = randomSparse(900, 100);
    const results = await Promise.all([solveAsync(grid, b), lstsqAsync(tall, b)]);
    expect(results).toEqual([solve(grid, b), lstsq(tall, b)]);
  });

  test("give the event loop a turn, and stop on a signal", async () => {
    const controller = new AbortController();
    setImmediate(() => controller.abort());
    const { status, iterations } = await solveAsync(grid, b, {
      method: "cg",
      signal: controller.signal,
    });
    expect([status, iterations]).toEqual(["stopped", 1]);
  });

  test("reject on misuse", async () => {
    await expect(solveAsync(S, [1])).rejects.toThrow(KrylovError);
  });
});

describe("createSolver", () => {
  test("works on a snapshot, for one or many right-hand sides", () => {
    const A = CsrMatrix.fromArray(S);
    const solver = createSolver(A);
    A.values.fill(0);
    const results = [
      solver.solve(c),
      ...solver.solveMany([c]),
      ...solver.solveMany(DenseMatrix.fromColumns([c])),
    ];
    expect(results.map(({ x }) => relativeError(x, [1, 2, 3]) < 1e-7)).toEqual([true, true, true]);
    solver.dispose();
    expect(() => solver.solve(c)).toThrow(expect.objectContaining({ code: "disposed" }));
  });

  test("goes step by step, and frees a run that is left early", () => {
    cg(grid, b);
    const { inUse } = memoryUsage();
    const solver = createSolver(grid, { method: "cg" });
    const seen = [];
    for (const { iteration, residualNorm, solution } of solver.iterate(b)) {
      expect(relativeResidual(grid, b, solution())).toBeCloseTo(residualNorm / 30, 10);
      if (seen.push(iteration) === 3) break;
    }
    expect(seen).toEqual([1, 2, 3]);
    expect(solver.solve(b, { rtol: 1e-12 }).relativeResidual).toBeLessThanOrEqual(1e-12);
    solver.dispose();
    expect(memoryUsage().inUse).toBe(inUse);
  });

  test("fits a rectangular matrix", () => {
    const A = randomSparse(200, 40);
    const solver = createSolver(A);
    expect(relativeError(solver.solve(product(A, ones(40))).x, ones(40))).toBeLessThan(1e-6);
    solver.dispose();
  });
});
