import { CsrMatrix, ssor } from "krylov";
import { expect } from "vitest";
import { difference, dot, expectClose, grid, b, norm, ones, product, range } from "../support.js";

const plus = (x, factor, y) => x.map((entry, i) => entry + factor * y[i]);
const times = (factor, x) => x.map((entry) => factor * entry);
const unit = (x) => times(1 / norm(x), x);

/** f = ½xᵀAx − bᵀx + weight·Σ xᵢ⁴/4 */
function quartic(weight) {
  const jacobian = (x) =>
    CsrMatrix.fromArray(
      grid.toArray().map((row, i) => row.with(i, row[i] + 3 * weight * x[i] ** 2)),
    );
  const gradientAt = (x) => product(grid, x).map((entry, i) => entry - b[i] + weight * x[i] ** 3);
  const valueAt = (x) =>
    dot(x, product(grid, x)) / 2 -
    dot(x, b) +
    (weight *
      dot(
        x,
        x.map((entry) => entry ** 3),
      )) /
      4;
  const evaluate = (x, gradient) => (gradient.set(gradientAt(x)), valueAt(x));
  return { evaluate, jacobian, gradientAt, valueAt };
}
const [bowl, f] = [quartic(0), quartic(5)];
const x0 = ones(36);

/** The points, gradients and steps of a run. */
function pathOf(run, options, problem = f, start = x0) {
  const x = [start];
  const result = run(problem, start, {
    maxIterations: 4,
    ...options,
    onIteration: ({ solution }) => void x.push(solution()),
  });
  return {
    ...result,
    x,
    g: x.map(problem.gradientAt),
    s: x.slice(1).map((next, k) => difference(next, x[k])),
  };
}

const expectDownhill = ({ g, s }, k) => expectClose(unit(s[k]), unit(times(-1, g[k])), 1e-8);

/** Nocedal and Wright, §5.2, for the gradient g after h, the direction p, and y = g − h. */
const FR = (g, h) => dot(g, g) / dot(h, h);
const PR = (g, h, p, y) => dot(g, y) / dot(h, h);
const rules = {
  fletcherReeves: FR,
  polakRibiere: PR,
  polakRibierePlus: (...v) => Math.max(PR(...v), 0),
  hestenesStiefel: (g, h, p, y) => dot(g, y) / dot(y, p),
  hybridFrPr: (...v) => Math.min(Math.max(PR(...v), -FR(...v)), FR(...v)),
  daiYuan: (g, h, p, y) => dot(g, g) / dot(y, p),
  hagerZhang: (g, h, p, y) => (dot(g, y) - (2 * dot(y, y) * dot(g, p)) / dot(y, p)) / dot(y, p),
};

const splitting = {
  preconditioner(run) {
    const weights = range(36, (i) => 1 + (i % 3));
    const preconditioner = (x) => x.map((entry, i) => entry * weights[i]);
    const { g, s } = pathOf(run, { preconditioner });
    expectClose(unit(s[0]), unit(times(-1, preconditioner(g[0]))));
  },
  preconditionerOptions(run) {
    // With one block of all the unknowns, M is the matrix itself.
    expect(
      run(bowl, x0, { preconditioner: ssor, preconditionerOptions: { blockSize: 36 } }).iterations,
    ).toBeLessThanOrEqual(2);
  },
  refresh(run) {
    const count = (options) =>
      pathOf(run, { preconditioner: ssor, maxIterations: 4, ...options }).details.refreshes;
    expect(count({ refresh: 2 })).toBe(2);
    expect(count({ refresh: "restart" })).toBeLessThan(count({}));
  },
  restart: (run) => expectDownhill(pathOf(run, { restart: 2 }, bowl), 2),
};

/** The second step of Concus, Golub and O'Leary's equations (5), with no safeguard. */
const secondStep = (options) => (run) => {
  const { x, g, s } = pathOf(run, { safeguard: "none", ...options });
  const [old, z] = [times(-1, g[0]), times(-1, g[1])];
  const Jp = product(f.jacobian(x[options.lagged ? 0 : 1]), old);
  const p = plus(z, options.betaRule === "b1" ? FR(g[1], g[0]) : -dot(z, Jp) / dot(old, Jp), old);
  expectClose(
    s[1],
    times(dot(options.stepRule === "a1" ? z : p, z) / dot(p, product(f.jacobian(x[1]), p)), p),
  );
};

/** With one block, a sweep over a quadratic f goes ω of the way. One there and back goes ω·(2 − ω). */
const sweeps = (share) => ({
  omega(run) {
    const { g } = pathOf(run, { omega: 0.5, blockSize: 36 }, bowl);
    expectClose(g[1], times(1 - share, g[0]));
  },
  blockSize: (run) => expect(run(bowl, x0, { blockSize: 36, maxIterations: 3 }).iterations).toBe(1),
});

export const cases = {
  nonlinearCg: {
    ...splitting,
    beta(run) {
      let isClamped = false;
      for (const [beta, rule] of Object.entries(rules)) {
        // A loose search leaves the rules far apart.
        const { g, s } = pathOf(run, { beta, curvature: 0.45, maxIterations: 5 }, f, times(3, x0));
        for (let k = 1, p = times(-1, g[0]); k < s.length; k++) {
          const terms = [g[k], g[k - 1], p, difference(g[k], g[k - 1])];
          isClamped ||= beta === "polakRibierePlus" && PR(...terms) < 0;
          p = plus(times(-1, g[k]), rule(...terms), p);
          if (dot(p, g[k]) >= 0) p = times(-1, g[k]);
          expectClose(unit(s[k]), unit(p), 1e-8);
        }
      }
      expect(isClamped).toBe(true);
    },
    restartThreshold(run) {
      const path = pathOf(run, { beta: "fletcherReeves", restartThreshold: 1e-12 });
      for (const k of [1, 2, 3]) expectDownhill(path, k);
    },
    sufficientDecrease(run) {
      const { x, g, s } = pathOf(
        run,
        { sufficientDecrease: 0.45, curvature: 0.9 },
        f,
        times(3, x0),
      );
      s.forEach((step, k) =>
        expect(f.valueAt(x[k + 1]) - f.valueAt(x[k])).toBeLessThanOrEqual(0.45 * dot(g[k], step)),
      );
    },
    curvature(run) {
      const { g, s } = pathOf(run, { curvature: 1e-3 });
      s.forEach((step, k) =>
        expect(Math.abs(dot(g[k + 1], step) / dot(g[k], step))).toBeLessThanOrEqual(1e-3),
      );
    },
  },
  nonlinearGcg: {
    ...splitting,
    stepRule: secondStep({ stepRule: "a1" }),
    betaRule: secondStep({ betaRule: "b1" }),
    lagged: secondStep({ lagged: true }),
    safeguard(run) {
      const searches = (options) =>
        pathOf(run, { maxIterations: 8, ...options }).details?.searches ?? 0;
      expect(searches({ safeguard: "none" })).toBe(0);
      expect(searches({ safeguard: "exact" })).toBe(8);
      expect(searches({ safeguard: "curvature", curvatureBound: 1e9 })).toBe(8);
      // A step past the minimum along the line fails by its slope, though it has lowered f.
      expect(searches({ safeguard: "slope" })).toBeGreaterThan(searches({}));
    },
    curvatureBound(run) {
      const searches = (curvatureBound) =>
        pathOf(run, { safeguard: "curvature", curvatureBound }).details.searches;
      expect([searches(1e-9), searches(1e9)]).toEqual([1, 4]);
    },
  },
  blockSorNewton: sweeps(0.5),
  blockSsorNewton: sweeps(0.75),
  newtonBlockSsor: sweeps(0.75),
};
