// Each scaled test of `solve` on its own: a start that passes all the others, and is wrong.
import { CsrMatrix, solve } from "krylov";
import { expect, test } from "vitest";
import { product, relativeResidual } from "../../../test/support/plain.js";

const n = 12;
const chain = (entry) =>
  CsrMatrix.fromArray(
    Array.from({ length: n }, (_, i) =>
      Array.from({ length: n }, (_, j) => (Math.abs(i - j) > 1 ? 0 : entry(i, j))),
    ),
  );

test("an equation is judged by the size of its own terms", () => {
  // The first six unknowns are in a unit 1e12 times larger, and every row has a largest entry near 1.
  const A = chain((i, j) => (i === j ? 3 : -1) * (j < 6 ? 1e12 : 1) * (i <= 6 ? 1e-12 : 1));
  const exact = Float64Array.from({ length: n }, (_, j) => (j < 6 ? 1e-12 : 1));
  const b = product(A, exact);
  const x0 = exact.with(2, 1.01e-12);
  const options = { method: "gmres", criterion: "scaled", maxIterations: 0 };
  const judged = solve(A, b, { ...options, x0 });
  expect(Math.max(judged.relativeResidual, judged.scaledResidual)).toBeLessThan(1e-12);
  expect(judged.converged).toBe(false);
  expect(solve(A, b, { ...options, x0: exact }).converged).toBe(true);
  expect(solve(A, b, { x0 }).x[2] / 1e-12).toBeCloseTo(1, 6);
});

test("factors show an error that leaves hardly any residual", () => {
  // The chain is tied down by one weak link, so a constant can be added to x almost for free.
  const A = chain((i, j) => (i !== j ? -1 : i === 0 ? 1 + 2 ** -30 : i === n - 1 ? 1 : 2));
  const exact = Float64Array.from({ length: n }, (_, j) => j + 1);
  const b = product(A, exact);
  const x0 = exact.map((entry) => entry + 1);
  expect(relativeResidual(A, b, x0)).toBeLessThan(1e-9);
  const { x, converged } = solve(A, b, { x0 });
  expect(converged).toBe(true);
  expect(x[0]).toBeCloseTo(1, 3);
});
