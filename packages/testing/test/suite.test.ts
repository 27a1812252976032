// The suite must fail entries that are wrong.
import { defineFile, defineFormat, defineSolver } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import { conformanceCases } from "@krylov/testing";
import { expect, test } from "vitest";
import { product } from "../../../test/support/plain.js";

function failures(entry, { only = /./, ...options } = {}) {
  const cases = conformanceCases(entry, options).filter(
    ({ name }) => name.endsWith("(js)") && only.test(name),
  );
  return cases.flatMap(({ name, run }) => {
    try {
      run();
      return [];
    } catch {
      return [name];
    }
  });
}

test("a solver that ignores its preconditioner fails", () => {
  const { iterate } = cg.definition;
  const deaf = defineSolver({
    ...cg.definition,
    iterate: (context, options) => iterate({ ...context, M: undefined }, options),
  });
  expect(failures(deaf, { only: /preconditioner/ })).toContain(
    "gains from its preconditioner (js)",
  );
});

test("a solver that stores more than it states fails", () => {
  const greedy = defineSolver({ ...cg.definition, vectors: () => 1 });
  expect(failures(greedy, { only: /vectors|stor/ })).not.toEqual([]);
});

const format = (change) =>
  defineFormat({
    name: "mine",
    summary: "A test",
    supports: { complex: true },
    fromCsr: (A) => ({
      rows: A.rows,
      cols: A.cols,
      field: A.field,
      apply: (x, y) => y.set(product(A, x)),
      applyAdjoint: (x, y) => y.set(product(A, x, { adjoint: true })),
      toCsr: () => A,
      ...change(A),
    }),
  });

test("a right storage format passes", () => expect(failures(format(() => ({})))).toEqual([]));

test.each([
  ["adds to y", (A) => ({ apply: (x, y) => product(A, x).forEach((entry, i) => (y[i] += entry)) })],
  [
    "loses digits",
    (A) => ({ toCsr: () => CsrMatrix.from({ ...A, values: A.values.map(Math.fround) }) }),
  ],
  [
    "has a wrong adjoint",
    (A) => ({ applyAdjoint: (x, y) => y.set(product(A, x, { adjoint: true }).reverse()) }),
  ],
])("a storage format that %s fails", (_, change) => {
  expect(failures(format(change))).not.toEqual([]);
});

const file = ({ keep = (bytes) => bytes.slice(), refuses = true, ...change } = {}) =>
  defineFile({
    name: "rows",
    summary: "A test",
    detect: ({ text }) => text.startsWith("rows [["),
    read(source) {
      const pieces = [];
      const end = () => {
        try {
          return { A: CsrMatrix.fromArray(JSON.parse(Buffer.concat(pieces).toString().slice(5))) };
        } catch (error) {
          throw refuses ? source.error("It holds no rows.") : error;
        }
      };
      return { push: (bytes) => pieces.push(keep(bytes)), end };
    },
    write: ({ A }) => ["rows ", JSON.stringify(CsrMatrix.from(A).toArray())],
    ...change,
  });

test("a right file format passes, and one that cannot write is judged by samples", () => {
  expect(failures(file())).toEqual([]);
  const reader = file({ write: undefined });
  expect(failures(reader, { samples: [{ data: "rows [[1,2]]", rows: [[1, 2]] }] })).toEqual([]);
  expect(failures(reader, { samples: [{ data: "rows [[1,2]]", rows: [[2, 1]] }] })).not.toEqual([]);
});

test.each([
  ["keeps the caller's bytes", { keep: (bytes) => bytes }, /pieces/],
  ["throws a SyntaxError", { refuses: false }, /foreign/],
  ["does not know its files", { detect: () => false }, /content/],
  [
    "loses digits",
    {
      write: ({ A }) => [
        "rows ",
        JSON.stringify(
          CsrMatrix.from(A)
            .toArray()
            .map((row) => row.map((v) => +v.toPrecision(12))),
        ),
      ],
    },
    /digit/,
  ],
])("a file format that %s fails", (_, change, name) => {
  expect(failures(file(change)).join()).toMatch(name);
});
