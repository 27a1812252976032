// One inspection for a call, and what a reusable solver keeps from one solve to the next.
import {
  addMatrices,
  configure,
  convectionDiffusion,
  createSolver,
  createSolverAsync,
  CsrMatrix,
  definePreconditioner,
  DenseMatrix,
  diagonalMatrix,
  incompleteCholesky,
  KrylovError,
  memoryUsage,
  poisson2d,
  poisson3d,
  scaleMatrix,
  solve,
  solveAsync,
  withArena,
} from "krylov";
import { orderingKernels } from "@krylov/kernels/ordering";
import { sparseKernels } from "@krylov/kernels/sparse";
import { afterEach, describe, expect, test, vi } from "vitest";
import { collectGarbage } from "../../../test/support/garbage.js";
import { ones, product, relativeError } from "../../../test/support/plain.js";
import { draw, mapped, plansOf, shifted, skewed } from "./systems.js";

afterEach(() => void vi.restoreAllMocks());

/** Counts the calls of a kernel on a matrix of order n. */
function counter(family, name, isOfOrder) {
  const spy = vi.spyOn(
    withArena((arena) => arena.kernels(family)),
    name,
  );
  return () => spy.mock.calls.filter(isOfOrder).length;
}
const inspections = (n) => counter(sparseKernels, "findBadRows", ([split]) => split.length === n);
const symmetryTests = (n) =>
  counter(
    sparseKernels,
    "findAsymmetric",
    ([from, , , , pointers]) => from === 0 && pointers.length === n + 1,
  );
const orderings = () => counter(orderingKernels, "startRecords", ([from]) => from === 0);

function expectRight(solver, A, options) {
  const result = solver.solve(product(A, draw(A)), options);
  expect(result.converged).toBe(true);
  expect(relativeError(result.x, draw(A))).toBeLessThan(1e-5);
  return result;
}

test.each([
  ["incomplete factors", () => poisson3d(20), 0],
  ["Cholesky that gives way to ldl", () => shifted(poisson2d(20), 0.1), 1],
  ["ilu that gives way to lu", () => convectionDiffusion(120), 1],
])("an automatic solve with %s inspects A once and orders it at most once", (_, make, ordered) => {
  const A = make();
  const counts = [inspections(A.rows), symmetryTests(A.rows), orderings()];
  expectRight({ solve: (b) => solve(A, b) }, A);
  expect(counts.map((count) => count())).toEqual([1, 1, ordered]);
});

test("entries that should cancel and leave rounding on one side count as symmetric", () => {
  const A = addMatrices(
    poisson2d(20),
    CsrMatrix.fromTriplets(400, 400, [7, 300], [200, 5], [1e-17, -2e-17]),
  );
  expect(solve(A, ones(400), { method: "cg" }).converged).toBe(true);
  const B = addMatrices(A, CsrMatrix.fromTriplets(400, 400, [300, 310], [9, 2], [1e-9, 1]));
  expect(() => solve(B, ones(400), { method: "cg" })).toThrow("A[300][9] = 1e-9 and A[9][300] = 0");
});

describe.each(["wasm", "js"])("update on %s", (backend) => {
  const on = (run) => () => {
    const before = configure();
    configure({ backend });
    try {
      run();
    } finally {
      configure(before);
    }
  };

  test.each([
    ["complete factors", () => poisson2d(20), {}],
    ["incomplete factors", () => poisson3d(18), {}],
    ["a negative matrix with a shift", () => scaleMatrix(poisson3d(18), -1), { shift: 0.01 }],
    ["a nonsymmetric matrix", () => skewed(poisson3d(12)), {}],
    ["cg with jacobi", () => poisson2d(20), { method: "cg", preconditioner: "jacobi" }],
    ["the caller's amg", () => poisson2d(40), { preconditioner: "amg" }],
    ["a method with the adjoint", () => skewed(poisson2d(12)), { method: "qmr" }],
  ])("answers for the new values with %s", (_, make, options) =>
    on(function check(isRepeat = false) {
      const first = make();
      const { inUse } = memoryUsage();
      const solver = createSolver(first, options);
      const ordered = orderings();
      for (const change of [0, 0.01, 0.02, 3, 1e40]) {
        const A = mapped(
          first,
          (value, i, j) => value * (1 + (i === j ? change * (2 + Math.sin(i)) : 0)),
        );
        solver.update(A);
        const target = shifted(A, options.shift ?? 0);
        A.values.fill(NaN);
        expectRight(
          solver,
          target,
          change > 1e9 ? { criterion: "scaled", rtol: 1e-12 } : { rtol: 1e-11 },
        );
      }
      if (!options.preconditioner) expect(ordered()).toBe(0);
      solver.dispose();
      // A kernel module stays in the memory from its first use on, so only a second round shows a leak.
      vi.restoreAllMocks();
      if (!isRepeat && memoryUsage().inUse !== inUse) check(true);
      else expect(memoryUsage().inUse).toBe(inUse);
    })(),
  );

  test(
    "copes with another pattern, a loss of symmetry or definiteness, and bad values",
    on(() => {
      const grid = poisson2d(12);
      const solver = createSolver(grid);
      for (const A of [
        shifted(grid, 1.1),
        skewed(grid),
        grid,
        convectionDiffusion(12),
        diagonalMatrix(ones(144)),
      ]) {
        solver.update(A);
        expectRight(solver, A);
      }
      expect(() => solver.update(poisson2d(3))).toThrow(/144×144/);
      expect(() => solver.update(mapped(grid, () => NaN))).toThrow(KrylovError);
      expect(() => solver.solve(ones(144))).toThrow(/NaN/);
      solver.update(grid);
      const paused = solver.iterate(ones(144));
      paused.next();
      solver.update(grid);
      expect(() => paused.next()).toThrow(/updated/);
      expectRight(solver, grid);
      solver.dispose();
    }),
  );
});

test("an outdated preconditioner is kept until the added steps would have paid for a refresh", () => {
  let setUps = 0;
  const counted = definePreconditioner({
    name: "counted",
    summary: "Incomplete Cholesky that counts its set-ups",
    requires: { entries: true },
    setUp(A) {
      setUps++;
      const M = incompleteCholesky(A);
      return { info: {}, hermitian: true, attach: (arena) => M.attach(arena, false) };
    },
  });
  const grid = poisson2d(30);
  const solver = createSolver(grid, { method: "cg", preconditioner: counted });
  const after = (A) => (solver.update(A), expectRight(solver, A), setUps);
  expectRight(solver, grid);
  expect([1.001, 1.002, 1.003].map((factor) => after(scaleMatrix(grid, factor)))).toEqual([
    1, 1, 1,
  ]);
  expect(
    after(mapped(grid, (value, i, j) => value * (1 + (i % 7) ** 3) * (1 + (j % 7) ** 3))),
  ).toBe(2);
  solver.dispose();
});

describe("several right-hand sides", () => {
  const A = poisson2d(110);
  const answers = Array.from({ length: 11 }, (_, seed) => draw(A, seed));
  const B = answers.map((x) => product(A, x));
  const expectAll = (results) =>
    results.forEach(({ x }, j) => expect(relativeError(x, answers[j])).toBeLessThan(1e-5));

  test("pay for complete factors where one would not", () => {
    const solver = createSolver(A);
    const results = B.map((b) => solver.solve(b));
    expectAll(results);
    expect(plansOf(results[0])).not.toEqual(["cg cholesky"]);
    expect(plansOf(results.at(-1))).toEqual(["cg cholesky"]);
    solver.dispose();
  });

  test("go through the factors in blocks, or start from a vector each", () => {
    const solver = createSolver(A, { method: "direct" });
    const out = B.map(() => new Float64Array(A.rows));
    const results = solver.solveMany(B, { out });
    expectAll(results);
    expect(
      results.map(({ x, iterations, method }, j) => [x === out[j], iterations, method]),
    ).toEqual(B.map(() => [true, 1, "direct"]));
    for (const x0 of [answers, DenseMatrix.fromColumns(answers)])
      expect(solver.solveMany(B, { x0 }).map(({ iterations }) => iterations)).toEqual(
        B.map(() => 0),
      );
    expect(
      solver.solveMany(B.slice(0, 2), { x0: answers[1] }).map(({ iterations }) => iterations),
    ).toEqual([1, 0]);
    expect(() => solver.solveMany(B, { x0: answers.slice(1) })).toThrow(/list of 11 vectors/);
    expect(() => solver.solveMany([B[0], B[1].map(() => NaN)])).toThrow(/b\[0\] is NaN/);
    solver.dispose();
  });
});

test("out receives x, and may be the start", () => {
  const A = poisson3d(16);
  const x = ones(A.rows);
  for (const method of ["auto", "cg"]) {
    expect(solve(A, product(A, draw(A)), { method, x0: x.fill(1), out: x }).x).toBe(x);
    expect(relativeError(x, draw(A))).toBeLessThan(1e-6);
  }
  expect(() => solve([[1]], [1], { out: [0] })).toThrow(/Float64Array/);
  expect(() => solve([[1]], [1], { out: x })).toThrow(/out has length/);
});

test("a real b and start do for a complex A", () => {
  const A = scaleMatrix(diagonalMatrix([1, 2]), { re: 0, im: 1 });
  expect(relativeError(solve(A, [1, 4], { x0: [1, 1] }).x, [0, -1, 0, -2])).toBeLessThan(1e-14);
});

test("the method direct says what the factors need if they do not fit", () => {
  expect(() => solve(poisson2d(30), ones(900), { method: "direct", memoryBudget: 1e3 })).toThrow(
    /memoryBudget of about/,
  );
  expect(() => solve((x) => x, [1], { method: "direct" })).toThrow(/needs the entries/);
});

describe("a set-up", () => {
  const A = poisson3d(24);
  const b = product(A, draw(A));

  test("reports its progress, and an abort ends it and frees its memory", async () => {
    await collectGarbage();
    const { inUse } = memoryUsage();
    const controller = new AbortController();
    const onSetup = ({ phase, share }) => phase === "factoring" && share < 1 && controller.abort();
    const result = await solveAsync(A, b, { method: "direct", signal: controller.signal, onSetup });
    expect(result).toMatchObject({
      status: "stopped",
      iterations: 0,
      relativeResidual: 1,
      attempts: [],
    });
    expect(memoryUsage().inUse).toBe(inUse);
  });

  test("does not begin once the signal is aborted", async () => {
    const preconditioner = definePreconditioner({
      name: "never",
      summary: "",
      setUp: () => expect.unreachable(),
    });
    const signal = AbortSignal.abort("enough");
    for (const method of ["auto", "cg"])
      expect(await solveAsync(A, b, { method, preconditioner, signal })).toMatchObject({
        status: "stopped",
        converged: false,
      });
    await expect(createSolverAsync(A, { preconditioner, signal })).rejects.toBe("enough");
  });

  test("gives the event loop its turn in createSolverAsync, whose solver a using declaration frees", async () => {
    await collectGarbage();
    const { inUse } = memoryUsage();
    let turned = false;
    setImmediate(() => (turned = true));
    const solver = await createSolverAsync(A, { method: "direct" });
    expect(turned).toBe(true);
    expectRight(solver, A);
    solver[Symbol.dispose]();
    expect(memoryUsage().inUse).toBe(inUse);
  });
});
