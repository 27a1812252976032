import { expect, test } from "vitest";
import { VectorSpace, withArena } from "@krylov/core";
import { denseEntries, fromPlain, MetricSpace } from "@krylov/core/internal";
import { gramSchmidt } from "@krylov/core/kit";

const inSpace = (n, task) => withArena((arena) => task(new VectorSpace(arena, n)));

test("both forms of recur give p = a·u + b·v + c·p and x + t·p", () =>
  inSpace(2, (space) => {
    const [u, v, p, x] = [
      [1, 2],
      [3, 5],
      [7, 11],
      [1, 1],
    ].map((entries) => space.from(entries));
    space.recur({
      direction: p,
      keep: -1,
      add: [
        [2, u],
        [3, v],
      ],
      x,
      step: 10,
    });
    expect([...p, ...x]).toEqual([4, 8, 41, 81]);
    space.recur(p, 2, u, 3, v, -1, x, 10);
    expect([...p, ...x]).toEqual([7, 11, 111, 191]);
    space.recur({ direction: p, keep: 2, add: [[1, v]], x, step: 1 });
    expect([...p, ...x]).toEqual([17, 27, 128, 218]);
  }));

test.each([1, 2])(
  "Gram-Schmidt in blocks of %i gives the coefficients of the unit vectors",
  (blockSize) =>
    inSpace(3, (space) => {
      const basis = [space.from([2, 0, 0]), space.from([0, -4, 0])];
      const w = space.from([3, 4, 12]);
      expect(gramSchmidt(space, basis, w, 13, { norms: [2, 4], blockSize })).toEqual({
        h: [3, -4],
        norm: 12,
        passes: 1,
        isDependent: false,
      });
      expect([...w]).toEqual([0, 0, 12]);
    }),
);

test("Gram-Schmidt repeats after cancellation, and on a basis that has lost orthogonality", () =>
  inSpace(3, (space) => {
    const passes = (basis, entries, settings) =>
      gramSchmidt(
        space,
        basis.map((v) => space.from(v)),
        space.from(entries),
        Math.hypot(...entries),
        settings,
      ).passes;
    expect(passes([[1, 0, 0]], [1, 0.1, 0])).toBe(1);
    expect(passes([[1, 0, 0]], [1, 0.1, 0], { leastShare: 0.5 })).toBe(2);
    expect(passes([[1, 0, 0]], [1, 1e-6, 0])).toBe(2);
    expect(
      passes(
        [
          [1, 0, 0],
          [1e-7, 1, 0],
        ],
        [1, 1, 1],
      ),
    ).toBe(2);
  }));

test("a metric space has the inner product of M, whether M or its inverse is given", () =>
  inSpace(2, (plain) => {
    const diagonal = (...d) => ({ apply: (x, y) => y.set(x.map((entry, i) => d[i] * entry)) });
    const forward = new MetricSpace(plain, { forward: diagonal(2, 4) });
    expect(forward.dot(fromPlain(forward, [1, 2]), fromPlain(forward, [3, 5]))).toBe(46);
    const inverse = new MetricSpace(plain, { inverse: diagonal(0.5, 0.25) });
    expect(inverse.dot(fromPlain(inverse, [2, 8]), fromPlain(inverse, [6, 20]))).toBe(46);
  }));

test("the entries of an operator come by columns", () => {
  const product = { apply: (x, y) => y.set([x[0] + 2 * x[1], 3 * x[0], 4 * x[1]]) };
  const values = withArena((arena) => denseEntries(arena, product, { rows: 3, cols: 2 }));
  expect([...values]).toEqual([1, 3, 0, 2, 0, 4]);
});
