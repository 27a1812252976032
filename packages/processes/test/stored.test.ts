import { describe, expect, test } from "vitest";
import { memoryUsage } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { bidiagonalSvd, svd, tridiagonalEigen } from "@krylov/dense/internal";
import { poisson2d, randomSparse, strakos, withSpectrum } from "@krylov/gallery";
import { golubKahan, implicitRestart, lanczos, reorthogonalize } from "@krylov/processes";
import { eigenvaluesAt } from "@krylov/processes/internal";
import { scaleMatrix } from "@krylov/sparse";
import { difference, dot, norm, ones, product } from "../../../test/support/plain.js";

const columnsOf = (X) => Array.from({ length: X.cols }, (_, j) => X.column(j));
const mix = (a, x, b = 0, y = x) => x.map((value, i) => a * value + b * y[i]);

function overlap(X) {
  const columns = columnsOf(X);
  return Math.max(
    ...columns.flatMap((x, i) => columns.slice(0, i).map((y) => Math.abs(dot(x, y)))),
  );
}

/** The largest error in a column of the two relations of a bidiagonalization. */
function relationError(A, { form, alpha, beta, coupling, u, v, steps }) {
  const [U, V] = [u, v].map(columnsOf);
  const gap = (x, adjoint, y) => norm(difference(product(A, x, { adjoint }), y));
  const isLower = form === "lower";
  const forward = V.slice(0, steps).map((x, j) =>
    gap(
      x,
      false,
      isLower ? mix(alpha[j], U[j], beta[j], U[j + 1]) : mix(alpha[j], U[j], beta[j - 1], U[j - 1]),
    ),
  );
  const backward = U.map((x, j) =>
    gap(
      x,
      true,
      isLower
        ? mix(alpha[j] ?? coupling, V[j], beta[j - 1], V[j - 1])
        : mix(alpha[j], V[j], beta[j] ?? coupling, V[j + 1]),
    ),
  );
  return Math.max(...forward, ...backward);
}

describe.each(["lower", "upper"])("golubKahan, %s", (form) => {
  test.each(["real", "complex"])("keeps its relations on a %s matrix, extended or not", (field) => {
    for (const A of [randomSparse(90, 60, { field }), randomSparse(60, 90, { field })]) {
      const options = { form, reorthogonalization: "full" };
      const process = golubKahan(A, 7, options).extend(23);
      expect(relationError(A, process)).toBeLessThan(1e-13);
      expect(Math.max(overlap(process.u), overlap(process.v))).toBeLessThan(1e-14);
      expect(process.alpha).toEqual(golubKahan(A, 30, options).alpha);
      expect(process.work.products).toBe(form === "lower" ? 61 : 60);
      expect(process.extend(1000).steps).toBe(60);
      expect(relationError(A, process)).toBeLessThan(1e-13);
    }
  });

  test.each(["neighbors", "hull", "threshold"])(
    "stays semiorthogonal with the rule %s, across extensions",
    (selection) => {
      const A = randomSparse(500, 300);
      const process = golubKahan(A, 60, { form, selection }).extend(30).extend(30);
      // The estimates are no bounds, so the level can pass δ a little, but not √eps.
      expect(Math.max(overlap(process.u), overlap(process.v))).toBeLessThan(
        Math.sqrt(Number.EPSILON),
      );
      expect(process.work.innerProducts).toBeLessThan(0.4 * 120 ** 2);
      expect(overlap(golubKahan(A, 120, { form, reorthogonalization: "none" }).v)).toBeGreaterThan(
        0.1,
      );
    },
  );

  test("goes on after a breakdown, and from a start that A annihilates", () => {
    const A = withSpectrum([2, 2, 1], { rows: 12, cols: 12 });
    const process = golubKahan(A, 8, { form });
    expect([
      ...bidiagonalSvd(process.alpha, process.beta, { lower: form === "lower" }).values.slice(0, 4),
    ]).toEqual([2, 2, 1, 0].map((value) => expect.closeTo(value, 12)));
    expect(overlap(process.v)).toBeLessThan(1e-13);
    const { alpha, beta } = golubKahan(
      [
        [1, 0],
        [0, 0],
      ],
      2,
      { form, start: [0, 1] },
    );
    expect(alpha[0]).toBe(0);
    expect(bidiagonalSvd(alpha, beta, { lower: form === "lower" }).values[0]).toBeCloseTo(1, 14);
  });
});

test("scaling by a power of two changes only the scale", () => {
  const A = randomSparse(200, 100);
  const plain = golubKahan(A, 50, { start: ones(200) });
  for (const factor of [2 ** -400, 2 ** 30]) {
    const scaled = golubKahan(scaleMatrix(A, factor), 50, { start: mix(1 / factor, ones(200)) });
    expect(scaled.work).toEqual(plain.work);
    expect(scaled.alpha[49] / factor).toBeCloseTo(plain.alpha[49], 12);
  }
});

test.each(["discs", "squared-discs", "ritz"])("the rule %s estimates ‖A‖", (normRule) => {
  const ratio = golubKahan(withSpectrum([9, 5, 4, 3, 2, 1]), 6, { normRule }).normEstimate / 9;
  expect(ratio).toBeGreaterThan(0.999);
  expect(ratio).toBeLessThan(normRule === "ritz" ? 1.001 : 2);
});

test("an implicit restart filters the start and keeps the relations", () => {
  const A = randomSparse(70, 50);
  const process = golubKahan(A, 12, { start: ones(70), reorthogonalization: "full" });
  const filter = (x, shift) => mix(1, product(A, product(A, x, { adjoint: true })), -shift, x);
  const expected = filter(filter(ones(70), 0), 3);
  expect(implicitRestart(process, [0, 3]).steps).toBe(10);
  expect(Math.abs(dot(process.u.column(0), expected)) / norm(expected)).toBeCloseTo(1, 13);
  expect(relationError(A, process)).toBeLessThan(1e-13);
  expect(relationError(A, process.extend(5))).toBeLessThan(1e-13);
  expect(overlap(process.v)).toBeLessThan(1e-14);
  expect(() => implicitRestart(golubKahan(A, 1), [0, 0])).toThrow("too many");
  expect(() => implicitRestart(golubKahan(A, 3, { form: "upper" }), [0])).toThrow("lower");
});

test("lanczos gives the coefficients of Ford's Problem 21.19", () => {
  const A = [
    [1, 5, 3, -1, 6],
    [5, 1, 7, -8, 2],
    [3, 7, 12, -1, 3],
    [-1, -8, -1, 9, 4],
    [6, 2, 3, 4, 1],
  ];
  const { alpha, beta, coupling } = lanczos(A, 3, { start: ones(5) });
  expect([...alpha, ...beta, coupling]).toEqual(
    [12.8, 2.946627, 8.814175, 7.304793, 10.014995, 4.096817].map((value) =>
      expect.closeTo(value, 5),
    ),
  );
});

test("lanczos loses orthogonality on Ford's Example 21.10 unless it reorthogonalizes", () => {
  const size = (reorthogonalization) => {
    const { v } = lanczos(strakos(30), 29, { start: ones(30), reorthogonalization });
    return svd(v, { vectors: false }).values[0];
  };
  expect(size("none")).toBeGreaterThan(1.3);
  expect(size("partial")).toBeCloseTo(1, 7);
});

test("lanczos stays semiorthogonal for a fraction of the work", () => {
  const process = lanczos(poisson2d(20, { weights: "random" }), 200);
  expect(overlap(process.v)).toBeLessThan(1.5e-8);
  expect(process.work.innerProducts).toBeLessThan(0.3 * 20_000);
});

test("bisection agrees with the QR algorithm", () => {
  const { alpha, beta } = lanczos(poisson2d(7), 40);
  const values = eigenvaluesAt({ order: 40, period: 1, diagonal: alpha, coupling: beta }, [
    ...alpha.keys(),
  ]);
  expect(norm(difference(values, tridiagonalEigen(alpha, beta).values))).toBeLessThan(1e-13);
});

test.each(["classical", "modified"])(
  "%s Gram-Schmidt repeats after cancellation",
  (gramSchmidt) => {
    const basis = DenseMatrix.fromColumns([[0.6, 0.8, 0]]);
    expect(reorthogonalize(basis, [0, 0, 2], { gramSchmidt })).toMatchObject({
      norm: 2,
      innerProducts: 1,
    });
    const { vector, innerProducts } = reorthogonalize(basis, [0.6, 0.8, 1e-9], { gramSchmidt });
    expect([innerProducts, Math.abs(dot(vector, basis.column(0))) < 1e-24]).toEqual([2, true]);
    expect(reorthogonalize(DenseMatrix.identity(2), [1, 2], { gramSchmidt }).norm).toBe(0);
  },
);

test("bad input is named, and a process holds no kernel memory", () => {
  const A = randomSparse(8, 5);
  golubKahan(A, 2);
  const before = memoryUsage().inUse;
  expect(() => golubKahan(A, -1)).toThrow("steps");
  expect(() => golubKahan(A, 2, { start: [1, 2] })).toThrow("start");
  expect(() => golubKahan(A, 2, { eta: 1e-3, delta: 1e-8 })).toThrow("eta");
  expect(() => lanczos(A, 2)).toThrow("square");
  expect(() => lanczos({ rows: 3, cols: 3, apply: (x, y) => y.fill(NaN) }, 2)).toThrow("NaN");
  golubKahan(A, 2).extend(2);
  expect(memoryUsage().inUse).toBe(before);
});
