import { expect } from "vitest";
import { CsrMatrix } from "@krylov/sparse";
import { difference, dot, norm, product } from "../../../test/support/plain.js";

export const sequence = (length, item) => Array.from({ length }, (_, i) => item(i));

export const columnsOf = (X) => sequence(X.cols, (j) => X.column(j));

export function diagonal(values, rows = values.length) {
  const places = values.map((_, i) => i);
  return CsrMatrix.fromTriplets(rows, values.length, places, places, values);
}

export const largestError = (values, exact) =>
  Math.max(...exact.map((value, i) => Math.abs(values[i] - value)));

export const largestRelativeError = (values, exact) =>
  Math.max(...exact.map((value, i) => Math.abs(values[i] / value - 1)));

/** The largest entry of XᴴX − I. */
export function orthonormalityError(X) {
  const columns = columnsOf(X);
  let worst = 0;
  columns.forEach((x, i) => {
    const turned = X.field === "complex" && x.map((_, l) => (l % 2 ? x[l - 1] : -x[l + 1]));
    for (let j = 0; j <= i; j++) {
      const error = Math.hypot(
        dot(x, columns[j]) - Number(i === j),
        turned ? dot(turned, columns[j]) : 0,
      );
      worst = Math.max(worst, error);
    }
  });
  return worst;
}

/** The residual of each triplet or eigenpair, by plain loops. */
export function trueResiduals(A, { values, u, v, vectors }) {
  const gap = (x, y, value, adjoint) =>
    norm(
      difference(
        product(A, x, { adjoint }),
        y.map((entry) => value * entry),
      ),
    );
  return Array.from(values, (value, j) =>
    vectors
      ? gap(vectors.column(j), vectors.column(j), value, false)
      : Math.hypot(
          gap(v.column(j), u.column(j), value, false),
          gap(u.column(j), v.column(j), value, true),
        ),
  );
}

/** The result is converged, and its values, residuals and vectors are right to `tolerance`. */
export function expectRight(A, result, exact, tolerance) {
  expect(result.converged, result.message).toBe(true);
  expect(result.values.length).toBe(exact.length);
  expect(largestError(result.values, exact)).toBeLessThanOrEqual(tolerance);
  expect(Math.max(...trueResiduals(A, result))).toBeLessThanOrEqual(tolerance);
  for (const X of result.vectors ? [result.vectors] : [result.u, result.v])
    expect(orthonormalityError(X)).toBeLessThan(1e-12);
}
