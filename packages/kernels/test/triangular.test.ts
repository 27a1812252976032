import { createRandom } from "@krylov/core";
import { jsBackend, withArena } from "@krylov/kernels";
import { stageCsr } from "@krylov/kernels/sparse";
import {
  attachFactor,
  attachFactors,
  trianglesOf,
  triangularKernels,
  triangularSolve,
} from "@krylov/kernels/triangular";
import { CsrMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";
import { difference, dot, norm, product } from "../../../test/support/plain.js";

const backends = [undefined, jsBackend()];
const widthOf = (field) => (field === "complex" ? 2 : 1);
const expectClose = (x, y) => expect(norm(difference(x, y))).toBeLessThanOrEqual(1e-12 * norm(y));

/** Distances from the diagonal for each row. The first two kinds take the stencil's layout. */
const patterns = {
  stencil: (random) => {
    const offsets = Array.from({ length: random.integer(7) }, () => 1 + random.integer(12));
    return () => offsets;
  },
  grid: (random) => {
    const side = 20 + random.integer(20);
    return (row) => (row % side === 0 ? [side] : [1, side, side + 1]);
  },
  scattered: (random) => () =>
    Array.from({ length: random.integer(9) }, () => 1 + random.integer(300)),
  wide: (random) => () => Array.from({ length: 25 }, () => 1 + random.integer(60)),
  long: (random) => (row) =>
    Array.from({ length: row % 50 === 0 ? 70 : 1 }, () => 1 + random.integer(400)),
};

/** A matrix with small entries on the given sides of the diagonal. */
function build(n, field, kind, sides, random) {
  const pattern = patterns[kind](random);
  const [i, j, v] = [[], [], []];
  for (let row = 0; row < n; row++) {
    const offsets = pattern(row);
    for (const column of sides.flatMap((side) => offsets.map((offset) => row + side * offset))) {
      if (column < 0 || column >= n) continue;
      i.push(row);
      j.push(column);
      for (let c = 0; c < widthOf(field); c++) v.push((random.uniform() - 0.5) / offsets.length);
    }
  }
  return CsrMatrix.fromTriplets(n, n, i, j, v, field);
}

function check(numRuns, body) {
  const sizes = fc.oneof(fc.nat(12), fc.nat(1200));
  const kinds = fc.constantFrom(...Object.keys(patterns));
  const fields = fc.constantFrom("real", "complex");
  const property = fc.property(sizes, fields, kinds, fc.nat(), (n, field, kind, seed) => {
    const random = createRandom(seed);
    const draw = () => new Float64Array(widthOf(field) * n).map(random.normal);
    body({ n, field, random, draw, matrix: (...sides) => build(n, field, kind, sides, random) });
  });
  fc.assert(property, { seed: 1, numRuns });
}

const times = (field, d, x) =>
  x.map((_, k) => {
    if (field === "real") return d[k] * x[k];
    return k % 2 ? d[k - 1] * x[k] + d[k] * x[k - 1] : d[k] * x[k] - d[k + 1] * x[k + 1];
  });

test("a sweep solves its system on both backends, also in place", () => {
  check(150, ({ field, draw, matrix, random }) => {
    const part = random.integer(2) ? "lower" : "upper";
    const T = matrix(part === "lower" ? -1 : 1);
    const [x, w, scale] = [draw(), draw(), random.integer(2) ? draw() : undefined];
    for (const backend of backends) {
      withArena((arena) => {
        const solve = triangularSolve(arena, stageCsr(arena, T), part, scale && arena.copy(scale));
        const y = arena.float64(x.length).fill(NaN);
        const sum = solve(arena.copy(x), y, arena.copy(w));
        const back = product(T, y).map((value, k) => value + y[k]);
        expectClose(back, scale ? times(field, scale, x) : x);
        expect(Math.abs(sum - dot(y, w))).toBeLessThanOrEqual(1e-12 * norm(y) * norm(w));
        const z = arena.copy(x);
        solve(z, z);
        expect(norm(difference(z, y))).toBe(0);
      }, backend);
    }
  });
});

test("arranged factors agree with their twins, their adjoint and their halves", () => {
  check(60, ({ n, field, draw, matrix, random }) => {
    const side = () => {
      const keys = Array.from({ length: n }, random.uniform);
      const order = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
      return { order, scale: Float64Array.from(keys, (key) => 1 + key) };
    };
    const arranged = random.integer(2) ? { rows: side(), columns: side() } : undefined;
    const factors = { lower: matrix(-1), upper: matrix(1), inverseDiagonal: draw(), arranged };
    if (field === "real" && random.integer(2))
      factors[random.integer(3) ? "upper" : "lower"] = undefined;
    const [x, w] = [draw(), draw()];
    const [fast, twin] = backends.map((backend) =>
      withArena((arena) => {
        const applied = (operator, input) => {
          const y = arena.float64(x.length);
          operator.apply(arena.copy(input), y);
          return y.slice();
        };
        const y = applied(attachFactors(arena, factors), x);
        const z = applied(attachFactors(arena, factors, true), w);
        expect(Math.abs(dot(y, w) - dot(x, z))).toBeLessThanOrEqual(1e-12 * norm(y) * norm(w));
        const half = applied(attachFactor(arena, factors, "left"), x);
        expectClose(applied(attachFactor(arena, factors, "right"), half), y);
        return y;
      }, backend),
    );
    expectClose(fast, twin);
  });
});

test("elimination on a pattern agrees with its twin, failures included", () => {
  check(100, ({ n, field, matrix, random }) => {
    const A = matrix(-1, 1);
    const [modified, positive] = [field === "real" && !random.integer(3), !random.integer(3)];
    const pivots = new Float64Array(widthOf(field) * n).map(() => 2 + random.uniform());
    if (random.integer(2)) pivots.fill(0, 0, 2);
    const [fast, twin] = backends.map((backend) =>
      withArena((arena) => {
        const { lower, diagonal, upper } = trianglesOf(arena, stageCsr(arena, A));
        diagonal.set(pivots);
        const parts = (T) => [T.rowPointers, T.columnIndices, T.values];
        const code = arena
          .kernels(triangularKernels)
          .eliminate(
            0,
            n,
            widthOf(field),
            parts(lower),
            diagonal,
            parts(upper),
            arena.float64(diagonal.length),
            modified,
            arena.float64(n),
            positive,
          );
        return { code, numbers: [...lower.values, ...diagonal, ...upper.values] };
      }, backend),
    );
    expect(fast.code).toBe(twin.code);
    if (twin.code >= 0) expectClose(fast.numbers, twin.numbers);
  });
});
