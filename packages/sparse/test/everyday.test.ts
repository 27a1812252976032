import { inspect } from "node:util";
import { createRandom, dot, norm } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { blockMatrix, CooMatrix, CscMatrix, CsrMatrix, kron, toCsrMatrix } from "@krylov/sparse";
import { describe, expect, test } from "vitest";

// The reference is an array of rows of [re, im], with small whole parts so that all sums are exact.
const random = createRandom(7);
const part = () => (random.uniform() < 0.4 ? 0 : Math.floor(9 * random.uniform()) - 4);
const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));
const sample = (rows, cols, field) =>
  table(rows, cols, () => [part(), field === "real" ? 0 : part()]);
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const plus = ([a, b], [c, d]) => [a + c, b + d];
const product = (A, B) =>
  table(A.length, B[0].length, (i, j) => B.map((row, k) => times(A[i][k], row[j])).reduce(plus));
const flat = (line, field) =>
  line.flatMap(([re, im]) => (field === "real" ? [re + 0] : [re + 0, im + 0]));
const rowsOf = (A, field) => A.map((row) => flat(row, field));
const read = (A) => A.toArray().map((row) => row.map((value) => value + 0));

const dense = (A, field) => DenseMatrix.fromArray(rowsOf(A, field), field);
const formats = {
  dense,
  csr: (A, field) => toCsrMatrix(dense(A, field)),
  csc: (A, field) => CscMatrix.fromMatrix(dense(A, field)),
  coo: (A, field) => CooMatrix.fromMatrix(dense(A, field)),
};
const FIELDS = ["real", "complex"];
const wider = (a, b) => (a === "real" ? b : a);
const copies = [(A) => A, structuredClone, (A) => JSON.parse(JSON.stringify(A))];

describe.each(Object.keys(formats).flatMap((name) => FIELDS.map((field) => [name, field])))(
  "a %s %s matrix",
  (name, field) => {
    const a = sample(4, 3, field);
    const A = formats[name](a, field);

    test("gives its entries, rows and columns, a copy and its transpose", () => {
      expect(table(4, 3, (i, j) => A.get(i, j))).toEqual(a.map((row) => row.map(([re]) => re)));
      expect(table(4, 3, (i, j) => Object.values(A.getComplex(i, j)))).toEqual(a);
      expect([...A.row(2)]).toEqual(flat(a[2], field));
      const turned = rowsOf(
        table(3, 4, (i, j) => a[j][i]),
        field,
      );
      expect([...A.column(1)]).toEqual(turned[1]);
      expect(read(A.transpose())).toEqual(turned);
      const copy = A.clone();
      expect(copy).toStrictEqual(A);
      copy.values.fill(9);
      expect(read(A)).toEqual(rowsOf(a, field));
      expect(() => A.get(4, 0)).toThrow("no entry (4, 0)");
      expect(() => A.row(-1)).toThrow("no row -1");
    });

    test("multiplies a vector of its field, and a real one", () => {
      for (const own of [field, "real"]) {
        const x = sample(3, 1, own);
        const y = A.multiply(flat(x.flat(), own));
        expect(y).toBeInstanceOf(Float64Array);
        expect([...y].map((value) => value + 0)).toEqual(flat(product(a, x).flat(), field));
      }
      expect(() => A.multiply([1, 2])).toThrow("x has length 2");
    });

    test("multiplies every format and its copies, and a dense factor makes the product dense", () => {
      for (const other in formats) {
        for (const own of FIELDS) {
          const b = sample(3, 5, own);
          for (const copy of copies) {
            const C = A.multiply(copy(formats[other](b, own)));
            expect(C).toBeInstanceOf([name, other].includes("dense") ? DenseMatrix : CsrMatrix);
            expect(read(C)).toEqual(rowsOf(product(a, b), wider(field, own)));
          }
        }
      }
      const b = sample(3, 2, "real");
      expect(A.multiply(rowsOf(b, "real"))).toBeInstanceOf(DenseMatrix);
      expect(read(A.multiply(rowsOf(b, "real")))).toEqual(rowsOf(product(a, b), field));
      expect(() => A.multiply(A)).toThrow("no product");
    });

    test.each(FIELDS)("makes a Kronecker product and blocks with a %s one", (own) => {
      const b = sample(2, 3, own);
      const B = formats.csr(b, own);
      const expected = table(8, 9, (i, j) => times(a[i >> 1][Math.floor(j / 3)], b[i % 2][j % 3]));
      expect(read(kron(A, B))).toEqual(rowsOf(expected, wider(field, own)));
      const zeros = table(1, 3, () => [0, 0])[0];
      const joined = [...a.map((row) => [...row, ...row]), ...b.map((row) => [...zeros, ...row])];
      expect(
        read(
          blockMatrix([
            [A, A],
            [null, B],
          ]),
        ),
      ).toEqual(rowsOf(joined, wider(field, own)));
    });
  },
);

test("blocks that do not fit are named", () => {
  const [I, row] = [DenseMatrix.identity(2), [[1, 2, 3]]];
  expect(() => blockMatrix([[I], [row]])).toThrow("block column 0 have 2 and 3 columns");
  expect(() => blockMatrix([[I, null]])).toThrow("Block column 1 holds no matrix");
  expect(() => blockMatrix([I, I])).toThrow("rows of equal length");
});

test("dot and norm", () => {
  expect(dot([1, 2, 3], Float32Array.of(4, 5, 6))).toBe(32);
  expect(dot([1, 2], [3, 4], "complex")).toEqual({ re: 11, im: -2 });
  expect([norm([3, -4]), norm([3, -4], 1), norm([3, -4], Infinity), norm([])]).toEqual([
    5, 7, 4, 0,
  ]);
  expect(norm([3e200, 4e200]) / 5e200).toBeCloseTo(1, 14);
  expect(() => dot([1], [1, 2])).toThrow("y has length 2");
});

test("flat data is read in either order", () => {
  const flatData = { rows: 2, cols: 3, values: Float32Array.of(1, 2, 3, 4, 5, 6) };
  expect(
    DenseMatrix.from({ ...flatData, order: "rows" })
      .toArray()
      .join(";"),
  ).toBe("1,2,3;4,5,6");
  expect(DenseMatrix.from(flatData).toArray().join(";")).toBe("1,3,5;2,4,6");
  expect(() => toCsrMatrix(flatData)).toThrow("DenseMatrix.from");
});

test("a constructor says what to call instead", () => {
  expect(() => new CsrMatrix(3, 3)).toThrow("CsrMatrix.fromArray");
  expect(() => new DenseMatrix([[1, 2]])).toThrow("DenseMatrix.fromArray");
  expect(() => new CscMatrix(3, 3)).toThrow("CscMatrix.from");
  expect(() => new CooMatrix(3, 3)).toThrow("rows must be");
});

test("console.log shows a matrix as a matrix", () => {
  const A = CsrMatrix.fromTriplets(2, 2, [0, 0, 1], [0, 1, 1], [4, -1 / 3, 3]);
  expect(inspect(A)).toBe("CsrMatrix 2×2, 3 stored\n  4  -0.33333\n  .         3");
  expect(inspect(DenseMatrix.fromArray([[1, -2]], "complex"))).toBe(
    "DenseMatrix 1×1, complex\n  1-2i",
  );
  expect(inspect(DenseMatrix.identity(300)).split("\n")).toHaveLength(10);
});
