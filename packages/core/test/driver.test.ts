// The convergence contract must hold whatever a method says of itself.
import { defineSolver } from "@krylov/core";
import { poisson2d } from "@krylov/gallery";
import { expect, test } from "vitest";
import { ones, relativeResidual } from "../../../test/support/plain.js";

const A = poisson2d(4);
const b = ones(A.rows);
const method = (iterate) => defineSolver({ name: "trial", summary: "A faulty method", iterate });

test("a method that claims a zero residual and does nothing has not converged", () => {
  const liar = method(function* () {
    for (;;) yield { residualNorm: 0 };
  });
  const { converged, status, relativeResidual } = liar(A, b);
  expect([converged, status, relativeResidual]).toEqual([false, "stagnation", 1]);
});

test("a recurrence that drifts is restarted from the true residual", () => {
  const drifting = method(function* ({ space, A, b: r, x }) {
    const q = space.create();
    for (let k = 1; ; k++) {
      const alpha = space.dot(r, r) / A.applyDot(r, q);
      space.axpy(x, 1.01 * alpha, r);
      yield { residualNorm: space.axpyNorm(r, -alpha, q) };
    }
  });
  const { x, converged } = drifting(A, b);
  expect(converged).toBe(true);
  expect(relativeResidual(A, b, x)).toBeLessThanOrEqual(1e-8);
});

test("a method that fills x with NaN still gives a finite x", () => {
  const broken = method(function* ({ space, b, x }) {
    space.scale(x, NaN, b);
    yield { residualNorm: NaN };
  });
  const { x, status } = broken(A, b, { x0: b });
  expect(status).toBe("non-finite");
  expect(x).toEqual(b);
});

test("an iterate that passes counts, whatever the method's own ending", () => {
  const modest = method(function* ({ space, b, x }) {
    yield { residualNorm: 1 };
    space.scale(x, 0.5, b);
    return { status: "breakdown" };
  });
  expect(modest([[2]], [6])).toMatchObject({ converged: true, x: Float64Array.of(3) });
});
