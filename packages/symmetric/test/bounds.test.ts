import { clusteredSpectrum } from "@krylov/gallery";
import { cr, minres } from "@krylov/symmetric";
import {
  cgConditionBound,
  cgSpectrumBound,
  chebyshevBound,
  outlierBound,
  twoIntervalBound,
} from "@krylov/symmetric/bounds";
import { expect, test } from "vitest";
import { iterates, ones, relativeResidual } from "./support.js";

test("values", () => {
  expect(cgConditionBound(9, 3)).toBeCloseTo(2 / 8, 14);
  expect([cgConditionBound(1, 1), cgConditionBound(Infinity, 5)]).toEqual([0, 2]);
  expect(chebyshevBound([2, 18], 3)).toBeCloseTo(2 / 8, 14);
  expect([0, 1, 2, 3, 9].map((k) => cgSpectrumBound([7, 1, 3], k))).toEqual([
    1,
    6 / 8,
    2 / 4,
    0,
    0,
  ]);
  expect(outlierBound([-1, -3], [1, 9], 5)).toBeCloseTo((2 / 8) * 10 * 4, 12);
  expect(twoIntervalBound([-3, -1], [1, 3], 7)).toBeCloseTo(2 / 8, 14);
  expect(twoIntervalBound([-2, -1], [1, 3], 7)).toBeCloseTo(2 / 8, 14);
});

const span = (from, to) => ({ from, to, count: 100 });

test.each([
  ["chebyshevBound", cr, [span(1, 30)], (k) => chebyshevBound([1, 30], k)],
  ["outlierBound", minres, [-2, -0.5, span(1, 30)], (k) => outlierBound([-2, -0.5], [1, 30], k)],
  [
    "twoIntervalBound",
    minres,
    [span(-4, -1), span(2, 5)],
    (k) => twoIntervalBound([-4, -1], [2, 5], k),
  ],
])("%s holds, and is not idle", (_, method, spectrum, bound) => {
  const A = clusteredSpectrum(spectrum);
  const reductions = iterates(method, A, ones(A.rows), 20).map((x) =>
    relativeResidual(A, ones(A.rows), x),
  );
  reductions.forEach((reduction, k) => expect(reduction).toBeLessThanOrEqual(bound(k + 1)));
  expect(bound(20)).toBeLessThan(1e3 * reductions[19]);
});

test.each([
  () => cgConditionBound(0.5, 1),
  () => cgConditionBound(NaN, 1),
  () => cgConditionBound(2, -1),
  () => chebyshevBound([0, 1], 1),
  () => cgSpectrumBound([], 1),
  () => outlierBound([1], [1, 2], 1),
  () => twoIntervalBound([-1, 1], [1, 2], 1),
])("bad input %# is refused", (call) => expect(call).toThrow(/must be/));
