// Paige and Saunders (1973), §9. The paper gives no right-hand sides, and ran with eps = 8⁻¹², so the
// figures are those of an independent computation in double precision.
import { biharmonic1d, clusteredSpectrum, laplacian3d, shiftedBiharmonic1d } from "@krylov/gallery";
import { CsrMatrix } from "@krylov/sparse";
import { lanczosCg, minres, minresQlp, symmlq } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import {
  absolute,
  cosine,
  denseSolve,
  difference,
  dot,
  eigen,
  expectBetween,
  expectNear,
  expectSameIterates,
  iterates,
  norm,
  normal,
  ones,
  product,
  relativeError,
  residual,
  residualNorm,
  withEigenvalues,
} from "./support.js";

const A = shiftedBiharmonic1d(50);
const b = ones(50);
const historyOf = (method, options = {}) =>
  method(A, b, { ...absolute(1e-8), history: true, ...options }).history;

describe("the shifted biharmonic matrix", () => {
  test("symmlq ends at the CG point within 33 steps", () => {
    const rhs = product(A, ones(50));
    const { x, iterations, details, history } = symmlq(A, rhs, {
      ...absolute(1e-8),
      history: true,
    });
    expect(iterations).toBeLessThanOrEqual(33);
    expect(details.point).toBe("cg");
    expect(residualNorm(A, rhs, x)).toBeLessThanOrEqual(1e-8);
    expectNear(history.at(-1), residualNorm(A, rhs, x), 0.05);
    expectBetween(details.normEstimate / (16 - Math.sqrt(3)), 0.9, 1.5);
  });

  test.each([
    [5, 1.81016, 380.651, 0.634197],
    [10, 2.0976, 5.171, 0.454556],
    [20, 0.486975, 0.48959, 0.26859],
  ])("the three residuals at step %i", (k, lq, cg, least) => {
    expectNear(historyOf(symmlq, { point: "lq" })[k], lq, 1e-5);
    expectNear(historyOf(symmlq, { point: "cg" })[k], cg, 1e-5);
    expectNear(historyOf(minres, { point: "cg" })[k], cg, 1e-5);
    expectNear(historyOf(symmlq)[k], Math.min(lq, cg), 1e-5);
    expectNear(historyOf(minres)[k], least, 1e-5);
  });

  test("the steps to 1e-8", () => {
    expectBetween(historyOf(symmlq).length - 1, 25, 26);
    expectBetween(historyOf(minres).length - 1, 25, 26);
    expectBetween(historyOf(symmlq, { point: "lq" }).length - 1, 27, 28);
  });

  test.each([
    ["minres", minres, {}],
    ["the LQ point", symmlq, { point: "lq" }],
    ["the CG point", symmlq, { point: "cg" }],
  ])("the estimates of %s are the true norms", (_, method, options) => {
    const history = historyOf(method, options);
    iterates(method, A, b, 20, options).forEach((x, k) =>
      expectNear(history[k + 1], residualNorm(A, b, x), 1e-9),
    );
  });

  test("the MINRES residual never rises, and is |c| times that of CG", () => {
    const [least, cg] = [historyOf(minres), historyOf(symmlq, { point: "cg" })];
    for (let k = 1; k <= 20; k++) {
      const s = least[k] / least[k - 1];
      expect(s).toBeLessThanOrEqual(1);
      expectNear(least[k], Math.sqrt(1 - s * s) * cg[k], 1e-8);
    }
  });

  test("the LQ point is the projection of the solution on A times the Krylov space", () => {
    const exact = denseSolve(A, b);
    const lq = iterates(symmlq, A, b, 13, { point: "lq" }).slice(1);
    const cg = iterates(symmlq, A, b, 12, { point: "cg" });
    let power = b;
    for (let k = 0; k < 12; k++) {
      power = product(A, power);
      expect(Math.abs(cosine(difference(exact, lq[k]), power))).toBeLessThan(1e-10);
      expect(Math.abs(cosine(difference(exact, lq[k]), lq[k]))).toBeLessThan(1e-10);
      if (k === 0) continue;
      expect(relativeError(lq[k], exact)).toBeLessThan(relativeError(lq[k - 1], exact));
      expect(norm(lq[k])).toBeGreaterThan(norm(lq[k - 1]));
      expect(norm(lq[k - 1])).toBeLessThanOrEqual(norm(cg[k]));
    }
  });

  test("a shift near an eigenvalue gives its eigenvector", () => {
    const square = biharmonic1d(50);
    const { values, vectors } = eigen(square);
    const { x } = symmlq(square, b, {
      shift: values[20] + 1e-8,
      point: "lq",
      rtol: 0,
      maxIterations: 40,
    });
    expect(1 - Math.abs(cosine(x, vectors.column(20)))).toBeLessThan(1e-13);
  });
});

test("the 15×16×17 Laplacian: without the transfer, SYMMLQ lags", () => {
  const L = laplacian3d([15, 16, 17]);
  const rhs = ones(L.rows);
  expectBetween(symmlq(L, rhs).iterations, 53, 55);
  expectBetween(minres(L, rhs).iterations, 52, 54);
  expectBetween(symmlq(L, rhs, { point: "lq" }).iterations, 63, 65);
  expectSameIterates(
    iterates(lanczosCg, L, rhs, 10),
    iterates(symmlq, L, rhs, 10, { point: "cg" }),
    1e-14,
  );
});

describe("traps", () => {
  test("the CG point is missing at every odd step of [0 B; Bᵀ 0]", () => {
    const K = CsrMatrix.fromArray([
      [0, 0, 2, 1],
      [0, 0, 0, 3],
      [2, 0, 0, 0],
      [1, 3, 0, 0],
    ]);
    const rhs = [1, 1, 0, 0];
    const { x, history } = symmlq(K, rhs, { point: "cg", history: true });
    expect(history.every(Number.isFinite)).toBe(true);
    expect(relativeError(x, denseSolve(K, rhs))).toBeLessThan(1e-14);
    expect(lanczosCg(K, rhs).status).toBe("breakdown");
  });

  test("MINRES reaches a least-squares solution, but not the shortest", () => {
    const D = clusteredSpectrum([1, 2, -1, 0]);
    const { x, status, iterations } = minres(D, ones(4));
    expect([status, iterations]).toEqual(["inconsistent", 3]);
    expect(relativeError(x, [1, 0.5, -1, 0.5])).toBeLessThan(1e-14);
    expect(relativeError(minresQlp(D, ones(4)).x, [1, 0.5, -1, 0])).toBeLessThan(1e-14);
  });

  test("MINRES returns the iterate from before it blows up", () => {
    const D = clusteredSpectrum([0, -1, { from: 1, to: 2, count: 48 }]);
    const all = iterates(minres, D, b, 20);
    expect(norm(product(D, residual(D, b, all[13])))).toBeLessThan(1e-7);
    expect(norm(all[19])).toBeGreaterThan(1e6);
    const { x, status } = minres(D, b);
    expect(status).toBe("inconsistent");
    expectBetween(norm(x), 8, 10);
    expect(norm(product(D, residual(D, b, x)))).toBeLessThan(1e-7);
  });

  test("an estimate far below the true residual is not taken for convergence", () => {
    const values = Array.from({ length: 50 }, (_, i) =>
      i < 2 ? (i + 1) * 1e-10 : (-1) ** i * (1 + i / 50),
    );
    const [B, rhs] = [withEigenvalues(values), normal(50)];
    for (const method of [minres, minresQlp, symmlq]) {
      const { x, status, history } = method(B, rhs, { rtol: 1e-12, history: true });
      expect(Math.min(...history)).toBeLessThan(1e-11);
      expect(status).toBe("stagnation");
      expect(residualNorm(B, rhs, x)).toBeLessThan(1e-5 * Math.sqrt(dot(rhs, rhs)));
    }
  });
});
