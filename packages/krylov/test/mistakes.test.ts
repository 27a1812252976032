// Ordinary mistakes must end in an error or a message that names them.
import * as krylov from "krylov";
import { expect, test } from "vitest";
import { ones, product, relativeResidual } from "../../../test/support/plain.js";

const { cg, createSolver, CsrMatrix, eigsh, lstsq, minimize, solve, svds } = krylov;
const S = [
  [4, -1, 0],
  [-1, 4, -1],
  [0, -1, 4],
];
const c = [2, 4, 10];

function tridiagonal(n, below, diagonal, above) {
  const entry = (i, j) => (i === j ? diagonal(i) : i === j + 1 ? below : j === i + 1 ? above : 0);
  const indices = [...Array(n).keys()];
  return CsrMatrix.fromArray(indices.map((i) => indices.map((j) => entry(i, j))));
}
const n = 100;
const skewed = tridiagonal(n, -3, () => 2, 1);
const definite = tridiagonal(n, -1, () => 2, -1);
const productsOf = (A) => ({ rows: n, cols: n, apply: (x) => product(A, x) });
const wrongAdjoint = { ...productsOf(skewed), applyAdjoint: productsOf(skewed).apply };
const b = Array.from({ length: n }, (_, i) => Math.sin(i * i + 1));

test.each([
  ["writes nothing", () => solve((x) => void product(definite, x), b), /must write it into y/],
  ["is affine", () => solve((x) => x.map((entry) => entry + 1), c), /linear only to/],
  [
    "rounds to single precision",
    () => cg((x) => Float32Array.from(product(definite, x.map(Math.fround))), b, { rtol: 1e-12 }),
    /linear only to a relative \de-[78]/,
  ],
  ["is not symmetric, for cg", () => cg(productsOf(skewed), b), /A is not symmetric/],
  ["is not symmetric, for eigsh", () => eigsh(productsOf(skewed), 2), /A is not symmetric/],
  ["has a wrong adjoint, for lstsq", () => lstsq(wrongAdjoint, b), /checkAdjoint/],
  ["has a wrong adjoint, for svds", () => svds(wrongAdjoint, 2), /checkAdjoint/],
  [
    "is a one-sided preconditioner for cg",
    () => cg(definite, b, { preconditioner: krylov.sor(definite) }),
    /preconditioner is not symmetric/,
  ],
])("the message names an operator that %s", (_, run, cause) => {
  const { converged, message } = run();
  expect(converged).toBe(false);
  expect(message).toMatch(cause);
});

test("a sound operator is not blamed for a failure", () => {
  const { status, message } = cg(productsOf(definite), b, { rtol: 1e-20 });
  expect(status).toBe("stagnation");
  expect(message).not.toMatch(/likely cause/);
});

test("minimize does not take a gradient that was never written for a minimum", () => {
  const { converged, message } = minimize((x) => (x[0] - 1) ** 2 + x[1] ** 2, [3, 0]);
  expect(converged).toBe(false);
  expect(message).toMatch(/checkGradient/);
  const half = (x, gradient) => ((gradient[0] = 2 * x[0]), x[0] ** 2 + (x[1] - 1) ** 2);
  expect(minimize(half, [0, 3]).converged).toBe(false);
  const bowl = (x, gradient) => ((gradient[0] = 2 * x[0]), x[0] ** 2);
  expect(minimize(bowl, [0]).converged).toBe(true);
  expect(minimize(() => 5, [1]).converged).toBe(true);
});

test("equations may return g(x), as an operator may", () => {
  const { x, converged } = krylov.nonlinearGcg((x) => [2 * x[0] - 1], [3]);
  expect(converged).toBe(true);
  expect(x[0]).toBeCloseTo(0.5, 7);
});

test("an asynchronous solve is of the A and b that it was called with", async () => {
  const build = () =>
    krylov.addMatrices(krylov.poisson2d(40), krylov.diagonalMatrix(ones(1600)), -0.05);
  const [A, rhs] = [build(), ones(1600)];
  const pending = krylov.solveAsync(A, rhs);
  A.values.forEach((value, k) => (A.values[k] = 2 * value));
  rhs.fill(7);
  const { x, attempts } = await pending;
  expect(attempts.length).toBeGreaterThan(1);
  expect(relativeResidual(build(), ones(1600), x)).toBeLessThanOrEqual(1e-8);
});

test("an iterate that has diverged is not returned at the limit of steps", () => {
  const { status, x } = krylov.stationary(S, c, { maxIterations: 15 });
  expect(status).toBe("max-iterations");
  expect(relativeResidual(CsrMatrix.fromArray(S), c, x)).toBeLessThanOrEqual(1);
});

function withSolver(options, use) {
  const solver = createSolver(S, options);
  try {
    return use(solver);
  } finally {
    solver.dispose();
  }
}

test.each([
  [() => solve(S, c, { restart: 50 }), /Name a method that has it/],
  [() => svds(S, 1, { restart: 20 }), /Name a method that has it/],
  [() => eigsh(S, 1, { metod: "laneig" }), /Did you mean "method"/],
  [() => minimize(() => 0, [1], { lagged: true }), /method: "nonlinearGcg"/],
  [() => minimize(async () => 0, [1]), /synchronous/],
  [() => solve(S, c, { damp: 1 }), /belongs to lstsq/],
  [() => lstsq(S, c, { shift: 1 }), /belongs to solve/],
  [() => solve(S, c, { metod: "cg" }), /Did you mean "method"/],
  [() => solve(S, c, { preconditioner: null }), /"none"/],
  [() => solve(S, c, { signal: new AbortController() }), /AbortSignal/],
  [() => solve(Promise.resolve(S), c), /await/],
  [() => solve(S, Promise.resolve(c)), /await/],
  [() => lstsq({ ...productsOf(skewed), applyAdjoint: true }, b), /must be a function/],
  [() => withSolver({}, (solver) => solver.solve(c, 1e-6)), /must be an object/],
  [() => withSolver({}, (solver) => solver.solveMany(c)), /list of vectors/],
  [() => krylov.mcgls(S, 2), /list of vectors/],
  [() => krylov.createRegistry(krylov.symmetricPlugin), /array of plugins/],
  [() => CsrMatrix.from(), /rows/],
  [() => krylov.DenseMatrix.from(null), /rows/],
])("%s throws a KrylovError with the way out", (call, advice) => {
  expect(call).toThrow(krylov.KrylovError);
  expect(call).toThrow(advice);
});

test("every option that only lstsq has makes createSolver fit", () => {
  const result = withSolver({ noiseNorm: 1e-3 }, (solver) => solver.solve(c));
  expect(result.method).toBe("lsqr");
});

test("a preconditioner that is given by name approximates the damped problem", () => {
  const { converged, iterations } = lstsq(definite, ones(n), {
    preconditioner: "icholNormal",
    damp: 0.5,
  });
  expect(converged).toBe(true);
  expect(iterations).toBeLessThanOrEqual(2);
});
