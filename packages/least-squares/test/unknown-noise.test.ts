import { addNoise, baart, blur, deriv2, hanke } from "@krylov/gallery";
import { cgls, hybridGcv } from "@krylov/least-squares";
import { CsrMatrix } from "@krylov/sparse";
import { expect, test } from "vitest";
import {
  diagonalInverse,
  expectWithin,
  graded,
  median,
  product,
  pseudoinverse,
  randomVector,
  relativeError,
  trace,
  upTo,
  withSpectrum,
} from "./support.js";

const n = 24;
const pixels = Array.from({ length: n * n }, (_, p) => [
  (p % n) - (n - 1) / 2,
  Math.floor(p / n) - (n - 1) / 2,
]);
const discs = Float64Array.from(
  pixels,
  ([x, y]) => (Math.hypot(x, y) < 9) + (Math.hypot(x - 3, y + 2) < 3),
);
const hill = Float64Array.from(pixels, ([x, y]) => Math.exp(-((x - 2) ** 2 + 2 * y * y) / 20));

/** Parallel rays from this many angles. Each pixel is shared between its two nearest rays. */
function tomography(angles, x) {
  const rays = 38;
  const [i, j, v] = [[], [], []];
  for (let a = 0; a < angles; a++)
    pixels.forEach(([across, up], p) => {
      const angle = (a * Math.PI) / angles;
      const at = across * Math.cos(angle) + up * Math.sin(angle) + rays / 2 - 0.5;
      const ray = Math.floor(at);
      i.push(a * rays + ray, a * rays + ray + 1);
      j.push(p, p);
      v.push(1 - (at - ray), at - ray);
    });
  const A = CsrMatrix.fromTriplets(angles * rays, n * n, i, j, v);
  return { A, b: product(A, x), x };
}

const bestError = (A, b, x) =>
  Math.min(...trace(cgls, A, b, { maxIterations: 100 }).iterates.map((y) => relativeError(y, x)));

test.each([
  ["a blur", () => blur(n, { sigma: 2, image: discs }), 0.01],
  ["a wide blur", () => blur(n, { sigma: 4, band: 13, image: discs }), 0.001],
  ["a blurred smooth image", () => blur(n, { sigma: 1, image: hill }), 0.05],
  ["tomography", () => tomography(30, discs), 0.02],
  ["tomography with few angles", () => tomography(10, discs), 0.05],
])(
  "hybridGcv finds the noise in %s, and does as well as the best step of cgls",
  (_, make, level) => {
    const { A, b: exact, x } = make();
    const { b, noiseNorm } = addNoise(exact, level);
    const result = hybridGcv(A, b);
    expect(result.converged).toBe(true);
    expect(result.message).toContain("regularized");
    expect(relativeError(result.x, x)).toBeLessThan(1.25 * bestError(A, b, x));
    expectWithin(result.details.noiseNorm, noiseNorm, 0.2);
    expect(result.residualNorm).toBeLessThanOrEqual(result.details.noiseNorm);
  },
);

test.each([baart, deriv2, hanke].map((make) => [make.name, make(64)]))(
  "no draw of the noise leaves %s unregularized",
  (_, { A, b: exact, x }) => {
    const draws = upTo(40).map((seed) => addNoise(exact, 1e-3, seed).b);
    const errors = draws.map((b) => relativeError(hybridGcv(A, b).x, x));
    expect(Math.max(...errors)).toBeLessThan(0.3);
    expect(median(errors)).toBeLessThan(
      1.5 * median(draws.slice(0, 9).map((b) => bestError(A, b, x))),
    );
  },
);

test("the choice depends neither on units, nor on a preconditioner that only scales", () => {
  const { A, b: exact } = deriv2(50);
  const { b } = addNoise(exact, 1e-3);
  const { x, details } = hybridGcv(A, b);
  for (const scale of [1e-200, 1e200]) {
    const scaled = hybridGcv(
      A,
      b.map((entry) => scale * entry),
    );
    expect(
      relativeError(
        scaled.x.map((entry) => entry / scale),
        x,
      ),
    ).toBeLessThan(1e-6);
    expectWithin(scaled.details.noiseNorm, scale * details.noiseNorm, 1e-6);
  }
  const preconditioner = diagonalInverse(Array(50).fill(7));
  expect(relativeError(hybridGcv(A, b, { preconditioner }).x, x)).toBeLessThan(1e-6);
});

test("it finds complex noise, and fits exact data in full", () => {
  const A = withSpectrum(120, 40, graded(40, 1e5), "complex");
  const x = product(A, randomVector(240, 1), { adjoint: true });
  const { b, noiseNorm } = addNoise(product(A, x), 0.01);
  const result = hybridGcv(A, b);
  expectWithin(result.details.noiseNorm, noiseNorm, 0.1);
  expect(relativeError(result.x, x)).toBeLessThan(0.1);
  expect(relativeError(pseudoinverse(A, b), x)).toBeGreaterThan(10);
  expect(relativeError(hybridGcv(A, product(A, x), { rtol: 1e-13 }).x, x)).toBeLessThan(1e-6);
});

test("too small a space is reported, and the paper's options refuse the other rule", () => {
  const { A, b } = blur(n, { image: discs });
  const result = hybridGcv(A, addNoise(b, 1e-3).b, { maxDimension: 10 });
  expect(result).toMatchObject({ status: "stopped", iterations: 10 });
  expect(result.message).toContain("did not settle");
  expect(() => hybridGcv(A, b, { rule: "trace", margin: 2 })).toThrow(/margin needs the rule/);
});
