import { createRandom } from "@krylov/core";
import { jsBackend, splitRange, withArena } from "@krylov/kernels";
import { accumulate, project, transform } from "@krylov/kernels/basis";
import { vectorKernels } from "@krylov/kernels/vector";
import fc from "fast-check";
import { expect, test } from "vitest";
import { difference, dot, norm } from "../../../test/support/plain.js";

/** The parameters of each pass: v for a vector, s for a scalar; and how many sums it gives. */
const passes = {
  dot: ["vv", 1],
  scale: ["vsv", 0],
  combine: ["vsvsv", 0],
  combineDot: ["vsvsvv", 1],
  combineThree: ["vsvsvsv", 0],
  advance: ["vsvsv", 0],
  recur: ["vsvsvsvs", 0],
  advancePair: ["vssvssv", 0],
  multiplyDot: ["vvv", 1],
  dotComplex: ["vv", 2],
  combineComplex: ["vssvssv", 0],
  multiplyComplex: ["vvvs", 0],
};

const size = fc.oneof({ arbitrary: fc.nat(40), weight: 9 }, fc.integer({ min: 2000, max: 10_000 }));

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(norm(difference(actual, expected))).toBeLessThanOrEqual(1e-12 * (1 + norm(expected)));
}

test("every vector pass is listed here", () => {
  expect(Object.keys(passes).sort()).toEqual(Object.keys(vectorKernels.split).sort());
});

test.each(Object.keys(passes))("%s agrees with its twin, and stays inside its vectors", (name) => {
  const [parameters, count] = passes[name];
  const property = fc.property(size, fc.nat(), (entries, seed) => {
    const n = name.endsWith("Complex") ? 2 * entries : entries;
    const [wasm, twin] = [undefined, jsBackend()].map((backend) =>
      withArena((arena) => {
        const random = createRandom(seed);
        const padded = [...parameters].map(() =>
          arena.copy(new Float64Array(n + 8).map(random.normal)),
        );
        const args = padded.map((x, i) => (parameters[i] === "v" ? x.subarray(0, n) : x[0]));
        const sums = arena.kernels(vectorKernels)[name](splitRange(n), count, ...args);
        return [sums.slice(0, count), ...padded].map((x) => new Float64Array(x));
      }, backend),
    );
    wasm.forEach((x, i) => expectClose(x, twin[i]));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

/** i·x, for interleaved x. */
const timesI = (x) => x.map((_, k) => (k % 2 ? x[k - 1] : -x[k + 1]));

const combination = (start, vectors, c) =>
  start.map((value, i) => vectors.reduce((sum, v, j) => sum + c[j] * v[i], value));

test("products with a basis agree with plain loops on both backends", () => {
  const shape = fc.oneof(
    fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 12 })),
    fc.tuple(fc.integer({ min: 2000, max: 5000 }), fc.integer({ min: 1, max: 12 })),
    fc.tuple(fc.nat(80), fc.integer({ min: 250, max: 300 })),
  );
  const property = fc.property(
    shape,
    fc.constantFrom(1, 2),
    fc.nat(),
    ([n, count], width, seed) => {
      const random = createRandom(seed);
      const draw = (length) => new Float64Array(length).map(random.normal);
      const V = Array.from({ length: count }, () => draw(width * n));
      const realV = width === 1 ? V : V.flatMap((v) => [v, timesI(v)]);
      const kept = 1 + random.integer(Math.min(count, 9));
      const [w, c, q] = [draw(width * n), draw(width * count), draw(count * kept)];
      for (const backend of [undefined, jsBackend()]) {
        withArena((arena) => {
          const [basis, held] = [V.map((v) => arena.copy(v)), arena.copy(w)];
          const h = new Float64Array(width * count);
          project(arena, width, basis, held, h);
          expectClose(
            h,
            realV.map((v) => dot(v, w)),
          );

          const squares = accumulate(arena, width, basis, c, 1, held, arena.float64(256));
          expectClose(held, combination(w, realV, c));
          expectClose([squares], [dot(held, held)]);

          transform(arena, basis, q, basis.slice(0, kept));
          for (let j = 0; j < kept; j++) {
            expectClose(
              basis[j],
              combination(new Float64Array(width * n), V, q.subarray(j * count)),
            );
          }
        }, backend);
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("largest finds the largest magnitude, and NaN", () => {
  for (const backend of [undefined, jsBackend()]) {
    withArena((arena) => {
      const { largest } = arena.kernels(vectorKernels);
      for (let n = 1; n <= 20; n++) {
        for (let i = 0; i < n; i++) {
          const x = arena.float64(n).fill(2);
          expect(largest(n, x.fill(-3, i, i + 1))).toBe(3);
          expect(largest(n, x.fill(NaN, i, i + 1))).toBeNaN();
        }
      }
    }, backend);
  }
});
