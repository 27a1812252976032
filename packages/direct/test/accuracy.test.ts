import { withArena } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { lu } from "@krylov/direct";
import { analyse, factor } from "@krylov/direct/internal";
import { expect, test } from "vitest";
import { product, relativeError } from "../../../test/support/plain.js";
import { randomRows, randomVector, sparseOf } from "./support.js";

const matrixOf = (field, n, seed) => sparseOf(randomRows({ n, field, density: 0.1, seed }), field);

test.each(["real", "complex"])("attached %s factors apply A⁻¹ and A⁻ᴴ", (field) => {
  const A = matrixOf(field, 30, 1);
  const x = randomVector(A, 2);
  withArena((arena) => {
    const F = runToEnd(factor(arena, A, runToEnd(analyse(A, "lu"))));
    for (const adjoint of [false, true]) {
      const found = arena.float64(x.length);
      F.attach(arena, adjoint).apply(arena.copy(product(A, x, { adjoint })), found);
      expect(relativeError(found, x)).toBeLessThan(1e-9);
    }
  });
});

test("solve is accurate in every equation, however small its terms are", () => {
  const A = matrixOf("real", 60, 3);
  const b = product(
    A,
    randomVector(A, 4).map((entry, i) => entry * 10 ** (i % 7 === 0 ? 6 : 0)),
  );
  const x = lu(A).solve(b);
  const sizes = product({ ...A, values: A.values.map(Math.abs) }, x.map(Math.abs));
  const errors = product(A, x).map((entry, i) => Math.abs(entry - b[i]) / sizes[i]);
  expect(Math.max(...errors)).toBeLessThan(64 * Number.EPSILON);
});
