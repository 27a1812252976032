// Faßbender and Ikramov (2005).
import { ellipseSpectrum, hyperbolaSpectrum } from "@krylov/gallery";
import { normalSymmlq } from "@krylov/nonsymmetric";
import { generalizedLanczos } from "@krylov/processes";
import { CsrMatrix } from "@krylov/sparse";
import { describe, expect, test } from "vitest";
import {
  cosine,
  difference,
  expectTrueNorms,
  expectWithin,
  model,
  norm,
  ones,
  random,
  relativeError,
  relativeResidual,
  residual,
  steps,
  trace,
} from "./support.js";

const n = 2000;
const b = random(2 * n);

function diagonal(eigenvalue, order = n) {
  const indices = Array.from({ length: order }, (_, i) => i);
  return CsrMatrix.fromTriplets(
    order,
    order,
    indices,
    indices,
    indices.flatMap((k) => eigenvalue((k + 0.5) / order)),
    "complex",
  );
}

const exact = ({ values }) =>
  b.map((_, k) => {
    const [re, im] = [values[k & ~1], values[k | 1]];
    return (re * b[k] + (k % 2 ? -im : im) * b[k ^ 1]) / (re * re + im * im);
  });

const ellipse = (x, a, c) => [a * Math.cos(2 * Math.PI * x), c * Math.sin(2 * Math.PI * x)];

describe("the paper's examples", () => {
  test.each([
    [12, 69, 1.7],
    [7, 61, 1.6],
    [1, 61, 1.55],
  ])("the hyperbola with β = %s takes %s steps", (beta, count, condition) => {
    const A = hyperbolaSpectrum(n, { beta });
    const sizes = Array.from({ length: n }, (_, i) =>
      Math.hypot(A.values[2 * i], A.values[2 * i + 1]),
    );
    expect(Math.max(...sizes) / Math.min(...sizes)).toBeCloseTo(condition, 1);
    const x = exact(A);
    const onIteration = ({ solution, stop }) => relativeError(solution(), x) <= 1e-10 && stop();
    const { iterations, status } = normalSymmlq(A, b, { rtol: 0, onIteration });
    expect(status).toBe("stopped");
    expectWithin(iterations, count, 4);
  });

  test.each([
    [1800, 1e-8, 21, 29],
    [900, 1e-8, 73, 90],
    [100, 1e-2, 193, 201],
  ])("the ellipse with β = %s to %s", (beta, rtol, least, most) => {
    for (const [field, rhs] of [
      ["complex", b],
      ["real", ones(n)],
    ]) {
      const count = steps(
        normalSymmlq,
        { A: ellipseSpectrum(n, { beta, field }), b: rhs },
        { rtol },
      );
      expectWithin(count, (least + most) / 2, (most - least) / 2);
    }
  });

  test.each([
    [1800, 35],
    [900, 122],
  ])("restarts take the ellipse with β = %s to 1e-13", (beta, count) => {
    expectWithin(
      steps(normalSymmlq, { A: ellipseSpectrum(n, { beta }), b }, { rtol: 1e-13 }),
      count,
      0.15 * count,
    );
  });
});

describe("other spectra", () => {
  const tilted = (x) => {
    const [re, im] = ellipse(x, 2000, 900);
    return [re * Math.cos(0.7) - im * Math.sin(0.7), re * Math.sin(0.7) + im * Math.cos(0.7) + 300];
  };
  test.each([
    ["the unit circle", (x) => ellipse(x, 1, 1), 1e-8, 1],
    ["a shifted circle", (x) => [2 + ellipse(x, 1, 1)[0], ellipse(x, 1, 1)[1]], 1e-8, 54],
    ["a real interval", (x) => [1 + 9 * x, 0], 1e-8, 34],
    ["a vertical line", (x) => [1, 4 * x - 2], 1e-8, 39],
    ["a tilted ellipse", tilted, 1e-12, 155],
  ])("%s", (_, eigenvalue, rtol, count) => {
    expectWithin(
      steps(normalSymmlq, { A: diagonal(eigenvalue), b }, { rtol }),
      count,
      0.15 * count,
    );
  });

  test("a small space is exhausted", () => {
    for (let order = 1; order <= 12; order++) {
      for (const eigenvalue of [
        tilted,
        (x) => [1 + x, 0],
        (x) => [2 + ellipse(x, 1, 1)[0], ellipse(x, 1, 1)[1]],
        (x) => [1 + x, x * x],
      ]) {
        const problem = { A: diagonal(eigenvalue, order), b: random(2 * order) };
        for (const galerkinPoint of [false, true])
          expect(steps(normalSymmlq, problem, { rtol: 1e-6, galerkinPoint })).toBeLessThanOrEqual(
            order,
          );
      }
    }
  });

  test("a spectrum on no conic, or a matrix that is not normal, gives no false success", () => {
    const scattered = {
      A: diagonal((x) => [Math.sin(997 * x * x), Math.cos(613 * x)], 200),
      b: random(400),
    };
    for (const { A, b } of [scattered, model(1)]) {
      const { x, converged } = normalSymmlq(A, b, { maxIterations: 600 });
      expect(converged).toBe(relativeResidual(A, b, x) <= 1e-8);
      expect(x.every(Number.isFinite)).toBe(true);
    }
  });
});

describe("properties", () => {
  const A = ellipseSpectrum(n, { beta: 900 });

  test("the squared error falls by as much as the squared norm grows", () => {
    const x = exact(A);
    const { xs } = trace(normalSymmlq, { A, b }, 30);
    for (let j = 1; j < 30; j++) {
      const zeta = norm(difference(xs[j], xs[j - 1])) ** 2;
      expectWithin(norm(xs[j]) ** 2 - norm(xs[j - 1]) ** 2, zeta, 1e-9 * norm(x) ** 2);
      expectWithin(
        norm(difference(x, xs[j - 1])) ** 2 - norm(difference(x, xs[j])) ** 2,
        zeta,
        1e-9 * norm(x) ** 2,
      );
    }
  });

  test.each([false, true])("the residual formula holds (galerkinPoint: %s)", (galerkinPoint) => {
    expectTrueNorms({ A, b }, trace(normalSymmlq, { A, b }, 41, { galerkinPoint }), 1e-6);
  });

  test("the Galerkin residual is orthogonal to the basis", () => {
    const { xs } = trace(normalSymmlq, { A, b }, 9, { galerkinPoint: true });
    const { q } = generalizedLanczos(A, 11, { start: b });
    for (let i = 0; i < 11; i++)
      expect(cosine(q.column(i), residual(A, b, xs[8]))).toBeLessThan(1e-9);
  });

  test("without its own restarts, the drift is still caught", () => {
    expect(steps(normalSymmlq, { A, b }, { rtol: 1e-12, restartDrop: 0 })).toBeGreaterThan(110);
  });
});
