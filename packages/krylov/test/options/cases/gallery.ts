import { expect } from "vitest";
import { difference, expectApart, expectClose, norm, range } from "../support.js";

/** The entries of a problem's matrix, from its products. A complex one has interleaved columns. */
function columnsOf({ A }) {
  const width = A.field === "complex" ? 2 : 1;
  return range(A.cols, (j) => {
    const [x, y] = [new Float64Array(width * A.cols), new Float64Array(width * A.rows)];
    x[width * j] = 1;
    A.apply(x, y);
    return y;
  });
}
const entry = (problem, i, j) => columnsOf(problem)[j][i];
const entries = (problem) => columnsOf(problem).flatMap((column) => [...column]);
const diagonal = (problem) => columnsOf(problem).map((column, j) => column[j]);

/** A case in which `measure` of the problem has this value. */
const gives = (options, measure, value) => (run) =>
  expectClose([measure(run({ n: 4, ...options }))].flat(), [value].flat(), 1e-12);
const size = (cols) => ({ n: gives({}, ({ A }) => A.cols, cols) });
const [line, square, cube] = [size(4), size(16), size(64)];

const seed = (more) => (run) => {
  const [one, again, other] = [5, 5, 6].map((value) => run({ n: 4, ...more, seed: value }));
  const contents = (problem) => [...entries(problem), ...(problem.x ?? [])];
  expect(contents(again)).toEqual(contents(one));
  expectApart(contents(other), contents(one));
};

/** The skew part of the first coupling grows in proportion to the option. */
const flowSpeed = (option) => (run) => {
  const [slow, fast] = [1, 3].map((value) => run({ n: 4, [option]: value }));
  const still = run({ n: 4, [option]: 0 });
  const change = (problem) => difference(entries(problem), entries(still));
  expect(norm(change(slow))).toBeGreaterThan(0);
  expectClose(
    change(fast),
    change(slow).map((value) => 3 * value),
  );
};

/** The option, times the factor, is added to the diagonal. */
const onDiagonal = (option, factor) => (run) => {
  const [without, shifted] = [0, 2].map((value) => diagonal(run({ n: 4, [option]: value })));
  expectClose(
    difference(shifted, without),
    without.map(() => 2 * factor),
  );
};

const weighted = {
  weights(run) {
    const couplings = (problem) => new Set(entries(problem).filter((value) => value < 0)).size;
    expect(couplings(run({ n: 3 }))).toBe(1);
    expect(couplings(run({ n: 3, weights: "random" }))).toBeGreaterThan(10);
  },
  seed: seed({ weights: "random" }),
};

const noisy = {
  ...line,
  noise(run) {
    const [clean, { b }] = [run({ n: 8 }).b, run({ n: 8, noise: 0.25 })];
    expect(norm(difference(b, clean)) / norm(clean)).toBeCloseTo(0.25, 12);
  },
};

/** Every eigenvalue lies on (x/α)² + sign·(y/β)² = 1. */
function conic(sign) {
  const onCurve = (options) => (run) => {
    const { alpha, beta } = options;
    columnsOf(run({ n: 8, ...options })).forEach((column, j) =>
      expect((column[2 * j] / alpha) ** 2 + sign * (column[2 * j + 1] / beta) ** 2).toBeCloseTo(
        1,
        9,
      ),
    );
  };
  const axes = onCurve({ alpha: 3, beta: 2 });
  return {
    ...line,
    alpha: axes,
    beta: axes,
    field: (run) => expect(run({ n: 4, field: "real" }).A.field).toBe("real"),
  };
}

const point = range(25, (p) => Number(p === 12));

export const cases = {
  poisson2d: { ...square, ...weighted },
  poisson3d: { ...cube, ...weighted },
  convectionDiffusion: {
    ...square,
    dimensions: gives({ dimensions: 3 }, ({ A }) => A.rows, 64),
    velocity: flowSpeed("velocity"),
    scheme(run) {
      const positive = (options) =>
        entries(run({ n: 4, velocity: 100, ...options })).filter((value) => value > 0);
      expect(positive({ scheme: "upwind" })).toHaveLength(16);
      expect(positive({}).length).toBeGreaterThan(16);
    },
  },
  randomSparse: {
    n: gives({ perRow: 2 }, ({ A }) => A.cols, 4),
    rows: gives({ n: 9, rows: 7 }, ({ A }) => A.rows, 7),
    perRow: gives({ n: 9, perRow: 2 }, ({ A }) => A.nnz, 54),
    field: (run) => expect(run({ n: 9, field: "complex" }).A.field).toBe("complex"),
    seed: seed({ n: 9 }),
  },
  laplacian3d: cube,
  modelProblem: {
    ...square,
    dimensions: gives({ dimensions: 3 }, ({ A }) => A.rows, 64),
    sigma: onDiagonal("sigma", -1 / 25),
    weights: gives(
      { weights: [3, 1] },
      (problem) => entry(problem, 0, 1) / entry(problem, 0, 4),
      3,
    ),
  },
  ellipticProblem: {
    ...square,
    contrast(run) {
      const spread = (contrast) =>
        diagonal(run({ n: 4, contrast })).map((value, _, all) => value / all[0]);
      expectClose(
        spread(1),
        range(16, () => 1),
      );
      expect(spread(9).at(-1)).toBeGreaterThan(3);
    },
  },
  biharmonic1d: line,
  biharmonic2d: square,
  shiftedBiharmonic1d: {
    ...line,
    shift: onDiagonal("shift", -1),
    toeplitz: gives({ toeplitz: true, shift: 0 }, diagonal, [6, 6, 6, 6]),
  },
  bandedToeplitz: {
    ...line,
    diagonals: gives(
      { diagonals: [1, 2, 3] },
      (problem) => [...columnsOf(problem)[1]],
      [3, 2, 1, 0],
    ),
  },
  randomKkt: {
    ...size(6),
    constraints: gives({ constraints: 1 }, ({ A }) => A.rows, 5),
    seed: seed(),
  },
  hilbert: line,
  strakos: {
    ...line,
    smallest: gives({ smallest: 2 }, (problem) => diagonal(problem)[0], 2),
    largest: gives({ largest: 7 }, (problem) => diagonal(problem)[3], 7),
    rho: gives({ smallest: 1, largest: 4, rho: 0.5 }, diagonal, [1, 1.25, 2, 4]),
  },
  clusteredSpectrum: {
    ...size(9),
    outliers: gives(
      { outliers: [7, 8] },
      (problem) => diagonal(problem).filter((value) => value > 2),
      [7, 8],
    ),
  },
  blockConvectionDiffusion: {
    ...square,
    blocks: gives({ blocks: 2 }, ({ A }) => A.rows, 8),
    delta: flowSpeed("delta"),
    shift: onDiagonal("shift", -1),
  },
  elmanProblem: { ...square, theta: flowSpeed("theta") },
  shiftedSquaredLaplacian: line,
  ellipseSpectrum: conic(1),
  hyperbolaSpectrum: conic(-1),
  saadProblem1: { ...square, gamma: flowSpeed("gamma"), beta: onDiagonal("beta", 1 / 25) },
  saadProblem2: { ...square, gamma: flowSpeed("gamma") },
  lauchli: { ...line, mu: gives({ mu: 0.5 }, (problem) => entry(problem, 1, 0), 0.5) },
  doubleSingularValueMatrix: { n: gives({ n: 40 }, ({ A }) => A.cols, 40) },
  deriv2: noisy,
  hanke: noisy,
  shaw: noisy,
  baart: {
    ...noisy,
    offset: (run) =>
      expectClose(difference(run({ n: 4, offset: 3 }).x, run({ n: 4 }).x), [3, 3, 3, 3]),
  },
  blur: {
    ...noisy,
    ...square,
    sigma: gives({ n: 5, image: point, sigma: 2 }, ({ b }) => b[13] / b[12], Math.exp(-1 / 8)),
    band: gives({ n: 5, image: point, band: 2 }, ({ b }) => b.filter(Boolean).length, 9),
    image: gives({ n: 5, image: point }, ({ x }) => [...x], point),
    seed: seed({ n: 12 }),
  },
  stackedDiagonal: {
    ...noisy,
    power(run) {
      const lengths = columnsOf(run({ n: 4, power: 2 })).map(norm);
      expect(Math.max(...lengths) / Math.min(...lengths)).toBeCloseTo(16, 10);
    },
  },
  minimalSurface: { n: (run) => expect(run({ n: 6 }).A.rows).toBeLessThanOrEqual(36) },
  semiconductor: {
    n: (run) => expect(run({ n: 8 }).A.rows).toBeLessThanOrEqual(81),
    variant(run) {
      const [linear, noStrip] = ["I", "II"].map((variant) => run({ n: 8, variant }));
      const whole = run({ n: 8 });
      const couplings = (problem) => entries(problem).filter((value) => value < 0).length;
      // I differs from III in its reaction term alone. In II, no node is cut off by the strip.
      expectApart(diagonal(linear), diagonal(whole));
      expect(couplings(linear)).toBe(couplings(whole));
      expect(couplings(noStrip)).toBeGreaterThan(couplings(whole));
    },
  },
};
