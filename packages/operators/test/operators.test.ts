import {
  attachOperator,
  complex,
  configure,
  createRandom,
  memoryUsage,
  withArena,
} from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import {
  adjointOperator,
  blockOperator,
  checkAdjoint,
  diagonalOperator,
  functionOperator,
  identityOperator,
  normalOperator,
  productOperator,
  scaledOperator,
  shiftedOperator,
  stackedOperator,
  sumOperator,
} from "@krylov/operators";
import { toCsrMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import { afterAll, describe, expect, test } from "vitest";

const random = createRandom(5);
const { add, conj, mul, sub } = complex;
afterAll(() => void configure({ backend: "wasm" }));

/** A matrix of small whole numbers, so that every result is exact, and its entries. */
function sample(rows, cols, field, form) {
  const values = Array.from({ length: widthOf(field) * rows * cols }, () => random.integer(7) - 3);
  const A = DenseMatrix.from({ rows, cols, field, values });
  const forms = {
    dense: () => A,
    sparse: () => toCsrMatrix(A),
    function: () =>
      functionOperator((x, y) => A.apply(x, y), {
        rows,
        cols,
        field,
        applyAdjoint: (x, y) => A.applyAdjoint(x, y),
      }),
  };
  return [forms[form](), (i, j) => A.getComplex(i, j)];
}

/** Reads A and Aᴴ column by column on the kernels. */
function expectEntries(A, rows, cols, expected) {
  expect([A.rows, A.cols]).toEqual([rows, cols]);
  const width = widthOf(A.field);
  let gap = 0;
  for (const adjoint of [false, true]) {
    const [m, n] = adjoint ? [cols, rows] : [rows, cols];
    withArena((arena) => {
      const product = attachOperator(arena, A, adjoint);
      const [x, y] = [arena.float64(width * n), arena.float64(width * m)];
      for (let j = 0; j < n; j++) {
        x.fill(0)[width * j] = 1;
        product.apply(x, y.fill(NaN));
        for (let i = 0; i < m; i++) {
          const entry = complex.of(y[width * i], width === 2 ? y[2 * i + 1] : 0);
          gap += complex.abs(sub(entry, adjoint ? conj(expected(j, i)) : expected(i, j)));
        }
      }
    });
  }
  expect(gap).toBe(0);
  expect(checkAdjoint(A).passed).toBe(true);
}

const total = (n, term) => Array.from({ length: n }, (_, k) => term(k)).reduce(add, 0);

describe.each(["wasm", "js"])("on %s", (backend) => {
  const cases = ["dense", "sparse", "function"].flatMap((form) =>
    ["real", "complex"].map((field) => [form, field]),
  );
  test.each(cases)("the algebra of %s %s parts", (form, field) => {
    configure({ backend });
    const [[A, a], [B, b], [C, c]] = [
      sample(5, 5, "real", form),
      sample(5, 3, field, form),
      sample(5, 3, "real", form),
    ];
    const z = field === "real" ? -2 : complex.of(2, -1);
    expectEntries(scaledOperator(C, z), 5, 3, (i, j) => mul(z, c(i, j)));
    expectEntries(shiftedOperator(A, z), 5, 5, (i, j) => sub(a(i, j), i === j ? z : 0));
    expectEntries(sumOperator(B, C, B), 5, 3, (i, j) => add(mul(2, b(i, j)), c(i, j)));
    expectEntries(adjointOperator(B), 3, 5, (i, j) => conj(b(j, i)));
    expectEntries(normalOperator(B), 3, 3, (i, j) => total(5, (k) => mul(conj(b(k, i)), b(k, j))));
    expectEntries(productOperator(A, B, diagonalOperator([1, 2, 3])), 5, 3, (i, j) =>
      mul(
        j + 1,
        total(5, (k) => mul(a(i, k), b(k, j))),
      ),
    );
    expectEntries(stackedOperator(B, identityOperator(3)), 8, 3, (i, j) =>
      i < 5 ? b(i, j) : Number(i - 5 === j),
    );
    expectEntries(
      blockOperator([
        [null, adjointOperator(C)],
        [B, A],
      ]),
      8,
      8,
      (i, j) => (i < 3 ? (j < 3 ? 0 : c(j - 3, i)) : j < 3 ? b(i - 3, j) : a(i - 3, j - 3)),
    );
  });
});

test("a solver takes a composite, and nothing leaks when a part throws", () => {
  configure({ backend: "wasm" });
  const A = shiftedOperator(
    [
      [0, -1, 0],
      [-1, 0, -1],
      [0, -1, 0],
    ],
    -4,
  );
  cg(A, [2, 4, 10]).x.forEach((entry, i) => expect(entry).toBeCloseTo(i + 1, 10));
  const before = memoryUsage();
  const failing = functionOperator(() => JSON.parse("{"), { rows: 3 });
  expect(() => cg(sumOperator(A, failing), [2, 4, 10])).toThrow(SyntaxError);
  expect(memoryUsage()).toEqual(before);
});

test("checkAdjoint finds one wrong entry among many, at any scale, and a missing conjugate", () => {
  for (const scale of [1e-200, 1, 1e200]) {
    const apply = (x, y) => x.forEach((entry, i) => (y[i] = scale * entry));
    const applyAdjoint = (x, y) => void (apply(x, y), (y[0] *= 1.001));
    expect(checkAdjoint(functionOperator(apply, { rows: 10000, applyAdjoint: apply })).passed).toBe(
      true,
    );
    expect(checkAdjoint(functionOperator(apply, { rows: 10000, applyAdjoint })).message).toMatch(
      "is not the adjoint",
    );
  }
  const timesI = ([re, im]) => [-im, re];
  expect(
    checkAdjoint(functionOperator(timesI, { rows: 1, field: "complex", hermitian: true })).passed,
  ).toBe(false);
});

test.each([
  [() => sumOperator([[1]], [[1, 2]]), "terms[1] is 1×2"],
  [() => productOperator([[1, 2]], [[1, 2]]), "factors[1] is 1×2"],
  [() => shiftedOperator([[1, 2]], 1), "square"],
  [() => scaledOperator([[1]], NaN), "factor must be"],
  [() => stackedOperator([[1]], [[1, 2]]), "Block column 0 holds operators with 1, 2 columns"],
  [() => blockOperator([[[[1]]], [null]]), "Block row 1 holds no operator"],
  [() => sumOperator((x) => x), "size is unknown"],
  [() => identityOperator(-1), "must be a count"],
  [() => normalOperator(functionOperator((x) => x, { rows: 2 })), "no applyAdjoint"],
  [() => checkAdjoint(functionOperator((x) => x, { rows: 2 })), "no applyAdjoint"],
])("bad input %# is named", (task, message) => expect(task).toThrow(message));
