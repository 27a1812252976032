// Ford, Numerical Linear Algebra with Applications, chapter 21. Its tolerances are absolute.
import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";
import {
  bandedToeplitz,
  biharmonic1d,
  biharmonic2d,
  modelProblem,
  poisson2d,
  strakos,
} from "@krylov/gallery";
import { incompleteCholesky, jacobi, ssor } from "@krylov/preconditioners";
import { lanczos } from "@krylov/processes";
import { CsrMatrix } from "@krylov/sparse";
import { cg, minres, restartedMinres, steepestDescent } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import { hasMatrices, loadMatrix } from "../../../test/support/matrices.js";
import {
  absolute,
  cosine,
  denseSolve,
  difference,
  expectBetween,
  expectNear,
  expectSameIterates,
  iterates,
  normal,
  ones,
  product,
  relativeResidual,
  residual,
  uneven,
} from "./support.js";

const largest = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const onGrid = (n, f) =>
  new Float64Array(n * n).map((_, p) =>
    f(((p % n) + 1) / (n + 1), (Math.floor(p / n) + 1) / (n + 1)),
  );

/** The step at which the residual of the recurrence first passes, which is what the book counts. */
function countSteps(A, b, atol, preconditioner) {
  const onIteration = ({ residualNorm, stop }) => residualNorm <= atol && stop();
  return cg(A, b, { ...absolute(atol), preconditioner, onIteration }).iterations;
}

test("Example 21.3: steepest descent takes 21 steps, and may converge on the last one allowed", () => {
  const run = (limit) =>
    steepestDescent(
      [
        [5, 1],
        [1, 4],
      ],
      [46.463, 17.499],
      { ...absolute(1e-12), x0: [5, 5], maxIterations: limit },
    );
  const { iterations } = run(100);
  expectBetween(iterations, 20, 22);
  expect(run(iterations).converged).toBe(true);
});

test("Example 21.4: the iterates of CG", () => {
  const book = [
    [0.1443, 0.2887, 0.433],
    [0.0316, 0.3702, 0.4401],
    [0.0374, 0.3832, 0.4299],
  ];
  iterates(
    cg,
    [
      [5, 1, 1],
      [1, 4, 1],
      [1, 1, 6],
    ],
    [1, 2, 3],
    3,
  ).forEach((x, k) => expect(largest(difference(x, book[k]))).toBeLessThanOrEqual(5e-5));
});

test("Example 21.7: the plate's condition number, and CG with SSOR", () => {
  const A = biharmonic2d(100);
  const b = ones(A.rows);
  const { x, iterations, converged } = cg(A, b, { ...absolute(1e-6), preconditioner: ssor(A) });
  expect(converged).toBe(true);
  expectNear(iterations, 1159, 0.01);
  // The middle column of the inverse is positive, so its 1-norm is the largest entry of x. ‖A‖₁ = 64.
  expectNear(64 * largest(x), 8.4311e6, 1e-4);
});

test("Example 21.7: incomplete Cholesky fails unless it drops little", () => {
  const A = biharmonic2d(100);
  const factor = (dropTolerance) =>
    incompleteCholesky(A, {
      dropTolerance,
      diagonalShift: 0,
      ordering: "natural",
      equilibrate: false,
    });
  for (const dropTolerance of [undefined, 1e-2, 1e-3])
    expect(() => factor(dropTolerance)).toThrow(/not positive/);
  expectBetween(countSteps(A, ones(A.rows), 1e-6, factor(1e-4)), 56, 62);
});

test("Example 21.10: Lanczos vectors lose their orthogonality", () => {
  const basisNorm = (reorthogonalization) => {
    const { v } = lanczos(strakos(30), 30, { start: ones(30), reorthogonalization });
    return svd(DenseMatrix.fromColumns(Array.from({ length: 30 }, (_, j) => v.column(j))))
      .values[0];
  };
  expect(basisNorm("none")).toBeGreaterThan(1.3);
  expectNear(basisNorm("full"), 1, 1e-10);
});

test("Problem 21.19: the numbers of the Lanczos process", () => {
  const A = [
    [1, 5, 3, -1, 6],
    [5, 1, 7, -8, 2],
    [3, 7, 12, -1, 3],
    [-1, -8, -1, 9, 4],
    [6, 2, 3, 4, 1],
  ];
  const { alpha, beta } = lanczos(A, 4, { start: ones(5) });
  expect(largest(difference([12.8, 2.946627, 8.814175], alpha))).toBeLessThan(1e-6);
  expect(largest(difference([7.304793, 10.014995, 4.096817], beta))).toBeLessThan(1e-6);
});

test("Problem 21.26: the condition number of a pentadiagonal M-matrix", () => {
  const A = bandedToeplitz(10000, [-1, -1, 4, -1, -1]);
  const { x } = cg(A, ones(10000), { rtol: 1e-7, preconditioner: incompleteCholesky(A) });
  expectNear(8 * largest(x), 2.0006e7, 1e-4);
});

test("Problem 21.31b: the five-point matrix", () => {
  const A = poisson2d(74);
  const b = onGrid(74, (x, y) => (x * y) / 75 ** 2);
  for (const [preconditioner, steps] of [
    [undefined, 227],
    [incompleteCholesky(A), 69],
    [ssor(A), 82],
    [ssor(A, { omega: 1.8 }), 33],
  ])
    expectNear(countSteps(A, b, 1e-10, preconditioner), steps, 0.03);
});

test.skipIf(!hasMatrices)("Problem 21.17: 1138_bus", async () => {
  const A = await loadMatrix("1138_bus");
  for (const [preconditioner, steps] of [
    [undefined, 3486],
    [incompleteCholesky(A), 183],
    [ssor(A), 582],
  ])
    expectNear(countSteps(A, ones(1138), 1e-10, preconditioner), steps, 0.15);
});

test.each([
  [16, 7.6474e-2],
  [32, 1.9528e-2],
  [64, 4.9186e-3],
])("§21.12: the error of the plate, 1/h = %i", (mesh, error) => {
  const g = (t) => t ** 6 - 2 * t ** 5 + t ** 4;
  const second = (t) => 30 * t ** 4 - 40 * t ** 3 + 12 * t ** 2;
  const fourth = (t) => 360 * t ** 2 - 240 * t + 24;
  const f = onGrid(
    mesh - 1,
    (x, y) =>
      (2350 * (fourth(x) * g(y) + 2 * second(x) * second(y) + g(x) * fourth(y))) / mesh ** 4,
  );
  const { x } = cg(biharmonic2d(mesh - 1), f, { rtol: 1e-9 });
  expectNear(
    largest(
      difference(
        x,
        onGrid(mesh - 1, (s, t) => 2350 * g(s) * g(t)),
      ),
    ),
    error,
    1e-4,
  );
});

test("Problem 21.28: the error of the beam", () => {
  const points = new Float64Array(99).map((_, i) => (i + 1) / 100);
  const x = denseSolve(
    biharmonic1d(99),
    points.map((t) => t / 1e8),
  );
  expectNear(
    largest(
      difference(
        x,
        points.map((t) => t ** 5 / 120 - t ** 3 / 36 + (7 * t) / 360),
      ),
    ),
    5.346e-7,
    1e-3,
  );
});

describe("properties", () => {
  const A = poisson2d(8);
  const b = normal(64);

  test("consecutive residuals of steepest descent are orthogonal", () => {
    const residuals = [b, ...iterates(steepestDescent, A, b, 10).map((x) => residual(A, b, x))];
    for (let k = 1; k <= 10; k++)
      expect(Math.abs(cosine(residuals[k], residuals[k - 1]))).toBeLessThan(1e-13);
  });

  test("Jacobi changes nothing if the diagonal is constant", () => {
    expectSameIterates(
      iterates(cg, A, b, 10, { preconditioner: jacobi(A) }),
      iterates(cg, A, b, 10),
    );
  });

  test.each([undefined, uneven])(
    "each cycle of restarted MINRES is MINRES from the last one's end",
    (preconditioner) => {
      const B = modelProblem(8, { sigma: 60 });
      const first = iterates(minres, B, b, 6, { preconditioner });
      const second = iterates(minres, B, b, 6, { preconditioner, x0: first[5] });
      expectSameIterates(iterates(restartedMinres, B, b, 12, { preconditioner, restart: 6 }), [
        ...first,
        ...second,
      ]);
    },
  );

  test("restarted MINRES caps its cycle at n, and reports a cycle that gains nothing", () => {
    const swap = CsrMatrix.fromArray([
      [0, 1],
      [1, 0],
    ]);
    expect(
      relativeResidual(swap, [1, 0], restartedMinres(swap, [1, 0], { restart: Infinity }).x),
    ).toBe(0);
    expect(restartedMinres(swap, product(swap, [1, 0]), { restart: 1 }).status).toBe("stagnation");
  });
});
