import {
  parseMatrix,
  parseMatrixFile,
  parseVector,
  serializeMatrix,
  serializeVector,
} from "@krylov/io";
import { CsrMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";

const number = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.constantFrom(0, -0, 1, 2, 3),
);

/** Any size from 0, real or complex, with stored zeros, and often with one of the symmetries. */
const matrix = fc
  .record({
    rows: fc.nat(5),
    cols: fc.nat(5),
    field: fc.constantFrom("real", "complex"),
    signs: fc.constantFrom(undefined, undefined, [1, 1], [1, -1], [-1, -1]),
    cells: fc.array(fc.option(fc.tuple(number, number), { freq: 3 }), {
      minLength: 25,
      maxLength: 25,
    }),
  })
  .map(({ rows, cols: free, field, signs, cells }) => {
    const cols = signs ? rows : free;
    const [i, j, v] = [[], [], []];
    for (let k = 0; k < rows * cols; k++) {
      const [row, column] = [Math.floor(k / cols), k % cols];
      const isMirror = signs && column > row;
      const cell = cells[isMirror ? column * cols + row : k];
      if (!cell || (row === column && signs?.[1] < 0)) continue;
      i.push(row);
      j.push(column);
      v.push(
        ...cell
          .map((part, c) => (isMirror ? signs[c] * part : part))
          .slice(0, field === "real" ? 1 : 2),
      );
    }
    return CsrMatrix.fromTriplets(rows, cols, i, j, v, field);
  });

const check = (arbitrary, assertion) =>
  fc.assert(
    fc.property(arbitrary, (value) => void assertion(value)),
    { seed: 3, numRuns: 200 },
  );

test.each([
  {},
  { gzip: true, symmetry: "general" },
  { format: "harwellBoeing" },
  { format: "rutherfordBoeing", symmetry: "auto" },
  { format: "npz" },
  { format: "npz", sparseFormat: "csc" },
  { format: "npz", sparseFormat: "coo" },
  { format: "csv" },
])("%j keeps every stored entry to the bit", (options) =>
  check(matrix, (A) => expect(parseMatrix(serializeMatrix(A, options))).toEqual(A)),
);

test.each([
  { layout: "dense" },
  { format: "npy" },
  { format: "csv", layout: "dense" },
  { format: "csv", layout: "dense", delimiter: " " },
])("%j keeps every value to the bit", (options) =>
  check(matrix, (A) => {
    const B = parseMatrix(serializeMatrix(A, options));
    expect([B.rows, B.cols, B.field, B.toArray()]).toEqual([A.rows, A.cols, A.field, A.toArray()]);
  }),
);

test.each(["matrixMarket", "harwellBoeing", "npy", "npz", "csv"])("%s keeps a vector", (format) =>
  check(
    fc.tuple(fc.array(fc.tuple(number, number)), fc.constantFrom("real", "complex")),
    ([pairs, field]) => {
      const x = Float64Array.from(pairs.flat());
      expect(parseVector(serializeVector(x, { format, field }))).toEqual(x);
    },
  ),
);

test("integers, patterns, titles and right-hand sides", () => {
  const A = CsrMatrix.fromArray([
    [0, -7],
    [7, 0],
  ]);
  const text = (options) => new TextDecoder().decode(serializeMatrix(A, options));
  expect(text({ field: "integer", title: "two\nlines" })).toBe(
    "%%MatrixMarket matrix coordinate integer skew-symmetric\n% title: two\ufffdlines\n2 2 1\n2 1 7\n",
  );
  for (const format of ["matrixMarket", "harwellBoeing", "rutherfordBoeing"]) {
    expect(parseMatrix(text({ format, field: "integer" }))).toEqual(A);
    expect(parseMatrix(text({ format, field: "pattern" })).toArray()).toEqual([
      [0, 1],
      [1, 0],
    ]);
  }
  const file = parseMatrixFile(text({ format: "harwellBoeing", b: [0.1, -0], title: "T" }));
  expect([file.b, file.title]).toEqual([Float64Array.of(0.1, -0), "T"]);
});

test("only dense input is written densely", () => {
  const banner = (A) => new TextDecoder().decode(serializeMatrix(A)).split(" ")[2];
  const A = CsrMatrix.fromArray([[1, 0]]);
  const operator = { rows: 1, cols: 2, apply: A.apply, toCsr: () => A };
  expect([A, operator, A.toArray()].map(banner)).toEqual(["coordinate", "coordinate", "array"]);
});

test("nothing is lost silently in writing", () => {
  expect(() =>
    serializeMatrix(
      [
        [1, 2],
        [3, 4],
      ],
      { symmetry: "symmetric" },
    ),
  ).toThrow("not symmetric");
  expect(() => serializeMatrix([[0.5]], { field: "integer" })).toThrow("not integer");
  expect(() => serializeVector([1, NaN])).toThrow("x[1] is NaN");
});
