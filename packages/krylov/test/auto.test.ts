import {
  addMatrices,
  biharmonic2d,
  convectionDiffusion,
  createRandom,
  createSolver,
  CsrMatrix,
  diagonalMatrix,
  jacobi,
  memoryUsage,
  poisson2d,
  poisson3d,
  randomKkt,
  scaleMatrix,
  solve,
  solveAsync,
  submatrix,
} from "krylov";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hasMatrices, loadMatrix, matrixIndex } from "../../../test/support/matrices.js";
import { ones, product, relativeError, relativeResidual } from "../../../test/support/plain.js";
import { firstPlan } from "../src/auto/index.js";
import { regularizedInverse } from "../src/auto/regularized.js";
import { draw, floating, lengthOf, plansOf, shifted, skewed } from "./systems.js";

const productsOf = (A) => (x) => product(A, x);
/** A with its rows moved down by five, which empties the diagonal. */
const turned = (A) => {
  const lines = Array.from({ length: A.rows }, (_, i) => i);
  return submatrix(A, [...lines.slice(5), ...lines.slice(0, 5)], lines);
};

function expectSolved(A, b, result) {
  expect(result.message).toMatch(/converged in/);
  expect(result.converged).toBe(true);
  expect(relativeResidual(A, b, result.x)).toBeLessThanOrEqual(1.001e-8);
  return result;
}

describe.skipIf(!hasMatrices)("the square public matrices", () => {
  const square = matrixIndex.filter(({ rows, cols }) => rows === cols).map(({ name }) => name);

  test.each(square)("%s is solved for A·ones and for A·x", async (name) => {
    const A = await loadMatrix(name);
    const solver = createSolver(A);
    const [first, second] = [ones(lengthOf(A)), draw(A)].map((x) => product(A, x));
    expectSolved(A, first, solver.solve(first));
    expectSolved(A, second, solver.solve(second));
    solver.dispose();
    if (A.rows < 5000) expectSolved(A, second, solve(A, second));
  });

  test.each(["mbeacxc", "zenios", "bcspwr10", "Erdos971"])("%s is singular", async (name) => {
    const A = await loadMatrix(name);
    expect(solve(A, draw(A)).status).toBe("inconsistent");
  });
});

describe("the first plan", () => {
  test.each([
    ["tiny and symmetric", () => poisson2d(3), "cg lu"],
    ["tiny", () => convectionDiffusion(3), "gmres lu"],
    ["dominant and symmetric", () => shifted(poisson2d(20), -2), "cg jacobi"],
    ["dominant", () => shifted(convectionDiffusion(20), -2), "gmres jacobi"],
    ["small and definite", () => poisson2d(20), "cg cholesky"],
    ["small and negative definite", () => scaleMatrix(poisson2d(20), -1), "gmres ldl"],
    ["a large plane grid", () => poisson2d(200), "cg amg"],
    ["a large solid grid", () => poisson3d(30), "cg incompleteCholesky"],
    ["a negative solid grid", () => scaleMatrix(poisson3d(20), -1), "cg incompleteCholesky"],
    ["a plate", () => biharmonic2d(80), "cg cholesky"],
    ["large and nonsymmetric", () => skewed(poisson3d(28)), "bicgstab ilu"],
    ["a saddle point", () => randomKkt(60), "gmres ldl"],
    ["a wave", () => shifted(poisson3d(16), 3), "gmres ldl"],
    ["without a diagonal", () => turned(poisson2d(20)), "gmres lu"],
  ])("suffices for %s", (_, make, plan) => {
    const A = make();
    const result = expectSolved(A, draw(A), solve(A, draw(A)));
    expect(plansOf(result)).toEqual([plan]);
    expect(result.attempts[0]).toMatchObject(firstPlan(A));
  });

  test("for products alone follows from a test of symmetry, and every product is counted", () => {
    for (const [A, plan] of [
      [poisson2d(12), "cg none"],
      [convectionDiffusion(12), "gmres none"],
    ]) {
      let calls = 0;
      const result = solve((x) => (calls++, product(A, x)), draw(A));
      expect(plansOf(expectSolved(A, draw(A), result))).toEqual([plan]);
      expect(result.products).toBe(calls);
    }
  });

  test("is chosen for the shifted matrix", () => {
    const A = poisson2d(20);
    const result = solve(A, draw(A), { shift: -2 });
    expect(plansOf(expectSolved(shifted(A, -2), draw(A), result))).toEqual(["cg jacobi"]);
  });
});

describe("escalation", () => {
  // The heavy diagonal promises an easy matrix, but most rows lack it.
  const weights = ones(2500 * 4).map((_, i) => (i < 6000 ? 0 : 20));
  const plate = addMatrices(biharmonic2d(100), diagonalMatrix(weights));
  const b = ones(plate.rows);

  test("looks like one run to the caller", () => {
    const seen = [];
    const onIteration = ({ iteration, residualNorm }) => seen.push([iteration, residualNorm]);
    const result = expectSolved(plate, b, solve(plate, b, { onIteration, history: true }));
    const { attempts, history, iterations } = result;
    expect(attempts.map(({ status }) => status)).toEqual(["stagnation", "converged"]);
    expect(attempts[0].iterations + attempts[1].iterations).toBe(iterations);
    expect(history[0]).toBeCloseTo(100, 10);
    expect(seen).toEqual(history.slice(1).map((norm, k) => [k + 1, norm]));
    expect(solve(plate, b)).not.toHaveProperty("history");
  });

  test("goes on from the best x, and learns that A is indefinite", () => {
    const A = shifted(poisson3d(16), 0.2);
    const result = expectSolved(A, draw(A), solve(A, draw(A)));
    expect(plansOf(result)).toEqual(["cg jacobi", "cg incompleteCholesky", "gmres ldl"]);
    expect(result.attempts[1].status).toBe("indefinite-matrix");

    const B = convectionDiffusion(30, { velocity: 1 });
    const options = { preconditioner: "none", history: true, rtol: 1e-12, memoryBudget: 1e5 };
    const { attempts, history } = solve(B, ones(B.rows), options);
    const handover = attempts[0].iterations;
    expect(attempts[0].status).toBe("stagnation");
    expect(history[handover + 1]).toBeLessThan(history[0] / 2);
  });

  test("keeps to maxIterations, stop() and the signal", async () => {
    expect(solve(plate, b, { maxIterations: 7 })).toMatchObject({
      status: "max-iterations",
      iterations: 7,
    });
    const onIteration = ({ iteration, stop }) => iteration === 4 && stop();
    expect(solve(plate, b, { onIteration })).toMatchObject({ status: "stopped", iterations: 4 });
    const aborted = await solveAsync(plate, b, { signal: AbortSignal.abort() });
    expect(aborted).toMatchObject({ status: "stopped", iterations: 0 });
  });

  test("is remembered by createSolver, also between runs that go on side by side", () => {
    const before = memoryUsage().inUse;
    const solver = createSolver(plate);
    const paused = solver.iterate(b);
    paused.next();
    expect(solver.solve(b).attempts).toHaveLength(2);
    const again = expectSolved(plate, draw(plate), solver.solve(draw(plate)));
    expect(again.attempts).toHaveLength(1);
    expect(again.iterations).toBeLessThanOrEqual(2);
    expect([...paused].length).toBeGreaterThan(5);

    const unfinished = solver.iterate(b);
    unfinished.next();
    solver.dispose();
    expect(() => unfinished.next()).toThrow(/disposed/);
    expect(memoryUsage().inUse).toBe(before);
  });

  test("reads the entries of a small operator on which no method alone works", () => {
    const A = turned(convectionDiffusion(20));
    const result = expectSolved(A, draw(A), solve(productsOf(A), draw(A)));
    expect(plansOf(result)).toEqual(["gmres none", "bicgstab none", "gmres lu"]);
  });

  test("keeps the caller's preconditioner", () => {
    const A = shifted(poisson2d(15), 0.3);
    const M = jacobi(A);
    for (const [preconditioner, name] of [
      ["none", "none"],
      ["jacobi", "jacobi"],
      [(x, y) => M.apply(x, y), "custom"],
    ]) {
      const result = expectSolved(A, draw(A), solve(A, draw(A), { preconditioner }));
      expect(plansOf(result)).toEqual([`cg ${name}`, `minres ${name}`]);
    }
  });

  test("ends at once when only rounding error is left", () => {
    const A = poisson2d(30);
    const result = solve(A, draw(A), { rtol: 1e-19 });
    expect(result.status).toBe("stagnation");
    expect(result.message).toMatch(/rounding.*Loosen rtol/);
    expect(result.attempts.length).toBeLessThanOrEqual(2);
    expect(relativeResidual(A, draw(A), result.x)).toBeLessThan(1e-13);
  });
});

describe("memoryBudget", () => {
  test.each([0, 2e4, 1e5])("of %d bytes leaves plans that need little", (memoryBudget) => {
    for (const A of [poisson2d(30), convectionDiffusion(30)]) {
      const result = expectSolved(A, draw(A), solve(A, draw(A), { memoryBudget }));
      expect(result.attempts.at(-1).preconditioner).toMatch(/none|jacobi/);
    }
  });

  test("is named when it is too small, with a figure that is enough", () => {
    const A = turned(convectionDiffusion(20));
    const { converged, message, x } = solve(A, draw(A), { memoryBudget: 1e4 });
    expect(converged).toBe(false);
    expect(relativeResidual(A, draw(A), x)).toBeLessThanOrEqual(1);
    const memoryBudget = Number(/memoryBudget of about (\S+)/.exec(message)[1]);
    expectSolved(A, draw(A), solve(A, draw(A), { memoryBudget }));
  });

  test("is checked, like every option", () => {
    expect(() => solve([[1]], [1], { memoryBudget: -1 })).toThrow(/memoryBudget/);
    expect(() => solve([[1]], [1], { memoryBudjet: 1 })).toThrow(/Did you mean "memoryBudget"/);
  });
});

describe("singular systems", () => {
  const path = CsrMatrix.fromArray([
    [1, -1, 0],
    [-1, 2, -1],
    [0, -1, 1],
  ]);

  test.each([
    ["a path", () => path],
    ["a tiny path", () => scaleMatrix(path, 1e-200)],
    ["a plane grid", () => floating(poisson2d(30))],
    ["a large plane grid", () => floating(poisson2d(150))],
    ["a flow", () => floating(convectionDiffusion(25, { velocity: 5 }))],
    ["a complex grid", () => scaleMatrix(floating(poisson2d(12)), { re: 1, im: 2 })],
    ["an empty row", () => diagonalMatrix([1, 0, 2])],
    ["zero", () => diagonalMatrix([0, 0])],
  ])("%s is solved if b is in the range, and is otherwise inconsistent", (_, make) => {
    const A = make();
    const b = product(A, draw(A));
    if (b.some(Boolean)) expectSolved(A, b, solve(A, b));
    for (const given of A.field === "real" && A.rows < 1000 ? [A, productsOf(A)] : [A]) {
      const { status, message, x, relativeResidual: left } = solve(given, draw(A));
      expect(status).toBe("inconsistent");
      expect(message).toMatch(/lstsq/);
      expect(relativeResidual(A, draw(A), x)).toBeCloseTo(left, 6);
      expect(left).toBeLessThanOrEqual(1);
    }
  });

  test("a matrix that is only badly scaled is not called singular", () => {
    const A = [
      [1, 1],
      [0, 1e-20],
    ];
    expect(solve(A, [0, 1]).status).not.toBe("inconsistent");
    expect(relativeError(solve(diagonalMatrix([1, 1e-30]), [1, 1]).x, [1, 1e30])).toBeLessThan(
      1e-7,
    );
  });

  test("the regularized factorization inverts on the range", () => {
    const A = scaleMatrix(floating(convectionDiffusion(8)), { re: 3e5, im: 1e5 });
    const b = product(A, draw(A));
    const x = new Float64Array(b.length);
    regularizedInverse(A, Infinity).apply(b, x);
    expect(relativeResidual(A, b, x)).toBeLessThan(1e-10);
  });
});

test("any consistent system with random entries is solved, whatever its pattern and rank", () => {
  const field = fc.constantFrom("real", "complex");
  const size = fc.integer({ min: 1, max: 120 });
  const property = fc.property(size, fc.nat(5), field, fc.nat(), (n, perRow, kind, seed) => {
    const random = createRandom(seed);
    const indices = () => Array.from({ length: perRow * n + 1 }, () => random.integer(n));
    const [i, j] = [indices(), indices()];
    const entry = () => random.normal() * 10 ** ((seed % 3) ** (2 * random.uniform()));
    const values = Array.from({ length: (kind === "real" ? 1 : 2) * i.length }, entry);
    const A = CsrMatrix.fromTriplets(n, n, i, j, values, kind);
    const b = product(A, draw(A));
    expectSolved(A, b, solve(A, b));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
