// The automatic choices on planted spectra: each value is right relative to itself, or is not converged.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "@krylov/core";
import { withSpectrum } from "@krylov/gallery";
import { CsrMatrix } from "@krylov/sparse";
import { automaticEigen, automaticSvd } from "@krylov/svd/internal";
import { dot, product } from "../../../test/support/plain.js";
import { congruent, eigenvalues, mixing, singularValues, transposed } from "./reference.js";
import { columnsOf, sequence } from "./support.js";

const runs = { seed: 11, numRuns: 30, endOnFailure: true };
const seeds = fc.integer({ min: 1, max: 1e6 });
const sizes = fc.integer({ min: 8, max: 40 });
const counts = fc.integer({ min: 1, max: 7 });

/** Each value is within its bound of the exact one, and within 1e-6 of itself or `floor`. */
function expectEach(result, exact, floor = 0) {
  expect(result.converged, result.message).toBe(true);
  exact.forEach((value, j) => {
    const error = Math.abs(result.values[j] - value);
    expect(error).toBeLessThanOrEqual(result.errorBounds[j] + 1e-13 * Math.abs(value) + floor / 10);
    expect(result.errorBounds[j]).toBeLessThanOrEqual(1.001e-6 * Math.abs(value) + floor);
  });
}

/** Values of either sign, with zeros and copies. */
function planted(n, seed, least) {
  const random = createRandom(seed);
  const values = [];
  while (values.length < n) {
    const value = random.uniform() < 0.05 ? 0 : least + 10 * random.uniform() ** 2;
    values.push(...sequence(random.uniform() < 0.3 ? 1 + random.integer(4) : 1, () => value));
  }
  return values.slice(0, n).sort((a, b) => a - b);
}

const nearest = (values, shift, k) =>
  [...values]
    .sort((a, b) => Math.abs(a - shift) - Math.abs(b - shift))
    .slice(0, k)
    .sort((a, b) => a - b);

const pencils = fc.record({
  n: sizes,
  k: counts,
  seed: seeds,
  least: fc.constantFrom(0, 0, -3, 500),
  want: fc.constantFrom("smallest", "smallest", "largest", "between", "on a value"),
  mass: fc.constantFrom("none", "lumped", "consistent"),
  unit: fc.constantFrom(1, 1e-9, 1e150),
  grading: fc.constantFrom(0, 6),
});

test("pencils give their planted values, with M-orthonormal vectors", () => {
  const property = fc.property(pencils, ({ n, k, seed, least, want, mass, unit, grading }) => {
    const random = createRandom(seed + 1);
    const values = planted(n, seed, least);
    const units = sequence(n, () => (mass === "none" ? 1 : 10 ** (grading * random.uniform())));
    const X = mixing(n, seed).map((row) => row.map((entry, j) => entry * units[j]));
    const plain = withSpectrum(values, { hermitian: true, seed }).toArray();
    const K =
      mass === "consistent"
        ? congruent(X, values)
        : plain.map((row, i) => row.map((entry, j) => entry * (units[i] * units[j])));
    const M = CsrMatrix.fromArray(
      (mass === "consistent"
        ? congruent(
            X,
            values.map(() => 1),
          )
        : units.map((u, i) => units.map((_, j) => (i === j ? u * u : 0)))
      ).map((row) => row.map((entry) => entry * (mass === "none" ? 1 : unit))),
    );
    const scale = mass === "none" ? 1 : unit;
    const shift = values[seed % n] + (want === "between" ? 0.01 * random.uniform() : 0);
    const exact = { smallest: values.slice(0, k), largest: values.slice(-k) }[want];
    const result = automaticEigen(K, k, {
      ...(exact ? { which: want } : { shift: shift / scale }),
      mass: { lumped: M.values, consistent: M }[mass],
    });
    const floor = (1e-12 * (10 + Math.abs(least))) / scale;
    expectEach(
      result,
      (exact ?? nearest(values, shift, k)).map((value) => value / scale),
      floor,
    );
    const vectors = columnsOf(result.vectors);
    vectors.forEach((x, i) =>
      vectors.forEach((y, j) => expect(dot(x, product(M, y))).toBeCloseTo(Number(i === j), 11)),
    );
  });
  fc.assert(property, { ...runs, numRuns: 2 * runs.numRuns });
});

test("both ends of a graded definite matrix are right", () => {
  const choices = fc.constantFrom("smallest", "largest", "both-ends", "magnitude");
  const property = fc.property(
    sizes,
    counts,
    seeds,
    fc.constantFrom(4, 10, 15),
    choices,
    (n, k, seed, digits, which) => {
      const random = createRandom(seed);
      const few = seed % 2 === 0;
      const units = sequence(n, () =>
        few && random.uniform() < 0.9 ? 1 : 10 ** (digits * random.uniform()),
      );
      const A = congruent(
        mixing(n, seed).map((row) => row.map((entry, j) => entry * units[j])),
        units.map(() => 1),
      );
      const all = eigenvalues(A);
      const low = { smallest: k, "both-ends": k >> 1 }[which] ?? 0;
      expectEach(automaticEigen(A, k, { which }), [
        ...all.slice(0, low),
        ...all.slice(n - k + low),
      ]);
    },
  );
  fc.assert(property, runs);
});

test("the zeros of a Laplacian are counted, isolated nodes included", () => {
  const property = fc.property(
    fc.integer({ min: 20, max: 50 }),
    counts,
    seeds,
    fc.boolean(),
    (n, k, seed, isNormalized) => {
      const random = createRandom(seed);
      const L = sequence(n, () => sequence(n, () => 0));
      for (let edge = 0; edge < n * (0.7 + (seed % 3)); edge++) {
        const [i, j, weight] = [random.integer(n), random.integer(n), 0.1 + random.uniform()];
        if (i === j) continue;
        for (const [p, q] of [
          [i, j],
          [j, i],
        ])
          [L[p][p], L[p][q]] = [L[p][p] + weight, L[p][q] - weight];
      }
      const A = L.map((row, i) =>
        row.map((entry, j) => entry && entry / (isNormalized ? Math.sqrt(L[i][i] * L[j][j]) : 1)),
      );
      expectEach(automaticEigen(A, k, { which: "smallest" }), eigenvalues(A).slice(0, k), 1e-13);
    },
  );
  fc.assert(property, runs);
});

const tables = fc.record({
  n: sizes,
  k: counts,
  seed: seeds,
  extra: fc.constantFrom(0, 0, 25),
  isWide: fc.boolean(),
  which: fc.constantFrom("largest", "smallest"),
  digits: fc.constantFrom(0, 5, 12, 20),
});

test("singular values beside dominant columns are right", () => {
  const property = fc.property(tables, ({ n, k, seed, extra, isWide, which, digits }) => {
    const random = createRandom(seed);
    const columns = sequence(n, (j) => {
      const unit = j < 1 + (seed % 3) ? 10 ** (digits / (j + 1)) : 1;
      return sequence(n + extra, () => unit * (random.uniform() - 0.5));
    });
    const all = singularValues(columns);
    const result = automaticSvd(isWide ? columns : transposed(columns), k, { which });
    expectEach(result, which === "largest" ? all.slice(0, k) : all.slice(-k), 1e-12);
  });
  fc.assert(property, runs);
});

test("singular values beyond the rank of a sparse matrix pass as zeros", () => {
  const property = fc.property(tables, ({ n, k, seed, extra, isWide, which }) => {
    const random = createRandom(seed);
    const density = (which === "largest" ? 0.15 : 1.5) / n;
    const columns = sequence(n, () =>
      sequence(n + extra, () => (random.uniform() < density ? 1 + random.integer(3) : 0)),
    );
    const all = singularValues(columns);
    const result = automaticSvd(isWide ? columns : transposed(columns), k, { which });
    expectEach(result, which === "largest" ? all.slice(0, k) : all.slice(-k), 1e-13);
  });
  fc.assert(property, runs);
});
