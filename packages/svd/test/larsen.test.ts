// The figures, properties and traps of Larsen (1998).
import { describe, expect, test } from "vitest";
import { helioStandIn, withSpectrum } from "@krylov/gallery";
import { golubKahan, lanczos } from "@krylov/processes";
import { scaleMatrix } from "@krylov/sparse";
import {
  filterSpuriousValues,
  irlba,
  laneig,
  lansvd,
  maxInnerProduct,
  refineBounds,
  ritzErrorBounds,
  svdViaAugmented,
  svdViaNormal,
} from "@krylov/svd";
import { kanielSaadBound, svdRoundingBound } from "@krylov/svd/bounds";
import { hasMatrices, loadMatrix, matrixIndex } from "../../../test/support/matrices.js";
import { ones } from "../../../test/support/plain.js";
import {
  diagonal,
  expectRight,
  largestError,
  largestRelativeError,
  sequence,
  trueResiduals,
} from "./support.js";

const EPS = Number.EPSILON;
const topTen = (name) => matrixIndex.find((matrix) => matrix.name === name).largestSingularValues;

/** The Ritz values after the first `steps` steps of a lower bidiagonalization. */
function ritzAfter(process, steps) {
  const [alpha, beta] = [process.alpha.subarray(0, steps), process.beta.subarray(0, steps)];
  return ritzErrorBounds({ ...process, steps, alpha, beta, coupling: process.alpha[steps] });
}

const firstStep = (process, holds, from = 11) =>
  sequence(process.steps - from, (i) => i + from).find((steps) => holds(ritzAfter(process, steps)));

describe.skipIf(!hasMatrices)("Tables 6 and 7", () => {
  // The name, σ₁, σ₁₀, the steps for ten values, the last refined and plain stop seen, the share of work.
  test.each([
    ["illc1850", 2.123342642739714, 1.87476436910471, 61, 64, 78, 0.1],
    ["abb313", 8.624571506285145, 6.198118832238062, 40, 46, 56, 0.13],
    ["west0479", 318951.7598051425, 4244.119958839099, 17, 18, 21, 0.44],
    ["rbs480a", 857.482872013056, 712.450713136385, 75, 78, 93, 0.09],
    ["qh1484", 1.256792690959426e16, 1.256603988609461e16, 28, 29, 29, 0.49],
    ["mhd4800a", 362870.117002091, 22232.2649127403, 25, 27, 33, 0.33],
  ])("%s", async (name, first, tenth, steps, refinedStop, plainStop, share) => {
    const A = await loadMatrix(name);
    const exact = topTen(name);
    for (const method of [lansvd, svdViaAugmented, svdViaNormal]) {
      const { values } = method(A, 10, { rtol: 16 * EPS });
      expect(largestRelativeError([values[0], values[9]], [first, tenth])).toBeLessThanOrEqual(
        1e-13,
      );
      expect(largestRelativeError(values, exact)).toBeLessThanOrEqual(1e-13);
    }

    const process = golubKahan(A, plainStop + 8);
    const accurate = firstStep(
      process,
      ({ values }) => largestRelativeError(values, exact) < 50 * EPS,
    );
    expect(Math.abs(accurate - steps)).toBeLessThanOrEqual(6);
    const passes = (values, bounds) => exact.every((_, i) => bounds[i] <= 16 * EPS * values[i]);
    // On qh1484 the refined test also passes at step 16 for most starts, before the copies of its
    // double values have appeared. Only verify guards against that, so the count begins later.
    const refined = firstStep(
      process,
      (ritz) => passes(ritz.values, refineBounds(ritz).bounds),
      steps - 6,
    );
    const plain = firstStep(process, ({ values, residuals }) => passes(values, residuals));
    expect(Math.abs(refined - refinedStop)).toBeLessThanOrEqual(6);
    expect(Math.abs(plain - plainStop)).toBeLessThanOrEqual(6);
    expect(largestRelativeError(ritzAfter(process, refined).values, exact)).toBeLessThanOrEqual(
      1e-13,
    );

    const [work, fullWork] = ["partial", "full"].map((reorthogonalization) => {
      const options = { rtol: 16 * EPS, vectors: false, verify: false, reorthogonalization };
      return lansvd(A, 10, options).details.innerProducts;
    });
    expect(work / fullWork).toBeLessThanOrEqual(2 * share);
    const partial = golubKahan(A, refined);
    expect(Math.max(...maxInnerProduct(partial.u), ...maxInnerProduct(partial.v))).toBeLessThan(
      Math.sqrt(EPS / refined),
    );
  });

  test("the augmented matrix takes twice the steps and more reorthogonalization", async () => {
    const A = await loadMatrix("illc1850");
    const [direct, augmented] = [lansvd, svdViaAugmented].map((method) =>
      method(A, 10, { verify: false }),
    );
    expect(augmented.iterations / direct.iterations).toBeCloseTo(2, 0);
    expect(augmented.details.innerProducts).toBeGreaterThan(1.5 * direct.details.innerProducts);
  });

  test("refined bounds stop earlier, at any scale", async () => {
    const A = await loadMatrix("illc1850");
    const options = { rtol: 1e-14, verify: false };
    const refined = lansvd(A, 10, { ...options, vectors: false });
    expect(refined.iterations).toBeLessThan(lansvd(A, 10, options).iterations - 5);
    const { values } = lansvd(scaleMatrix(A, 1e8), 10, { ...options, vectors: false });
    expect(
      largestRelativeError(
        values.map((value) => value / 1e8),
        topTen("illc1850"),
      ),
    ).toBeLessThan(1e-13);
    for (const factor of [2 ** -40, 2 ** 300])
      expect(lansvd(scaleMatrix(A, factor), 10).iterations).toBe(lansvd(A, 10).iterations);
  });

  test("ξ is the true residual, and Ritz values rise towards the true ones", async () => {
    const A = await loadMatrix("illc1850");
    let earlier = new Float64Array(10);
    for (const maxIterations of [15, 30, 45]) {
      const cut = lansvd(A, 10, { maxIterations });
      const estimates = lansvd(A, 10, { maxIterations, vectors: false }).residuals;
      expect(cut.status).toBe("max-iterations");
      expect(largestError(estimates, trueResiduals(A, cut))).toBeLessThan(1e-10);
      cut.values.forEach((value, i) => {
        expect(value).toBeGreaterThanOrEqual(earlier[i] - 1e-14);
        expect(value).toBeLessThanOrEqual(topTen("illc1850")[i] + 1e-14);
      });
      earlier = cut.values;
    }
  });
});

describe("the stand-in for HELIO212", () => {
  const A = helioStandIn();
  const exact = Array.from(A.values);

  test("partial reorthogonalization takes few inner products", () => {
    expect(golubKahan(A, 20).work.innerProducts).toBeLessThanOrEqual(150);
    expect(golubKahan(A, 40).work.innerProducts).toBeLessThanOrEqual(700);
  });

  test("ten values take at most 32 steps", () => {
    expect(
      firstStep(
        golubKahan(A, 40),
        ({ values }) => largestRelativeError(values, exact.slice(0, 10)) < 50 * EPS,
      ),
    ).toBeLessThanOrEqual(32);
  });

  test("all 100 values come to high relative accuracy, after a switch to full", () => {
    const process = golubKahan(A, 100);
    expect(process.switchedToFullAt).toBeGreaterThan(20);
    expect(largestRelativeError(ritzErrorBounds(process).values, exact)).toBeLessThanOrEqual(1e-13);
  });

  test("pinned vectors save reorthogonalizations", () => {
    const count = (pinnedVectors) => golubKahan(A, 50, { pinnedVectors }).work.reorthogonalizations;
    expect(count(3)).toBeLessThan(count(0));
  });

  test("as a full matrix, bidiagonalization keeps what AᴴA loses", () => {
    const dense = withSpectrum(exact, { rows: 212 });
    expect(largestError(lansvd(dense, 100).values, exact)).toBeLessThanOrEqual(1e-14);
    const squared = svdViaNormal(dense, 100, { vectors: false, rtol: 1e-12 });
    expect(largestError(squared.values, exact)).toBeGreaterThan(1e-11);
    expect(squared.converged).toBe(false);
  });

  test("the ghost filter recovers the values from a run without reorthogonalization", () => {
    for (const form of ["lower", "upper"]) {
      const process = golubKahan(A, 60, { reorthogonalization: "none", form });
      expect(ritzErrorBounds(process).values[3]).toBeCloseTo(exact[0], 10);
      expect(largestError(filterSpuriousValues(process), exact.slice(0, 10))).toBeLessThanOrEqual(
        1e-12,
      );
    }
    const process = lanczos(diagonal(exact), 80, { reorthogonalization: "none" });
    expect(
      largestError(filterSpuriousValues(process).reverse(), exact.slice(0, 10)),
    ).toBeLessThanOrEqual(1e-12);
  });
});

describe("traps", () => {
  const tail = sequence(200, (i) => 3 * 0.97 ** i);

  test.each([lansvd, irlba, laneig])(
    "copies are missed without verify, and found with it (%#)",
    (method) => {
      const A = diagonal([10, 10, 10, 5, ...tail]);
      expect(
        Array.from(method(A, 3, { verify: false }).values).sort((a, b) => a - b)[0],
      ).toBeLessThan(6);
      expectRight(A, method(A, 3), [10, 10, 10], 1e-7);
    },
  );

  test("a breakdown is no convergence, even without verify", () => {
    const A = diagonal([3, 3, 2, 1, ...sequence(40, () => 0)]);
    expectRight(A, lansvd(A, 2, { verify: false }), [3, 3], 1e-13);
    expectRight(A, lansvd(A, 6), [3, 3, 2, 1, 0, 0], 1e-13);
  });

  test.each([
    { selection: "hull" },
    { selection: "threshold", normRule: "discs" },
    { gramSchmidt: "modified", normRule: "ritz" },
    { extendedLocal: false, pinnedVectors: 2 },
    { reorthogonalization: "one-sided" },
    { reorthogonalization: "none" },
    { delta: 0 },
  ])("lansvd is right with %o", (options) => {
    const A = diagonal([10, 5, ...tail], 230);
    expectRight(A, lansvd(A, 5, options), [10, 5, ...tail.slice(0, 3)], 1e-7);
  });
});

describe("a priori bounds", () => {
  test("Kaniel and Saad's holds, and tends to zero", () => {
    const values = [12, 10, 9, ...sequence(97, (i) => 7 - i / 16)];
    const tangents = sequence(3, () => Math.sqrt(99));
    for (const steps of [8, 12, 16]) {
      const ritz = ritzErrorBounds(
        lanczos(diagonal(values), steps, { start: ones(100) }),
      ).values.reverse();
      const bounds = kanielSaadBound(values, ritz, tangents);
      bounds.forEach((bound, i) => expect(values[i] - ritz[i]).toBeLessThanOrEqual(bound + 1e-14));
      expect(bounds[0]).toBeLessThan(1e4 * 0.2 ** steps);
    }
  });

  test("rounding grows with σ₁/σ directly, and with its square through AᴴA", () => {
    expect([...svdRoundingBound([1, 0.25, 0], { cols: 4, steps: 3 })]).toEqual([
      3 * EPS,
      12 * EPS,
      Infinity,
    ]);
    expect([...svdRoundingBound([1, 0.25], { route: "normal", rows: 10 })]).toEqual([
      5 * EPS,
      80 * EPS,
    ]);
    expect(() => svdRoundingBound([1, 2])).toThrow("descend");
  });

  test("a cluster pools its bounds and shares its gap", () => {
    const { bounds, sines } = refineBounds({ values: [2, 2, 1], residuals: [3e-4, 4e-4, 0.5] });
    expect(largestRelativeError(bounds, [5e-7, 5e-7])).toBeLessThan(1e-12);
    expect(sines[0]).toBeCloseTo(1e-3, 12);
  });
});
