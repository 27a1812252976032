import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "@krylov/core";
import { withSpectrum } from "@krylov/gallery";
import { irlba, laneig, lansvd, svdViaAugmented, svdViaNormal } from "@krylov/svd";
import { automaticEigen, automaticSvd } from "@krylov/svd/internal";
import { diagonal, expectRight, largestError, sequence } from "./support.js";

const runs = { seed: 3, numRuns: 25, endOnFailure: true };

/** Groups of up to five equal or nearly equal values, then a tail that may be zero. */
const problems = fc.record({
  groups: fc.array(
    fc.record({
      copies: fc.integer({ min: 1, max: 5 }),
      spread: fc.constantFrom(0, 0, 1e-14, 1e-10, 3e-8, 1e-6, 1e-3),
    }),
    { maxLength: 5 },
  ),
  tail: fc.constantFrom(0, 0.5, 0.99),
  n: fc.integer({ min: 26, max: 60 }),
  extra: fc.constantFrom(0, 1, 17),
  wide: fc.boolean(),
  k: fc.integer({ min: 1, max: 14 }),
  field: fc.constantFrom("real", "real", "complex"),
  isDiagonal: fc.boolean(),
  rtol: fc.constantFrom(1e-8, 1e-8, 1e-12, 1e-4),
  seed: fc.integer({ min: 1, max: 1e6 }),
});

function spectrumOf({ groups, tail, n, seed }) {
  const random = createRandom(seed);
  const head = groups.flatMap(({ copies, spread }) => {
    const value = 1 + 3 * random.uniform();
    return sequence(copies, (i) => value * (1 + i * spread));
  });
  return [...head, ...sequence(n - head.length, () => tail * random.uniform())].sort(
    (a, b) => b - a,
  );
}

function matrixOf(values, { n, extra, wide, field, isDiagonal, seed }) {
  if (isDiagonal) return diagonal(values, n + extra);
  return withSpectrum(values, {
    rows: wide ? n : n + extra,
    cols: wide ? n + extra : n,
    field,
    seed,
  });
}

const largest = {
  svds: (A, k, options) => automaticSvd(A, k, options),
  "svds in little memory": (A, k, options) => automaticSvd(A, k, { ...options, memoryBudget: 0 }),
  lansvd,
  "lansvd with restarts": (A, k, options) => lansvd(A, k, { ...options, restart: k + 8 }),
  irlba,
  svdViaNormal,
  svdViaAugmented,
};

test.each(Object.keys(largest))(
  "%s returns the largest values with their multiplicities",
  (name) => {
    const property = fc.property(problems, (problem) => {
      const { k, rtol, seed } = problem;
      const values = spectrumOf(problem);
      const A = matrixOf(values, problem);
      expectRight(A, largest[name](A, k, { rtol, seed }), values.slice(0, k), rtol * values[0]);
    });
    fc.assert(property, runs);
  },
);

test.each([automaticSvd, lansvd, irlba])(
  "the smallest values come with their multiplicities (%#)",
  (method) => {
    const property = fc.property(problems, (problem) => {
      const { k, rtol, seed } = problem;
      const values = spectrumOf(problem)
        .map((value) => 4.5 - value)
        .reverse();
      const A = matrixOf(values, problem);
      expectRight(
        A,
        method(A, k, { rtol, seed, which: "smallest" }),
        values.slice(-k),
        rtol * values[0],
      );
    });
    fc.assert(property, runs);
  },
);

const picks = {
  largest: (values, k) => values.slice(-k),
  smallest: (values, k) => values.slice(0, k),
  magnitude: (values, k) =>
    [...values]
      .sort((a, b) => Math.abs(b) - Math.abs(a))
      .slice(0, k)
      .sort((a, b) => a - b),
  "both-ends": (values, k) => [...values.slice(0, k >> 1), ...values.slice((k >> 1) - k)],
};

test.each(Object.keys(picks))(
  "eigenvalues for which: %s come with their multiplicities",
  (which) => {
    const property = fc.property(problems, fc.boolean(), (problem, isBounded) => {
      const { k, seed, field, isDiagonal } = problem;
      const rtol = Math.min(problem.rtol, 1e-8);
      const values = spectrumOf(problem)
        .map((value) => (Math.floor(value * 4) % 2 ? -value : value))
        .sort((a, b) => a - b);
      const A = isDiagonal
        ? diagonal(values)
        : withSpectrum(values, { hermitian: true, field, seed });
      const options = { which, rtol, seed };
      const result = isBounded
        ? laneig(A, k, { ...options, restart: k + 10 })
        : automaticEigen(A, k, options);
      expectRight(A, result, picks[which](values, k), rtol * Math.max(...values.map(Math.abs)));
    });
    fc.assert(property, runs);
  },
);

test("without vectors the values are still right", () => {
  const property = fc.property(problems, (problem) => {
    const values = spectrumOf(problem);
    const result = automaticSvd(matrixOf(values, problem), problem.k, { vectors: false });
    expect([result.converged, result.u.cols, result.v.cols]).toEqual([true, 0, 0]);
    expect(result.message).toContain("estimates");
    expect(largestError(result.values, values.slice(0, problem.k))).toBeLessThanOrEqual(
      1e-8 * values[0],
    );
  });
  fc.assert(property, runs);
});

test("a run can be continued, from a converged result or a cut one", () => {
  const property = fc.property(
    problems,
    fc.constantFrom(undefined, 9),
    (problem, maxIterations) => {
      const values = spectrumOf(problem);
      const A = matrixOf(values, problem);
      const resume = automaticSvd(A, 1 + (problem.seed % 8), { maxIterations });
      expectRight(
        A,
        automaticSvd(A, problem.k, { resume }),
        values.slice(0, problem.k),
        1e-8 * values[0],
      );
    },
  );
  fc.assert(property, runs);
});

test("a copy is found at whatever stage rounding has brought it in", () => {
  // Over these gaps the copy goes from unseen to converged by the end of the first pass.
  for (let gap = 0.002; gap < 0.5; gap *= 1.15) {
    const values = [1.3, 1.3, 1, ...sequence(400, (i) => (1 - gap) * (1 - i / 400))];
    const A = diagonal(values);
    for (const method of [automaticSvd, lansvd])
      expectRight(A, method(A, 3), [1.3, 1.3, 1], 1.3e-8);
  }
});

test("a value that barely stands out from a huge cluster is found", () => {
  const A = diagonal([1 + 1e-6, ...sequence(40_000, () => 1)]);
  expect(Math.abs(automaticSvd(A, 1).values[0] - (1 + 1e-6))).toBeLessThan(1e-8);
});
