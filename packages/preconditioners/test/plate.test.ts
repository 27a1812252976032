// Ford, Numerical Linear Algebra with Applications, Example 21.7: the clamped plate on 100² points.
import { biharmonic2d } from "@krylov/gallery";
import { incompleteCholesky } from "@krylov/preconditioners";
import { cg } from "@krylov/symmetric";
import { expect, test } from "vitest";
import { difference, norm, ones, product } from "../../../test/support/plain.js";

const A = biharmonic2d(100);
const b = ones(A.rows);

test.each([undefined, 1e-2, 1e-3])("dropTolerance %s meets a bad pivot", (dropTolerance) => {
  expect(() => incompleteCholesky(A, { dropTolerance, diagonalShift: 0 })).toThrow(
    expect.objectContaining({ code: "bad-pivot", message: expect.stringMatching(/row \d+/) }),
  );
  expect(incompleteCholesky(A, { dropTolerance }).info.shift).toBeGreaterThan(0);
});

test("dropTolerance 1e-4 needs no shift, and takes 59 ± 3 steps", () => {
  const preconditioner = incompleteCholesky(A, { dropTolerance: 1e-4 });
  expect(preconditioner.info.shift).toBe(0);
  const { x, iterations } = cg(A, b, { preconditioner, rtol: 0, atol: 1e-6 });
  expect(norm(difference(product(A, x), b))).toBeLessThanOrEqual(1e-6);
  expect(Math.abs(iterations - 59)).toBeLessThanOrEqual(3);
});
