import { createRandom, minimize } from "krylov";
import { expect, test } from "vitest";

const list = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const worst = (x, exact) => Math.max(...exact.map((entry, j) => Math.abs(x[j] / entry - 1)));

const links = {
  poisson: { mean: Math.exp, integral: Math.exp },
  logistic: {
    mean: (z) => 1 / (1 + Math.exp(-z)),
    integral: (z) => Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z))),
  },
};

/** A regression whose responses are exactly their means, so that `truth` is the minimum. */
function regression(X, truth, { mean, integral }) {
  const y = X.map((row) => mean(dot(row, truth)));
  return (beta, gradient) =>
    X.reduce((sum, row, i) => {
      const z = dot(row, beta);
      row.forEach((entry, j) => (gradient[j] += (mean(z) - y[i]) * entry));
      return sum + integral(z) - y[i] * z;
    }, 0);
}

test("a steep start does not end the run, unless the caller's rtol says so", () => {
  const { uniform, normal } = createRandom(1);
  const X = list(100, () => [1, 18 + 60 * uniform(), normal()]);
  const f = regression(X, [0.5, 0.03, 0.3], links.poisson);
  for (const start of [0.5, 2, 4]) {
    const { x, converged } = minimize(f, [start, start, start]);
    expect(converged).toBe(true);
    expect(worst(x, [0.5, 0.03, 0.3])).toBeLessThan(1e-4);
  }
  // From f = 1e200 the run ends far off, on a plane.
  expect(minimize(f, [6, 6, 6]).converged).toBe(false);
  const options = { rtol: 1e-8 };
  expect(minimize(f, [0.5, 0.5, 0.5], options).x).toEqual(
    minimize(f, [0.5, 0.5, 0.5], { method: "nonlinearCg" }).x,
  );
});

test.each(Object.keys(links))("%s regression is right in any units", (link) => {
  for (let seed = 0; seed < 12; seed++) {
    const { uniform, normal } = createRandom(seed);
    const units = list(2 + seed, () => 10 ** (24 * uniform() - 12));
    const X = list(60, () => units.map((unit) => unit * (1 + normal())));
    const truth = units.map((unit, j) => ((-1) ** j * (0.1 + 0.3 * uniform())) / unit);
    const { x, message } = minimize(regression(X, truth, links[link]), new Float64Array(2 + seed));
    expect(message).toMatch(/ converged/);
    expect(worst(x, truth)).toBeLessThan(1e-5);
  }
});

test("groups of unknowns in a long chain are right in any units", () => {
  const n = 3000;
  const units = list(n, (j) => [1e-9, 1, 1e7][Math.floor((3 * j) / n)]);
  const truth = units.map((unit, j) => (2 + Math.sin(j)) / unit);
  const chain = (x, gradient) => {
    const e = x.map((entry, j) => (entry - truth[j]) * units[j]);
    e.forEach((entry, j) => {
      gradient[j] = (3 * entry - (e[j - 1] ?? 0) - (e[j + 1] ?? 0)) * units[j];
    });
    return e.reduce((sum, entry, j) => sum + (entry * gradient[j]) / units[j] / 2, 0);
  };
  const { x, converged } = minimize(chain, new Float64Array(n));
  expect(converged).toBe(true);
  expect(worst(x, truth)).toBeLessThan(1e-5);
});

test("minima at zero, flat ones, unused unknowns and single precision still converge", () => {
  const cases = [
    ([x, y], g) => (g.set([2 * x + y, 6 * y + x]), x * x + 3 * y * y + x * y),
    ([x, y], g) => (g.set([4 * x ** 3, 2 * y]), x ** 4 + y * y),
    ([x], g) => ((g[0] = Math.sinh(x)), Math.cosh(x)),
    ([x, y], g) => (g.set([2 * x, 20 * y].map(Math.fround)), Math.fround(1 + x * x + 10 * y * y)),
  ];
  for (const f of cases) {
    const { x, converged, evaluations } = minimize(f, [3, 1]);
    expect(converged).toBe(true);
    expect(Math.abs(x[0])).toBeLessThan(1e-3);
    expect(evaluations).toBeLessThan(500);
  }
});
