import { createRandom } from "@krylov/core";
import { configure, withArena } from "@krylov/kernels";
import { firstAsymmetric, stageCsr } from "@krylov/kernels/sparse";
import { CsrMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { afterAll, beforeEach, describe, expect, test } from "vitest";

const first = (A) => withArena((arena) => firstAsymmetric(arena, stageCsr(arena, A), 1e-12));
const rowOf = (A, k) => A.rowPointers.findIndex((pointer) => pointer > k) - 1;

/** The first entry that differs from its mirror, by looking each one up. */
const bySearch = (A) =>
  A.values.findIndex((value, k) => value !== A.get(A.columnIndices[k], rowOf(A, k)));

/** A symmetric matrix with whole values, whose columns are scattered, and with further entries. */
function scattered(n, seed, more = []) {
  const { uniform } = createRandom(seed);
  const draw = (limit) => Math.floor(limit * uniform());
  const entries = Array.from({ length: 2 * n }, () => [draw(n), draw(n), 1 + draw(3)])
    .flatMap(([i, j, v]) => [
      [i, j, v],
      [j, i, v],
    ])
    .concat(more);
  return CsrMatrix.fromTriplets(n, n, ...[0, 1, 2].map((c) => entries.map((entry) => entry[c])));
}

describe.each(["wasm", "js"])("on the %s backend", (backend) => {
  beforeEach(() => void configure({ backend }));
  afterAll(() => void configure({ backend: "wasm" }));

  test("the first entry without an equal mirror is found", () => {
    const cases = fc.integer({ min: 1, max: 200 }).chain((n) => {
      const entry = fc.tuple(fc.nat(n - 1), fc.nat(n - 1), fc.constant(1));
      return fc.tuple(fc.constant(n), fc.nat(), fc.array(entry, { maxLength: 3 }));
    });
    const property = fc.property(cases, (parts) => {
      const A = scattered(...parts);
      expect(first(A)).toBe(bySearch(A));
    });
    fc.assert(property, { seed: 1 });
  });

  test("in a large scattered matrix, faults that cancel in a sum are found, and rounding is not one", () => {
    const A = scattered(30_000, 1, [
      [5, 29_000, 1],
      [29_000, 5, 1],
      [7, 28_998, 1],
      [28_998, 7, 1],
    ]);
    const place = (i, j) => A.columnIndices.indexOf(j, A.rowPointers[i]);
    const changed = (...changes) => {
      const B = A.clone();
      for (const [i, j, value] of changes) B.values[place(i, j)] = value;
      return first(B);
    };
    expect(first(A)).toBe(-1);
    expect(changed([29_000, 5, 1 + 2 ** -50])).toBe(-1);
    expect(changed([29_000, 5, 1 + 1e-9])).toBe(place(5, 29_000));
    expect(changed([29_000, 5, -1])).toBe(place(5, 29_000));
    expect(changed([5, 29_000, 2], [28_998, 7, 2])).toBe(place(5, 29_000));
    const lone = scattered(30_000, 1, [[29_999, 3, 1]]);
    expect(lone.columnIndices[first(lone)]).toBe(3);
  });
});
