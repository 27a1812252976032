// eigs on matrices with planted eigenvalues, which are X·B·X⁻¹ for a block diagonal B.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { eigs } from "@krylov/svd";
import { norm, product } from "../../../test/support/plain.js";
import { sequence } from "./support.js";

const runs = { seed: 5, numRuns: 30, endOnFailure: true };

const pairsOf = (z) => sequence(z.length / 2, (j) => [z[2 * j], z[2 * j + 1]]);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Mixes B by elementary similarities, which have exact inverses. Entries are [re, im]. */
function mixed(B, random, field) {
  const n = B.length;
  for (let round = 0; round < 3 * n; round++) {
    const [i, j, c] = [random.integer(n), random.integer(n), 0.8 * (random.uniform() - 0.5)];
    if (i === j) continue;
    B[i] = B[i].map((entry, l) => entry.map((part, p) => part + c * B[j][l][p]));
    for (const row of B) row[j] = row[j].map((part, p) => part - c * row[i][p]);
  }
  const at = sequence(n * n, (k) => [Math.floor(k / n), k % n]);
  const values = at.flatMap(([i, j]) => B[i][j].slice(0, field === "real" ? 1 : 2));
  return CsrMatrix.fromTriplets(
    n,
    n,
    at.map(([i]) => i),
    at.map(([, j]) => j),
    values,
    field,
  );
}

/** Real values, conjugate pairs and copies of both. `jordan` values at 3 form one defective block. */
function planted({ n, seed, field, jordan = 0 }) {
  const random = createRandom(seed);
  const B = sequence(n, () => sequence(n, () => [0, 0]));
  const values = [];
  const place = (value) => {
    const i = values.push(value) - 1;
    B[i][i] = [value[0], field === "real" ? 0 : value[1]];
  };
  for (let i = 0; i < jordan; i++) {
    if (i > 0) B[i - 1][i] = [1, 0];
    place([3, 0]);
  }
  while (values.length < n) {
    const size = 2 * random.uniform() ** 2;
    const angle = random.uniform() < 0.4 ? 0 : 3 * random.uniform();
    const [re, im] = [
      size * Math.cos(angle) * Math.sign(random.uniform() - 0.4),
      size * Math.sin(angle),
    ];
    for (let copies = random.uniform() < 0.2 ? 3 : 1; copies > 0 && values.length < n; copies--) {
      const i = values.length;
      if (field === "complex" || im === 0 || i + 1 === n) place([re, field === "real" ? 0 : im]);
      else {
        [B[i][i + 1], B[i + 1][i]] = [
          [im, 0],
          [-im, 0],
        ];
        place([re, im]);
        place([re, -im]);
      }
    }
  }
  return { A: mixed(B, random, field), values };
}

/** Each value is within its bound of a planted one of its own, and has the rank that it should. */
function expectEach(result, exact, score) {
  expect(result.converged, result.message).toBe(true);
  const ranked = exact.map(score).sort((a, b) => b - a);
  const left = [...exact];
  pairsOf(result.values).forEach((value, j) => {
    left.sort((a, b) => distance(b, value) - distance(a, value));
    expect(distance(left.pop(), value)).toBeLessThanOrEqual(result.errorBounds[j] + 1e-13);
    expect(Math.abs(score(value) - ranked[j])).toBeLessThanOrEqual(result.errorBounds[j] + 1e-7);
  });
}

function residualOf(A, x, [re, im]) {
  const parts = [0, 1].map((p) => x.filter((_, k) => k % 2 === p));
  const images = A.field === "real" && parts.map((part) => product(A, part));
  const Ax = images ? x.map((_, k) => images[k % 2][k >> 1]) : product(A, x);
  return norm(Ax.map((entry, k) => entry - re * x[k] + (k % 2 ? -im * x[k - 1] : im * x[k + 1])));
}

const problems = fc.record({
  n: fc.constantFrom(7, 20, 70, 90),
  k: fc.integer({ min: 1, max: 7 }),
  seed: fc.integer({ min: 1, max: 1e6 }),
  field: fc.constantFrom("real", "real", "complex"),
  want: fc.constantFrom(
    "magnitude",
    "magnitude",
    "largest",
    "smallest",
    "real shift",
    "complex shift",
    "on a value",
  ),
});

test("planted values are found with their copies, for any which or shift", () => {
  const property = fc.property(problems, (problem) => {
    const { k, want, seed, n } = problem;
    const { A, values } = planted(problem);
    const near = {
      "real shift": [0.4, 0],
      "complex shift": [0.3, 0.5],
      "on a value": values[seed % n],
    }[want];
    const score = {
      magnitude: (z) => Math.hypot(...z),
      largest: (z) => z[0],
      smallest: (z) => -z[0],
    }[want];
    const result = eigs(A, k, near ? { shift: { re: near[0], im: near[1] } } : { which: want });
    expectEach(result, values, score ?? ((z) => -distance(z, near)));
    pairsOf(result.values).forEach((value, j) => {
      const x = result.vectors.column(j);
      expect(norm(x)).toBeCloseTo(1, 12);
      expect(residualOf(A, x, value)).toBeCloseTo(result.residuals[j], 12);
      expect(result.errorBounds[j]).toBeLessThanOrEqual(1e-6 * Math.hypot(...value) + 1e-11);
    });
  });
  fc.assert(property, runs);
});

test("a defective value is within its bound, or is not converged", () => {
  let converged = 0;
  const property = fc.property(problems, fc.integer({ min: 2, max: 4 }), (problem, jordan) => {
    const { A, values } = planted({ ...problem, jordan });
    const result = eigs(A, problem.k);
    if (!result.converged) return;
    converged++;
    expectEach(result, values, (z) => Math.hypot(...z));
  });
  fc.assert(property, { ...runs, numRuns: 12 });
  expect(0).toBeLessThan(converged);
});

test("a change of units changes no value", () => {
  const property = fc.property(problems, (problem) => {
    const { A, values } = planted({ ...problem, field: "real" });
    const random = createRandom(problem.seed);
    const units = sequence(problem.n, () => 10 ** (10 * random.uniform()));
    const scaled = A.toArray().map((row, i) =>
      row.map((entry, j) => (entry * units[j]) / units[i]),
    );
    const result = eigs(scaled, problem.k);
    expectEach(result, values, (z) => Math.hypot(...z));
    expect(Math.max(...result.errorBounds)).toBeLessThan(2e-6);
  });
  fc.assert(property, { ...runs, numRuns: 10 });
});
