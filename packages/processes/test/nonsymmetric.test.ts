import { createRandom, memoryUsage } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { svd } from "@krylov/dense/internal";
import {
  blockConvectionDiffusion,
  ellipseSpectrum,
  hyperbolaSpectrum,
  poisson2d,
} from "@krylov/gallery";
import {
  arnoldi,
  generalizedLanczos,
  lanczos,
  lanczosBiorthogonalization,
  orthogonalTridiagonalization,
} from "@krylov/processes";
import { describe, expect, test } from "vitest";
import { difference, norm, ones } from "../../../test/support/plain.js";

const fields = ["real", "complex"];
const width = (field) => (field === "complex" ? 2 : 1);
const random = (length, seed = 1) => new Float64Array(length).map(createRandom(seed).normal);
const gaussian = (rows, cols, field, seed) =>
  DenseMatrix.from({ rows, cols, field, values: random(width(field) * rows * cols, seed) });
const leading = ({ rows, field, values }, cols) =>
  DenseMatrix.from({ rows, cols, field, values: values.slice(0, width(field) * rows * cols) });
const gap = (A, B) => norm(difference(A.values, B.values));
const loss = (W, V = W) =>
  gap(W.adjoint().multiply(V), DenseMatrix.identity(V.cols, V.cols, V.field));
const entries = (T, offset, count) =>
  Array.from({ length: count }, (_, j) => T.get(j + Math.max(offset, 0), j + Math.max(-offset, 0)));

describe("arnoldi", () => {
  test("Ford's Problem 21.18", () => {
    const A = [
      [1, 3, -1, 7, 2],
      [5, -8, 25, 3, 12],
      [0, -1, 0, 3, 7],
      [8, -3, 23, 6, 9],
      [56, 13, 8, -9, 1],
    ];
    const { h } = arnoldi(A, 3, { start: ones(5) });
    const expected = [34, -26.705858, -0.724369, 22.018174, 6.036587, 7.542342];
    [...entries(h, 0, 3), ...entries(h, 1, 3)].forEach((value, i) =>
      expect(value).toBeCloseTo(expected[i], 5),
    );
  });

  test.each(fields)("A·V = V·H in every variant (%s)", (field) => {
    const A = gaussian(40, 40, field);
    for (const options of [
      {},
      { window: 3 },
      { basis: "semiconjugate" },
      { basis: "semiconjugate", window: 3 },
    ]) {
      const { v, h, steps, status } = arnoldi(A, 12, options);
      expect([steps, status]).toEqual([12, "complete"]);
      expect(gap(A.multiply(leading(v, 12)), v.multiply(h))).toBeLessThan(1e-13 * norm(h.values));
    }
    expect(loss(arnoldi(A, 39).v)).toBeLessThan(1e-13);
    expect(loss(arnoldi(A, 39, { reorthogonalization: "partial" }).v)).toBeLessThan(1e-7);
  });

  test("is Lanczos's process on a symmetric matrix", () => {
    const [A, start] = [poisson2d(8), random(64)];
    const { alpha, beta } = lanczos(A, 10, { start });
    const { h } = arnoldi(A, 10, { start });
    expect(
      norm(difference([...alpha, ...beta], [...entries(h, 0, 10), ...entries(h, 1, 9)])),
    ).toBeLessThan(1e-12);
  });

  test("stops on an invariant space, at any scale", () => {
    for (const s of [1e-200, 1, 1e200]) {
      const { steps, status, h } = arnoldi(
        [
          [s, 0, 0],
          [0, 3 * s, 0],
          [0, 0, 3 * s],
        ],
        9,
        { start: [s, s, 0] },
      );
      expect([steps, status, h.get(2, 1)]).toEqual([2, "invariant", 0]);
      expect(h.get(0, 0) / s).toBeCloseTo(2, 14);
    }
    expect(arnoldi(gaussian(6, 6, "real"), 9).steps).toBe(6);
  });
});

describe("orthogonalTridiagonalization", () => {
  test.each(fields)("PᴴAQ is tridiagonal for any shape (%s)", (field) => {
    for (const [rows, cols] of [
      [30, 30],
      [40, 25],
      [25, 40],
    ]) {
      const A = gaussian(rows, cols, field);
      const { p, q, t } = orthogonalTridiagonalization(A, 8);
      expect(gap(A.multiply(q), p.multiply(t))).toBeLessThan(1e-12);
      expect(Math.max(loss(p), loss(q))).toBeLessThan(1e-12);
    }
  });

  test("T₁₀₀ has the largest singular value of the model problem", () => {
    const { t } = orthogonalTridiagonalization(blockConvectionDiffusion(20, { delta: 1 }), 100);
    expect(svd(t).values[0]).toBeCloseTo(7.96049952, 7);
  });

  test("q₁ = V·Uᵀp₁ makes T symmetric", () => {
    const A = gaussian(30, 30, "real");
    const { u, v } = svd(A);
    const start = gaussian(30, 1, "real", 2);
    const rightStart = v.multiply(u.adjoint().multiply(start)).values;
    const { t } = orthogonalTridiagonalization(A, 8, { start: start.values, rightStart });
    expect(norm(difference(entries(t, 1, 7), entries(t, -1, 7)))).toBeLessThan(1e-10);
  });

  test("q₁ = Aᴴp₁ makes it bidiagonal", () => {
    const A = gaussian(30, 30, "real");
    const start = gaussian(30, 1, "real", 2);
    const { p, q, t } = orthogonalTridiagonalization(A, 6, {
      start: start.values,
      rightStart: A.adjoint().multiply(start).values,
    });
    expect(entries(t, -1, 5)).toEqual([0, 0, 0, 0, 0]);
    expect(gap(A.multiply(q), p.multiply(t)) + loss(p) + loss(q)).toBeLessThan(1e-12);
  });
});

describe("lanczosBiorthogonalization", () => {
  test.each(fields)("A·V = V·T and WᴴV = I (%s)", (field) => {
    const A = gaussian(40, 40, field);
    const { v, w, t } = lanczosBiorthogonalization(A, 8, { shadow: random(40 * width(field), 4) });
    expect(gap(A.multiply(leading(v, 8)), v.multiply(t))).toBeLessThan(1e-13 * norm(t.values));
    expect(loss(w, leading(v, 8))).toBeLessThan(1e-8);
  });

  test("reports a breakdown", () => {
    const A = [
      [2, 0, 1],
      [1, 3, 0],
      [0, 1, 4],
    ];
    expect(lanczosBiorthogonalization(A, 3, { start: [1, 0, 0] })).toMatchObject({
      steps: 1,
      status: "breakdown",
    });
  });
});

describe("generalizedLanczos", () => {
  test.each([
    ["hyperbola", hyperbolaSpectrum(100), 12],
    ["real hyperbola", hyperbolaSpectrum(100, { field: "real" }), 12],
    ["circle", ellipseSpectrum(100, { alpha: 3, beta: 3 }), 12],
    ["line", ellipseSpectrum(100, { beta: 0 }), 11],
  ])("short recurrences give an orthonormal basis on a %s", (_, sparse, vectors) => {
    const { q, t } = generalizedLanczos(sparse, 10);
    const A = DenseMatrix.fromCsr(sparse);
    expect(q.cols).toBe(vectors);
    expect(loss(q)).toBeLessThan(1e-11);
    expect(gap(A.adjoint().multiply(leading(q, 10)), q.multiply(t.adjoint()))).toBeLessThan(
      1e-12 * norm(t.values),
    );
  });

  test("loses orthogonality on an ellipse", () => {
    const losses = [8, 18, 28].map((steps) =>
      loss(generalizedLanczos(ellipseSpectrum(400), steps).q),
    );
    expect(losses[0]).toBeLessThan(1e-10);
    expect(losses[1]).toBeGreaterThan(1e3 * losses[0]);
    expect(losses[2]).toBeGreaterThan(1e-4);
  });
});

test.each(
  [arnoldi, orthogonalTridiagonalization, lanczosBiorthogonalization, generalizedLanczos].map(
    (f) => [f.name, f],
  ),
)("%s checks its input and leaks nothing", (_, process) => {
  const A = poisson2d(2);
  expect(process(A, 0).steps).toBe(0);
  const before = memoryUsage().inUse;
  const spoil = (_x, y) => y.fill(NaN);
  expect(() => process(A, 1.5)).toThrow(/steps must be/);
  expect(() => process(A, 2, { start: [0, 0, 0, 0] })).toThrow(/start must not be zero/);
  expect(() => process(A, 2, { start: [1] })).toThrow(/start has length 1/);
  expect(() => process(A, 2, { strat: [1] })).toThrow(/Did you mean "start"/);
  expect(() => process({ rows: 4, cols: 4, apply: spoil, applyAdjoint: spoil }, 2)).toThrow(/NaN/);
  expect(memoryUsage().inUse).toBe(before);
});
