// A change of units changes no answer of the automatic solve.
import {
  addMatrices,
  applyDirichlet,
  cg,
  createRandom,
  CsrMatrix,
  diagonalMatrix,
  isSymmetric,
  poisson2d,
  poisson3d,
  scaleMatrix,
  solve,
} from "krylov";
import { describe, expect, test } from "vitest";
import { ones, product, relativeError } from "../../../test/support/plain.js";
import { draw, floating, mapped, plansOf, scaled, shifted, skewed, worstError } from "./systems.js";

/** Factors from 1e-12 to 1e12 for a few groups, which are ranges, interleaved or scattered. */
function groupFactors(n, random) {
  const count = 2 + random.integer(4);
  const factors = Array.from({ length: count }, () => 10 ** (24 * random.uniform() - 12));
  const groupOf = [
    (i) => Math.floor((count * i) / n),
    (i) => i % count,
    () => random.integer(count),
  ][random.integer(3)];
  return Float64Array.from({ length: n }, (_, i) => factors[groupOf(i)]);
}

const SCALINGS = {
  rows: (r) => [r, ones(r.length)],
  columns: (r) => [ones(r.length), r],
  "both alike": (r) => [r, r],
  "both apart": (r, c) => [r, c],
  "both inversely": (r) => [r, r.map((factor) => 1 / factor)],
};

describe.each([
  ["a small grid", () => poisson2d(12, { weights: "random" }), /cholesky|lu/, 8],
  ["a solid grid", () => poisson3d(20), /jacobi|incompleteCholesky|amg|ilu/, 3],
  ["a solid with a wind", () => skewed(poisson3d(20)), /jacobi|ilu/, 3],
  ["a dominant solid", () => shifted(poisson3d(20), -3), /jacobi|incompleteCholesky|ilu/, 3],
])("%s", (_, make, plans, seeds) => {
  const B = make();
  test.each(Object.keys(SCALINGS))(
    "gives each unknown in its own units, with %s scaled",
    (name) => {
      for (let seed = 1; seed <= seeds; seed++) {
        const random = createRandom(seed + 10 * name.length);
        const [rows, columns] = SCALINGS[name](
          groupFactors(B.rows, random),
          groupFactors(B.rows, random),
        );
        const y = ones(B.rows).map(() => 1 + random.uniform());
        const b = product(B, y).map((value, i) => rows[i] * value);
        // The budget keeps complete factors out of reach for the solids.
        const result = solve(scaled(rows, B, columns), b, { memoryBudget: 5e6 });
        expect(result.message).toMatch(/converged in/);
        expect(plansOf(result).at(-1)).toMatch(plans);
        expect(
          worstError(
            result.x,
            y.map((value, j) => value / columns[j]),
          ),
          `seed ${seed}`,
        ).toBeLessThan(1e-5);
      }
    },
  );
});

describe.each([
  ["a plane", 20, 2],
  ["a solid", 22, 3],
])("boundary values on %s", (_, m, dimension) => {
  const K = floating(dimension === 2 ? poisson2d(m) : poisson3d(m));
  const layer = (i) => Math.floor(i / m ** (dimension - 1));
  const isHeld = (i) => layer(i) === 0 || layer(i) === m - 1;
  const exact = ones(K.rows).map((_, i) => 1 + (2 * layer(i)) / (m - 1));
  const onBoundary = (factor) => exact.map((value, i) => (isHeld(i) ? factor * value : 0));
  const penalized = (penalty) =>
    addMatrices(K, diagonalMatrix(exact.map((_, i) => (isHeld(i) ? penalty : 0))));

  test.each([1e8, 1e16, 1e30])("held by a penalty of %d", (penalty) => {
    const { x, converged } = solve(penalized(penalty), onBoundary(penalty));
    expect(converged).toBe(true);
    expect(worstError(x, exact)).toBeLessThan(1e-5);
  });

  test.each([1e-12, 2e11])("held by rows of the identity beside coefficients of %d", (size) => {
    const A = mapped(K, (value, i, j) => (isHeld(i) ? Number(i === j) : size * value));
    const { x, message } = solve(A, onBoundary(1));
    expect(message).toMatch(size > 1 ? /converged in.*all rounding/ : /converged in/);
    expect(worstError(x, exact)).toBeLessThan(1e-5);
    if (size < 1) return;
    const strict = solve(A, onBoundary(1), { rtol: 1e-8 });
    expect(strict.status).toBe("stagnation");
    expect(strict.message).not.toMatch(/singular|lstsq/);
    expect(worstError(strict.x, exact)).toBeLessThan(1e-5);
  });

  test("make a named method warn, unless it is asked for the scaled tests", () => {
    const [A, b] = [penalized(1e12), onBoundary(1e12)];
    const plain = solve(A, b, { method: "cg", preconditioner: "jacobi" });
    expect(plain.converged).toBe(true);
    expect(worstError(plain.x, exact)).toBeGreaterThan(0.1);
    expect(plain.scaledResidual).toBeGreaterThan(1e-2);
    expect(plain.details.warning).toMatch(/criterion: "scaled"/);
    expect(plain.message).toContain(plain.details.warning);

    const careful = solve(A, b, { method: "cg", preconditioner: "jacobi", criterion: "scaled" });
    expect(careful.scaledResidual).toBeLessThanOrEqual(1e-8);
    expect(worstError(careful.x, exact)).toBeLessThan(1e-5);
    expect(careful.details).toBeUndefined();
    expect(solve(A, b, { atol: 1e20 }).iterations).toBe(0);
  });

  test("fixed by applyDirichlet keep the matrix symmetric", () => {
    const held = [...exact.keys()].filter(isHeld);
    const { A, b } = applyDirichlet(
      K,
      new Float64Array(K.rows),
      held,
      held.map((i) => exact[i]),
    );
    expect(isSymmetric(A)).toBe(true);
    expect(worstError(cg(A, b).x, exact)).toBeLessThan(1e-6);
  });
});

test("applyDirichlet takes one value for all, complex values and a missing diagonal, and checks its input", () => {
  const A = CsrMatrix.fromArray([
    [2, 1],
    [1, 0],
  ]);
  expect(Array.from(solve(...Object.values(applyDirichlet(A, [7, 0], [1, 1], 3))).x)).toEqual(
    [2, 3].map((value) => expect.closeTo(value, 12)),
  );
  // 2i·x₀ + i·(1 + 2i) = 4 gives x₀ = −½ − 3i.
  const complex = applyDirichlet(scaleMatrix(A, { re: 0, im: 1 }), [4, 0], [1], [1, 2]);
  expect(relativeError(solve(complex.A, complex.b).x, [-0.5, -3, 1, 2])).toBeLessThan(1e-14);
  expect(() => applyDirichlet(A, [1, 1], [2], [0])).toThrow(/unknowns 0 to 1/);
  expect(() => applyDirichlet(A, [1, 1], [0, 0], [1, 2])).toThrow(/two different values/);
  expect(() => applyDirichlet(A, [1, 1], [0], [1, 2])).toThrow(/values has length 2/);
});

test("scaledResidual divides each row by its largest entry", () => {
  const A = [
    [1e6, 0],
    [1, 4],
  ];
  const { scaledResidual } = solve(A, [3e6, 16], { method: "gmres", x0: [3, 3], maxIterations: 0 });
  expect(scaledResidual).toBeCloseTo(1 / 4 / 5, 14);
});

test.each([
  [40, 2],
  [26, 3],
])(
  "a region that only weak links join gets its value, on a grid of %d in %d dimensions",
  (m, dimension) => {
    // Planes are held at 1 on one side, so that the answer is 1 everywhere.
    const grid = dimension === 2 ? poisson2d(m) : poisson3d(m);
    const isInside = (i) =>
      [0, 1, 2]
        .slice(0, dimension)
        .every((axis) => Math.abs((Math.floor(i / m ** axis) % m) - m / 2) < m / 5);
    const links = floating(
      mapped(grid, (value, i, j) => (isInside(i) === isInside(j) ? value : 1e-9 * value)),
    );
    const b = ones(grid.rows).map((_, i) => Number(i < m ** (dimension - 1)));
    const { x, converged } = solve(addMatrices(links, diagonalMatrix(b)), b);
    expect(converged).toBe(true);
    expect(worstError(x, ones(grid.rows))).toBeLessThan(1e-4);
  },
);

test("a solution that decays is not taken for a change of units", () => {
  const K = shifted(poisson2d(100), -4);
  const A = addMatrices(K, diagonalMatrix(ones(K.rows).map((_, i) => (i < 100 ? 1e20 : 0))));
  const b = new Float64Array(K.rows).fill(1, 5050, 5051);
  expect(solve(A, b).iterations).toBeLessThanOrEqual(2 * solve(K, b).iterations);
});

test.each([
  ["small", () => floating(poisson2d(30))],
  ["large", () => floating(poisson3d(26))],
])("a %s singular system that is slightly inconsistent gives its usable x", (_, make) => {
  const A = make();
  const centred = (x, mean = x.reduce((sum, value) => sum + value) / x.length) =>
    x.map((value) => value - mean);
  const { x, status } = solve(
    A,
    product(A, draw(A)).map((value) => value + 1e-5),
  );
  expect(status).toBe("inconsistent");
  expect(relativeError(centred(x), centred(draw(A)))).toBeLessThan(1e-5);
});

describe("the error of an automatic solve", () => {
  test.each([
    [
      "indefinite",
      () =>
        CsrMatrix.fromArray([
          [2, 3],
          [3, 1],
        ]),
    ],
    [
      "nonsymmetric",
      () =>
        CsrMatrix.fromArray([
          [2, 1],
          [0, 3],
        ]),
    ],
    ["large and definite", () => poisson3d(20)],
    ["large and nonsymmetric", () => skewed(poisson3d(20))],
  ])("is estimated and met if A is %s", (_, make) => {
    const A = make();
    const b = product(A, draw(A));
    const reported = solve(A, b, { errorEstimate: true, rtol: 1e-5 });
    expect(reported.converged).toBe(true);
    const error = relativeError(reported.x, draw(A));
    if (reported.errorEstimate.norm === "euclidean" && error > 1e-14)
      expect(reported.errorEstimate.relative / error).toBeCloseTo(1, 1);
    const met = solve(A, b, { errorTolerance: 1e-6 });
    expect(met.converged).toBe(true);
    expect(met.errorEstimate.relative).toBeLessThanOrEqual(1e-6);
    expect(relativeError(met.x, draw(A))).toBeLessThan(
      met.errorEstimate.norm === "energy" ? 1e-5 : 1e-6,
    );
  });
});
