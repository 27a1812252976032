import { KrylovError } from "@krylov/core";
import { MatrixBuilder } from "@krylov/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";

const [ROWS, COLS] = [5, 70];
const indices = (limit) =>
  fc.array(fc.integer({ min: -1, max: limit - 1 }), { maxLength: 60, size: "max" });
const block = fc.tuple(
  indices(ROWS).map((rows) => rows.slice(0, 3)),
  indices(COLS),
);
// Each assembly repeats some of the calls of the one before, and then goes its own way.
const assemblies = fc.array(fc.tuple(fc.nat(6), fc.array(block, { maxLength: 3 })), {
  maxLength: 6,
});

test.each(["real", "complex"])("a refilled %s builder gives the sum of its new calls", (field) => {
  const width = field === "real" ? 1 : 2;
  const property = fc.property(assemblies, (steps) => {
    const builder = new MatrixBuilder(ROWS, COLS, field);
    let [calls, value] = [[], 0];
    for (const [kept, more] of steps) {
      calls = [...calls.slice(0, kept), ...more];
      builder.clear();
      const sums = Array.from({ length: ROWS }, () => new Array(width * COLS).fill(0));
      for (const [rows, columns] of calls) {
        const local = rows.map(() => Array.from({ length: width * columns.length }, () => ++value));
        builder.addBlock(rows, columns, value % 2 ? local : local.flat());
        rows.forEach((i, a) =>
          local[a].forEach((part, at) => {
            const j = columns[Math.floor(at / width)];
            if (i >= 0 && j >= 0) sums[i][width * j + (at % width)] += part;
          }),
        );
      }
      const A = builder.build();
      expect(A.toArray()).toEqual(sums);
      expect(A.values.length).toBe(sums.flat().filter(Boolean).length);
      // The search in `get` needs sorted rows.
      expect(sums[0].filter((_, at) => at % width === 0)).toEqual(
        Array.from({ length: COLS }, (_, j) => A.get(0, j)),
      );
      for (const array of [A.rowPointers, A.columnIndices, A.values]) array.fill(0);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("build writes into out only if that has the new pattern", () => {
  const builder = new MatrixBuilder(2, 3);
  const fill = (...calls) => calls.reduce((to, call) => to.add(...call), builder.clear());
  const out = fill([0, 0, 1], [1, 2, 2]).build();
  expect(fill([1, 2, 5], [0, 0, 3], [1, 2, 1]).build({ out })).toBe(out);
  expect(out.toArray()).toEqual([
    [3, 0, 0],
    [0, 0, 6],
  ]);
  expect(fill([0, 1, 7], [1, 2, 8]).build({ out }).toArray()).toEqual([
    [0, 7, 0],
    [0, 0, 8],
  ]);
  expect(fill([0, 0, 7], [0, 2, 8]).build({ out }).toArray()).toEqual([
    [7, 0, 8],
    [0, 0, 0],
  ]);
  expect(out.toArray()).toEqual([
    [3, 0, 0],
    [0, 0, 6],
  ]);
  expect(() => builder.build({ out: out.values })).toThrow("out must be a CsrMatrix");
});

test.each([
  [2, 0, 1],
  [0, -1, 1],
  [0.5, 0, 1],
  ["0", 0, 1],
  [0, 0, NaN],
  [0, 0, "1"],
  [0, 0, { re: 1, im: 1 }],
])("a builder with room refuses add(%j, %j, %j), and adds nothing", (...call) => {
  const builder = new MatrixBuilder(2, 2).add(0, 0, 1).clear();
  expect(() => builder.add(...call)).toThrow(KrylovError);
  expect(builder.build().nnz).toBe(0);
});
