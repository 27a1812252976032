import { complex, createRandom, createRegistry } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import {
  addMatrices,
  conjugateTranspose,
  CooMatrix,
  CscMatrix,
  CsrMatrix,
  diagonalMatrix,
  diagonalOf,
  isHermitian,
  isSymmetric,
  MatrixBuilder,
  matrixNorm,
  multiplyMatrices,
  scaleColumns,
  scaleMatrix,
  scaleRows,
  sparsePlugin,
  submatrix,
  transpose,
} from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";

const random = createRandom(3);
const S = [
  [4, -1, 0],
  [-1, 4, -1],
  [0, -1, 4],
];

/** Small whole numbers, so that every result is exact. */
function randomMatrix(rows, cols, field) {
  const builder = new MatrixBuilder(rows, cols, field);
  for (let k = 0; k < (rows * cols) / 3; k++) {
    const value = complex.of(random.integer(9) - 4, field === "real" ? 0 : random.integer(9) - 4);
    builder.add(random.integer(rows), random.integer(cols), value);
  }
  return builder.build();
}

/** `fromCsr` also checks that the rows are sorted. */
function entryOf(A) {
  const dense = DenseMatrix.fromCsr(A.toCsr());
  return (i, j) => dense.getComplex(i, j);
}

function expectEntries(A, rows, cols, expected) {
  expect([A.rows, A.cols]).toEqual([rows, cols]);
  const entry = entryOf(A);
  let gap = 0;
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) gap += complex.abs(complex.sub(entry(i, j), expected(i, j)));
  expect(gap).toBe(0);
}

describe.each([
  ["real", "real"],
  ["complex", "real"],
  ["real", "complex"],
  ["complex", "complex"],
])("%s and %s", (first, second) => {
  test.each([
    [0, 0],
    [0, 3],
    [1, 1],
    [5, 9],
    [11, 4],
    [3, 150],
  ])("arithmetic on %i×%i", (m, n) => {
    const [A, B, C] = [
      randomMatrix(m, n, first),
      randomMatrix(m, n, second),
      randomMatrix(n, 7, second),
    ];
    const [a, b, c] = [A, B, C].map(entryOf);
    const factor = second === "real" ? -2 : complex.of(1, 3);
    expectEntries(transpose(A), n, m, (i, j) => a(j, i));
    expectEntries(conjugateTranspose(A), n, m, (i, j) => complex.conj(a(j, i)));
    expectEntries(scaleMatrix(A, factor), m, n, (i, j) => complex.mul(factor, a(i, j)));
    expectEntries(addMatrices(A, B, factor), m, n, (i, j) =>
      complex.add(a(i, j), complex.mul(factor, b(i, j))),
    );
    expectEntries(multiplyMatrices(A, C), m, 7, (i, j) =>
      Array.from({ length: n }, (_, k) => complex.mul(a(i, k), c(k, j))).reduce(complex.add, 0),
    );
    const ramp = (length) => Array.from({ length }, (_, i) => i + 1);
    expectEntries(scaleRows(scaleColumns(A, ramp(n)), ramp(m)), m, n, (i, j) =>
      complex.mul((i + 1) * (j + 1), a(i, j)),
    );
    const [rows, columns] = [m, n].map((size) => ramp(size).map(() => random.integer(size)));
    expectEntries(submatrix(A, rows, columns), m, n, (i, j) => a(rows[i], columns[j]));
    for (const format of createRegistry([sparsePlugin]).list("format"))
      expectEntries(format.fromCsr(A), m, n, a);
  });
});

test("unsorted and duplicate indices mean the same in each format, and stay as they were", () => {
  const [pointers, indices, values] = [
    [0, 3, 6, 8],
    [1, 0, 0, 2, 1, 0, 2, 1],
    [-1, 3, 1, -1, 4, -1, 4, -1],
  ].map(Object.freeze);
  const shape = { rows: 3, cols: 3, values };
  for (const A of [
    CsrMatrix.from({ ...shape, rowPointers: pointers, columnIndices: indices }),
    CscMatrix.from({ ...shape, columnPointers: pointers, rowIndices: indices }),
    CooMatrix.from({ ...shape, rowIndices: [0, 0, 0, 1, 1, 1, 2, 2], columnIndices: indices }),
  ]) {
    expect(A.toArray()).toEqual(S);
    expect([...diagonalOf(A)]).toEqual([4, 4, 4]);
    const y = new Float64Array(3);
    A.apply([1, 2, 3], y);
    expect([...y]).toEqual([2, 4, 10]);
    A.values.forEach((value, k) => (A.values[k] = 2 * value));
    cg(A, y).x.forEach((entry, i) => expect(entry).toBeCloseTo((i + 1) / 2, 10));
  }
});

test("diagonals, ranges and norms", () => {
  const A = [
    [1, -2, 0, 4],
    [0, 5, -6, 0],
  ];
  expect([-2, -1, 0, 1, 3].map((offset) => [...diagonalOf(A, offset)])).toEqual([
    [],
    [0],
    [1, 5],
    [-2, -6],
    [4],
  ]);
  expect(submatrix(A, { start: 1 }, { start: 1, end: 3 }).toArray()).toEqual([[5, -6]]);
  expect(["frobenius", "one", "infinity", "max"].map((kind) => matrixNorm(A, kind))).toEqual([
    Math.sqrt(82),
    7,
    11,
    6,
  ]);
  expect(matrixNorm(diagonalMatrix([3, 4], "complex"), "one")).toBe(5);
  for (const scale of [1e-200, 1e200])
    expect(matrixNorm([[3 * scale, 4 * scale]]) / scale).toBeCloseTo(5, 14);
});

test("symmetry allows rounding, and differs from being Hermitian", () => {
  const rounded = [
    [1, 0.1 + 0.2],
    [0.3, 1],
  ];
  expect([
    isSymmetric(rounded),
    isSymmetric(rounded, { tolerance: 0 }),
    isSymmetric([[1, 2]]),
  ]).toEqual([true, false, false]);
  const pair = (im) => CsrMatrix.fromTriplets(2, 2, [0, 1], [1, 0], [1, 2, 1, im], "complex");
  expect([
    isSymmetric(pair(2)),
    isHermitian(pair(2)),
    isSymmetric(pair(-2)),
    isHermitian(pair(-2)),
  ]).toEqual([true, false, false, true]);
});

test("elements add up, and fixed nodes are left out", () => {
  const builder = new MatrixBuilder(3);
  builder
    .addElement(
      [-1, 0],
      [
        [2, -1],
        [-1, 2],
      ],
    )
    .addElement([0, 1], [2, -1, -1, 2]);
  builder.addElement([2, 1], [2, -1, -1, 2]).addBlock([2], [2, -1], [[2, -1]]);
  expect(() =>
    builder.addElement(
      [0, 1],
      [
        [1, 1],
        [1, NaN],
      ],
    ),
  ).toThrow("local[1][1] is NaN");
  expect(builder.build().toArray()).toEqual(S);
  expect(builder.clear().add(1, 2, 0).build().nnz).toBe(1);
});

test.each([
  [() => new MatrixBuilder(2).add(2, 0, 1), "no entry (2, 0)"],
  [() => new MatrixBuilder(2).add(0, 0, undefined), "not a finite number"],
  [() => new MatrixBuilder(2).addElement([0, -2], [1, 1, 1, 1]), "rowIndices[1] is -2"],
  [
    () =>
      CscMatrix.from({ rows: 1, cols: 2, columnPointers: [0, 1, 1], rowIndices: [1], values: [1] }),
    "rowIndices[0] is 1",
  ],
  [() => CsrMatrix.fromTriplets(1, 1, [0], [0], [1], "Complex"), "field must be"],
  [() => addMatrices(S, [[1]]), "no sum"],
  [() => multiplyMatrices(S, [[1]]), "no product"],
  [() => submatrix(S, { end: 4 }), "end ≤ 3"],
  [() => matrixNorm(S, 2), "kind must be"],
  [() => transpose({ rows: 1, cols: 1, apply() {} }), "needs the entries"],
])("bad input %# is named", (task, message) => expect(task).toThrow(message));
