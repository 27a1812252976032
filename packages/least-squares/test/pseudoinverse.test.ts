import { createRandom } from "@krylov/core";
import * as methods from "@krylov/least-squares";
import { CsrMatrix, scaleRows } from "@krylov/sparse";
import { conformanceCases } from "@krylov/testing";
import { describe, expect, test } from "vitest";
import {
  adjointProduct,
  diagonalInverse,
  distance,
  graded,
  norm,
  product,
  pseudoinverse,
  randomVector,
  relativeError,
  residual,
  times,
  trace,
  upTo,
  widthOf,
  withSpectrum,
} from "./support.js";

const {
  alsqr,
  cgls,
  cgne,
  columnSor,
  craig,
  glsqr,
  irlsqr,
  kaczmarz,
  lslq,
  lsqr,
  leastSquaresPlugin,
} = methods;

const VARIANTS = [
  [lsqr, { reorthogonalization: "full" }],
  [lsqr, { reorthogonalization: "partial" }],
  [lsqr, { window: 4 }],
  [lsqr, { restart: 7 }],
  [lslq, { transferToLsqr: false }],
  [cgls, { reorthogonalization: "full" }],
  [irlsqr, { restart: 8, shifts: 4 }],
  [alsqr, { restart: 8, triplets: 2, maxAugmentCycles: 2 }],
];
const ALL = [...leastSquaresPlugin.entries.map((method) => [method, {}]), ...VARIANTS].map(
  ([method, options]) => ({ method, options, title: `${method.name} ${JSON.stringify(options)}` }),
);

/** Moves the rows and columns apart, leaving some of zeros. */
function withGaps(A) {
  const rows = A.rowPointers
    .slice(1)
    .reduce((all, end, i) => all.concat(Array(end - A.rowPointers[i]).fill(i + (i >> 1) + 1)), []);
  const columns = A.columnIndices.map((j) => j + (j >> 2) + 1);
  return CsrMatrix.fromTriplets(2 * A.rows + 1, 2 * A.cols + 1, rows, columns, A.values, A.field);
}

/** Tall and wide, of full and of low rank, real and complex, with and without a solution. */
const PROBLEMS = upTo(32).map((seed) => {
  const random = createRandom(seed);
  const [rows, cols] = [1 + random.integer(30), 1 + random.integer(30)];
  const rank = Math.max(Math.min(rows, cols) - (seed & 1 ? 1 + random.integer(5) : 0), 1);
  const dense = withSpectrum(rows, cols, graded(rank, 5), seed & 2 ? "complex" : "real", seed);
  const A = seed & 8 ? withGaps(dense) : dense;
  const consistent = product(A, randomVector(widthOf(A) * A.cols, seed));
  const b = seed & 4 ? consistent : randomVector(consistent.length, seed);
  const x = pseudoinverse(A, b);
  return { seed, A, b, x, rank, hasSolution: norm(residual(A, b, x)) < 1e-12 * norm(b) };
});

describe.each(ALL)("$title", ({ method, options }) => {
  const usable = PROBLEMS.filter(({ hasSolution }) => hasSolution || !method.requires.consistent);
  const expectSolution = (A, x, exact, seed, tolerance = 1e-8) => {
    // A sweep over the columns finds the fit, but not the shortest x.
    const [got, wanted] = method === columnSor ? [product(A, x), product(A, exact)] : [x, exact];
    expect(relativeError(got, wanted), `seed ${seed}`).toBeLessThan(tolerance);
  };

  test("finds the shortest solution", () => {
    for (const { A, b, x, seed } of usable) {
      const result = method(A, b, { ...options, rtol: 1e-12 });
      expect(result.converged, `seed ${seed}: ${result.message}`).toBe(true);
      expectSolution(A, result.x, x, seed);
    }
  });

  if (!method.requires.entries)
    test("does not run away when the tolerance is out of reach", () => {
      for (const { A, b, x, seed } of usable) {
        const result = method(A, b, { ...options, rtol: 0 });
        expectSolution(A, result.x, x, seed, 1e-11);
        expect(result.status, `seed ${seed}`).toMatch(/converged|stagnation/);
      }
    });

  test("adds the shortest correction to a start", () => {
    for (const { A, b, seed } of usable.slice(0, 10)) {
      const x0 = randomVector(widthOf(A) * A.cols, 50 + seed);
      const exact = pseudoinverse(A, residual(A, b, x0)).map((entry, i) => entry + x0[i]);
      expectSolution(A, method(A, b, { ...options, x0, rtol: 1e-12 }).x, exact, seed);
    }
  });

  test("damps x itself, with a start and with a preconditioner", () => {
    if (method.definition.damping === "none")
      return expect(() => method([[1]], [1], { damp: 1 })).toThrow(/damp/);
    for (const { A, b, seed } of PROBLEMS.slice(0, 12)) {
      const size = method.definition.preconditions === "AAᴴ" ? A.rows : A.cols;
      const preconditioner = method.supports.preconditioner
        ? diagonalInverse(upTo(size), A.field)
        : undefined;
      const x0 = randomVector(widthOf(A) * A.cols, seed);
      for (const extra of [{}, { x0 }, { preconditioner }]) {
        const result = method(A, b, { ...options, ...extra, damp: 0.4, rtol: 1e-11 });
        expect(result.converged, `seed ${seed}: ${result.message}`).toBe(true);
        expect(relativeError(result.x, pseudoinverse(A, b, 0.4)), `seed ${seed}`).toBeLessThan(
          1e-8,
        );
      }
    }
  });

  test("weights the rows", () => {
    for (const { A, b, seed } of usable.slice(0, 8)) {
      const weights = upTo(A.rows).map((i) => 1 + (i % 3));
      const roots = weights.map(Math.sqrt);
      const exact = pseudoinverse(scaleRows(A, roots), times(roots, b));
      expectSolution(A, method(A, b, { ...options, weights, rtol: 1e-12 }).x, exact, seed);
    }
  });

  test("answers Aᴴb = 0 with x = 0", () => {
    for (const A of [
      [
        [1, 2],
        [0, 0],
        [3, 1],
      ],
      [
        [0, 0],
        [0, 0],
        [0, 0],
      ],
    ]) {
      const { x, converged } = method(A, [0, 5, 0], { ...options, maxIterations: 20 });
      expect([...x]).toEqual([0, 0]);
      expect(converged).toBe(!method.requires.consistent);
    }
  });
});

describe.each(VARIANTS.concat([[glsqr, { initialVector: "constant" }]]))(
  "the variant %# ",
  (method, options) => {
    test(`${method.name} conforms`, async () => {
      // With its own first vector, glsqr does not promise the shortest solution.
      const promised = ({ name }) => method !== glsqr || !/wide|singular/.test(name);
      const cases = conformanceCases(method, { options }).filter(promised);
      expect(cases.length).toBeGreaterThan(40);
      for (const { name, run } of cases)
        await expect((async () => run())(), name).resolves.toBeUndefined();
    });
  },
);

describe("a preconditioner", () => {
  const A = withSpectrum(30, 20, graded(14, 5), "complex");
  const b = product(A, randomVector(40, 3));

  test.each([cgne, craig])("keeps the shortest solution of $name", (method) => {
    const { x } = method(A, b, {
      preconditioner: diagonalInverse(upTo(30), "complex"),
      rtol: 1e-12,
    });
    expect(relativeError(x, pseudoinverse(A, b))).toBeLessThan(1e-9);
  });

  test("gives every form of LSQR the same iterates, and the solution that is shortest in its norm", () => {
    const preconditioner = diagonalInverse(upTo(20), "complex");
    const plain = trace(lsqr, A, b, { preconditioner, rtol: 1e-12 });
    const Mx = times(upTo(20), plain.x);
    expect(relativeError(pseudoinverse(A, product(A, Mx)), Mx)).toBeLessThan(1e-9);
    for (const [method, options] of [
      [cgls],
      [lslq],
      [methods.lscg],
      [irlsqr],
      [alsqr],
      ...VARIANTS.slice(0, 3),
    ]) {
      const { iterates } = trace(method, A, b, { ...options, preconditioner, maxIterations: 6 });
      iterates.forEach((x, k) => expect(relativeError(x, plain.iterates[k])).toBeLessThan(1e-12));
    }
  });

  test.each(ALL.filter(({ method }) => method.supports.preconditioner))(
    "that is not definite is named by $title",
    ({ method, options }) => {
      const size = method.definition.preconditions === "AAᴴ" ? 30 : 20;
      const preconditioner = diagonalInverse(Array(size).fill(-1), "complex");
      expect(method(A, b, { ...options, preconditioner }).status).toBe("indefinite-preconditioner");
    },
  );
});

describe.each([cgne, craig, kaczmarz])("$name on a system without a solution", (method) => {
  test("does not converge, and points to lsqr", () => {
    for (const { A, b, seed } of PROBLEMS.filter(({ hasSolution }) => !hasSolution)) {
      const { status, message, x } = method(A, b, { maxIterations: 200 });
      expect(status, `seed ${seed}`).toBe(method === kaczmarz ? "max-iterations" : "inconsistent");
      expect(message).toContain("lsqr");
      expect(x.every(Number.isFinite)).toBe(true);
    }
  });
});

test("craig gives the y for which x = x0 + Aᴴy", () => {
  const A = withSpectrum(12, 25, graded(12, 20), "complex");
  const [b, x0] = [randomVector(24, 1).map((entry) => 1e5 * entry), randomVector(50, 2)];
  const { x, details } = craig(A, b, { x0, multipliers: true, rtol: 1e-12 });
  const rebuilt = adjointProduct(A, details.y).map((entry, i) => entry + x0[i]);
  expect(distance(rebuilt, x)).toBeLessThan(1e-11 * norm(x));
});
