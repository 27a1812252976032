// A large tall matrix is kept as one copy, and a bidiagonalization step reads it once.
import { configure } from "@krylov/core";
import { randomSparse } from "@krylov/gallery";
import { alsqr, cgls, glsqr, irlsqr, lslq, lsmr, lsqr } from "@krylov/least-squares";
import { scaleRows } from "@krylov/sparse";
import { afterEach, describe, expect, test } from "vitest";
import { adjointProduct, difference, norm, randomVector, residual } from "./support.js";

const A = randomSparse(25_000, 2000, { perRow: 10 });
const b = randomVector(A.rows, 1);
const tight = { criterion: "normal-residual", rtol: 1e-10 };

function expectFit(matrix, { converged, x }, damp = 0) {
  const penalty = x.map((entry) => damp ** 2 * entry);
  const gradient = difference(adjointProduct(matrix, residual(matrix, b, x)), penalty);
  expect(converged).toBe(true);
  expect(norm(gradient) / norm(adjointProduct(matrix, b))).toBeLessThan(1.01e-10);
}

afterEach(() => configure({ backend: "wasm" }));

describe.each(["wasm", "js"])("on the %s backend", (backend) => {
  test.each([lsqr, lsmr, lslq, cgls, glsqr, alsqr, irlsqr].map((method) => [method.name, method]))(
    "%s fits",
    (_, method) => {
      configure({ backend });
      expectFit(A, method(A, b, tight));
    },
  );

  test.each([
    ["damping", { damp: 2 }],
    ["damping and a start", { damp: 2, x0: randomVector(A.cols, 2) }],
    ["restarts", { restart: 3 }],
    ["one-sided reorthogonalization", { reorthogonalization: "one-sided" }],
    ["full reorthogonalization", { reorthogonalization: "full" }],
    [
      "a preconditioner",
      { preconditioner: (x, y) => x.forEach((v, i) => (y[i] = v / (2 + (i % 2)))) },
    ],
  ])("lsqr fits with %s", (_, options) => {
    configure({ backend });
    expectFit(A, lsqr(A, b, { ...tight, ...options }), options.damp);
  });

  test("lsqr takes the steps that it takes with separate products, at any scale", () => {
    configure({ backend });
    const operator = {
      ...{ rows: A.rows, cols: A.cols },
      apply: (x, y) => A.apply(x, y),
      applyAdjoint: (x, y) => y.set(adjointProduct(A, x)),
    };
    const few = { rtol: 0, maxIterations: 5 };
    const { x } = lsqr(operator, b, few);
    for (const factor of [1, 2 ** 400]) {
      const scaled = scaleRows(A, new Float64Array(A.rows).fill(factor));
      const ours = lsqr(scaled, b, few).x.map((entry) => entry * factor);
      expect(norm(difference(ours, x))).toBeLessThan(1e-12 * norm(x));
    }
  });
});
