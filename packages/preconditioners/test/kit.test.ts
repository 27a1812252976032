import { expect, test } from "vitest";
import { triangularInverse } from "@krylov/preconditioners/kit";

const lower = [
  [2, 0, 0],
  [1, -4, 0],
  [3, 5, 1e-30],
];
const upper = lower.map((_, i) => lower.map((row) => row[i]));

test.each([
  [lower, "apply"],
  [upper, "applyAdjoint"],
])("a forward substitution gives the known x (%#)", (T, product) => {
  const x = new Float64Array(3);
  triangularInverse(T)[product](Float64Array.of(2, -7, 14), x);
  [1, 2, 1e30].forEach((entry, i) => expect(x[i] / entry).toBeCloseTo(1, 13));
});

test.each([
  [upper, "apply"],
  [lower, "applyAdjoint"],
])("a back substitution gives the known x (%#)", (T, product) => {
  const x = new Float64Array(3);
  triangularInverse(T)[product](Float64Array.of(13, 7, 3e-30), x);
  [1, 2, 3].forEach((entry, i) => expect(x[i]).toBeCloseTo(entry, 13));
});

test("a matrix that is full, singular or not square is refused", () => {
  expect(() =>
    triangularInverse([
      [1, 1],
      [1, 1],
    ]),
  ).toThrow("not triangular");
  expect(() =>
    triangularInverse([
      [1, 0],
      [1, 0],
    ]),
  ).toThrow("zero in row 1");
  expect(() => triangularInverse([[1, 0]])).toThrow("square");
});
