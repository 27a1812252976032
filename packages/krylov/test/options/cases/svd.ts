import { diagonalMatrix } from "krylov";
import { expect } from "vitest";
import { expectClose, range } from "../support.js";

/** A few outliers converge early, so that the basis starts to lose its orthogonality, unevenly. */
const spectrum = range(150, (i) => (i < 4 ? 8 - i : 3 * (1 - i / 200) ** 2));
const A = diagonalMatrix(spectrum);
const small = diagonalMatrix(range(30, (i) => 1 + i));
const quick = { vectors: false, verify: false };

function resultOf(run, options) {
  const result = run(A, 6, { ...quick, ...options });
  expectClose(
    [...result.values].sort((a, b) => b - a),
    spectrum.slice(0, 6),
    1e-7,
  );
  return result;
}
/** The inner products that reorthogonalization took. */
const work = (run, options) => resultOf(run, options).details.innerProducts;

/** The methods on a stored process with partial reorthogonalization. */
const partial = (sides) => ({
  reorthogonalization(run) {
    const [none, oneSided, full] = ["none", "one-sided", "full"].map(
      (reorthogonalization) =>
        run(A, 6, { ...quick, reorthogonalization, maxIterations: 40 }).details.innerProducts,
    );
    const usual = run(A, 6, { ...quick, maxIterations: 40 }).details.innerProducts;
    expect(none).toBe(0);
    expect(usual).toBeLessThan(0.7 * full);
    expect(oneSided / full).toBeCloseTo(1 / sides, 1);
  },
  selection(run) {
    const [hull, threshold] = ["hull", "threshold"].map((selection) =>
      work(run, { selection, eta: 1e-11 }),
    );
    const neighbors = work(run, { eta: 1e-11 });
    expect(hull).not.toBe(neighbors);
    expect(threshold).not.toBe(neighbors);
    expect(threshold).not.toBe(hull);
  },
  gramSchmidt(run) {
    const vectorOf = (options) => {
      const result = run(A, 2, { reorthogonalization: "full", ...options });
      return (result.v ?? result.vectors).column(0);
    };
    // The two differ only in their rounding.
    expectClose(vectorOf({ gramSchmidt: "modified" }), vectorOf({}));
    expect(vectorOf({ gramSchmidt: "modified" })).not.toEqual(vectorOf({}));
  },
  extendedLocal(run) {
    // A step cancels heavily once the space is nearly invariant, as it soon is for a few tight clusters.
    const clusters = diagonalMatrix(range(40, (i) => 1 + (i % 3) + 1e-5 * i));
    const [plain, extended] = [{ extendedLocal: false }, {}].map((options) =>
      [clusters, A].map((B) => run(B, 6, { verify: false, ...options })),
    );
    const vectorsOf = (results) => results.map(({ v, vectors }) => (v ?? vectors).values);
    plain.forEach(({ values }, k) => expectClose(values, extended[k].values, 1e-7));
    expect(vectorsOf(plain)).not.toEqual(vectorsOf(extended));
  },
  pinnedVectors: (run) =>
    expect(work(run, { pinnedVectors: 1000 })).toBeGreaterThan(1.3 * work(run)),
  delta: (run) => expect(work(run, { delta: 0 })).toBeGreaterThan(1.3 * work(run)),
  eta: (run) => expect(work(run, { eta: 0 })).toBeGreaterThan(work(run, { eta: 1e-10 })),
  roundoffLevel: (run) =>
    expect(work(run, { roundoffLevel: 1e-10 })).toBeGreaterThan(1.2 * work(run)),
  normRule(run) {
    // The process turns to full reorthogonalization once ε₁·‖A‖ passes δ times a coupling, so the
    // largest ε₁ at which it does not is inversely proportional to its estimate of ‖A‖.
    const limit = (options) => {
      let [low, high] = [1e-3, 0.5];
      for (let round = 0; round < 9; round++) {
        const roundoffLevel = Math.sqrt(low * high);
        const { details } = run(small, 1, {
          ...quick,
          delta: 0.5,
          roundoffLevel,
          maxIterations: 4,
          ...options,
        });
        if (details.switchedToFullAt === undefined) low = roundoffLevel;
        else high = roundoffLevel;
      }
      return low;
    };
    const usual = limit({});
    expect(limit({ normRule: "ritz" })).toBeGreaterThan(usual);
    expect(limit({ normRule: "discs" })).toBeLessThan(usual);
  },
  restart: (run) => expect(resultOf(run, { restart: 20 }).details.restarts).toBeGreaterThan(0),
  memoryBudget: (run) =>
    expect(resultOf(run, { memoryBudget: 1 }).details.restarts).toBeGreaterThan(
      resultOf(run).details.restarts,
    ),
});

const irlbaAfter = (run, options) => run(A, 6, { ...quick, restart: 16, rtol: 0, ...options });

export const cases = {
  lansvd: partial(2),
  svdViaNormal: partial(1),
  svdViaAugmented: partial(1),
  laneig: {
    ...partial(1),
    mass: (run) => expectClose(run(small, 2, { mass: range(30, () => 2) }).values, [14.5, 15]),
  },
  irlba: {
    restart: (run) => expect(resultOf(run, { restart: 100 }).details.restarts).toBe(0),
    adjust(run) {
      // The more a restart keeps, the fewer steps there are to the next.
      const restarts = (adjust) => irlbaAfter(run, { adjust, maxIterations: 40 }).details.restarts;
      expect(restarts(7)).toBeGreaterThan(restarts(0));
    },
    augmentation(run) {
      const [ritz, harmonic] = ["ritz", "harmonic"].map(
        (augmentation) =>
          irlbaAfter(run, { which: "smallest", augmentation, maxIterations: 40 }).values,
      );
      expect(Math.abs(ritz[0] / harmonic[0] - 1)).toBeGreaterThan(1e-6);
    },
    reorthogonalization: (run) =>
      expect(work(run, { reorthogonalization: "full" })).toBeGreaterThan(1.5 * work(run)),
  },
};
