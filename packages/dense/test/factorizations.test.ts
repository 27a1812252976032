import { complex, createRandom } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import {
  bidiagonalSvd,
  cholesky,
  complexGivens,
  givens,
  hermitianEigen,
  lu,
  qr,
  svd,
  tridiagonalEigen,
} from "@krylov/dense/internal";
import { describe, expect, test } from "vitest";
import { build, distance, randomMatrix, times } from "./support.js";

const diagonal = (values, rows = values.length, cols = rows, field = "real") =>
  build(rows, cols, field, (i, j) => (i === j ? values[i] : 0));

function expectOrthonormal(Q) {
  expect(distance(times(Q.adjoint(), Q), DenseMatrix.identity(Q.cols))).toBeLessThan(1e-13);
}

function expectSvd(A, { values, u, v }) {
  const product = times(times(u, diagonal(values, u.cols, v.cols)), v.adjoint());
  expect(distance(product, A)).toBeLessThanOrEqual(5e-14 * (values[0] ?? 0));
  expect([...values]).toEqual([...values].sort((a, b) => b - a));
  expectOrthonormal(u);
  expectOrthonormal(v);
}

function expectEigen(A, { values, vectors }) {
  const product = times(times(vectors, diagonal(values)), vectors.adjoint());
  expect(distance(product, A)).toBeLessThanOrEqual(5e-14 * Math.max(0, ...values.map(Math.abs)));
  expect([...values]).toEqual([...values].sort((a, b) => a - b));
  expectOrthonormal(vectors);
}

test("rotations hold at every scale", () => {
  for (const scale of [1, 1e-200, 1e200, 2 ** -1070]) {
    const { c, s, r } = givens(3 * scale, -4 * scale);
    for (const ratio of [c / 0.6, s / -0.8, r / scale / 5]) expect(ratio).toBeCloseTo(1, 14);
  }
  expect(givens(0, 0)).toEqual({ c: 1, s: 0, r: 0 });
  const [a, b] = [complex.of(1, -2), complex.of(-3, 0.5)];
  const { c, s, r } = complexGivens(a, b);
  expect(
    complex.abs(complex.sub(complex.add(complex.mul(c, a), complex.mul(s, b)), r)),
  ).toBeLessThan(1e-15);
  expect(complex.abs(complex.sub(complex.mul(c, b), complex.mul(complex.conj(s), a)))).toBeLessThan(
    1e-15,
  );
});

describe("two diagonals", () => {
  const random = createRandom(1);
  const kinds = {
    random: () => random.uniform() - 0.5,
    "with zeros": () => Math.round(2 * random.uniform() - 1),
    rising: (i) => 10 ** (3 * i),
    falling: (i) => 10 ** (-9 * i),
    wild: () => 10 ** (200 * random.uniform() - 100),
    clustered: (_, off) => (off ? 4e-15 * random.uniform() : 1),
    huge: () => 1e300 * random.uniform(),
  };
  test.each(Object.keys(kinds))("%s", (kind) => {
    for (let n = 0; n <= 24; n++) {
      const d = Array.from({ length: n }, (_, i) => kinds[kind](i, false));
      const e = Array.from({ length: n - (n % 2) }, (_, i) => kinds[kind](i, true));
      const B = build(n, n && e.length + 1, "real", (i, j) =>
        i === j ? d[i] : j === i + 1 ? e[i] : 0,
      );
      expectSvd(B, bidiagonalSvd(d, e, { u: "all", v: "all" }));
      expectSvd(B.transpose(), bidiagonalSvd(d, e, { u: "all", v: "all", lower: true }));
      const T = build(n, n, "real", (i, j) =>
        i === j ? d[i] : Math.abs(i - j) === 1 ? e[Math.min(i, j)] : 0,
      );
      expectEigen(T, tridiagonalEigen(d, e, "all"));
    }
  });

  test("tiny singular values keep their digits: their product is the determinant", () => {
    const d = Array.from({ length: 12 }, () => 10 ** (-20 * random.uniform()));
    const { values } = bidiagonalSvd(d, new Array(11).fill(1));
    expect(values[11]).toBeLessThan(1e-50);
    expect(values.reduce((ratio, value, i) => (ratio * value) / d[i], 1)).toBeCloseTo(1, 13);
  });

  test("chosen rows are those of the full vectors", () => {
    const [d, e] = [
      [3, 1, 4, 1, 5],
      [9, 2, 6, 5],
    ];
    const full = bidiagonalSvd(d, e, { u: "all", v: "all" });
    const part = bidiagonalSvd(d, e, { u: "last", v: [2, 0] });
    expect(part.u.toArray()).toEqual([full.u.toArray()[4]]);
    expect(part.v.toArray()).toEqual([full.v.toArray()[2], full.v.toArray()[0]]);
    expect(tridiagonalEigen(d, e, "last").vectors.toArray()).toEqual([
      tridiagonalEigen(d, e, "all").vectors.toArray()[4],
    ]);
  });

  test("NaN gives NaN at once", () => {
    expect([...bidiagonalSvd([1, NaN], [1]).values]).toEqual([NaN, NaN]);
    expect([...tridiagonalEigen([1, 2], [Infinity]).values]).toEqual([NaN, NaN]);
  });
});

describe.each(["real", "complex"])("%s", (field) => {
  const shapes = [
    [0, 0],
    [1, 1],
    [1, 4],
    [5, 1],
    [7, 7],
    [12, 5],
    [6, 11],
  ];
  test.each(shapes)("svd and qr of %i×%i", (rows, cols) => {
    const rankOne = times(randomMatrix(rows, 1, field), randomMatrix(1, cols, field));
    for (const A of [
      randomMatrix(rows, cols, field),
      rankOne,
      DenseMatrix.zeros(rows, cols, field),
    ]) {
      for (const full of [false, true]) {
        expectSvd(A, svd(A, { full }));
        const { q, r } = qr(A, { full });
        expect(distance(times(q, r), A)).toBeLessThan(1e-14);
        expectOrthonormal(q);
      }
      expect(svd(A, { vectors: false }).values).toEqual(svd(A).values);
    }
  });

  test.each([0, 1, 2, 13])("eigenvalues, Cholesky and LU of order %i", (n) => {
    const G = randomMatrix(n, n, field);
    const A = times(G.adjoint(), G);
    expectEigen(A, hermitianEigen(A));
    const b = randomMatrix(n, 1, field);
    const misfit = (matrix, x) => distance(times(matrix, DenseMatrix.fromColumns([x], field)), b);
    expect(misfit(A, cholesky(A).solve(b.values))).toBeLessThan(1e-10);
    expect(misfit(G, lu(G).solve(b.values))).toBeLessThan(1e-12);
    expect(misfit(G.adjoint(), lu(G).solve(b.values, true))).toBeLessThan(1e-12);
  });
});

test("indefinite and singular matrices have no factors", () => {
  expect(
    cholesky(
      DenseMatrix.fromArray([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toBeUndefined();
  expect(
    lu(
      DenseMatrix.fromArray([
        [1, 2],
        [2, 4],
      ]),
    ),
  ).toBeUndefined();
});

test.each([1e200, 1e-200])("the singular values of a full matrix scale by %s", (scale) => {
  const rows = [
    [2, 1, 1],
    [1, 2, 1],
    [1, 1, 2],
  ].map((row) => row.map((entry) => entry * scale));
  const { values } = svd(DenseMatrix.fromArray(rows));
  [4, 1, 1].forEach((value, j) => expect(values[j] / scale).toBeCloseTo(value, 13));
});
