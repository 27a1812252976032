import { poisson2d } from "@krylov/gallery";
import { CsrMatrix, redBlackOrdering } from "@krylov/sparse";
import { expect, test } from "vitest";

test("a grid gets its checkerboard, with the smaller colour first", () => {
  const { order, redCount } = redBlackOrdering(poisson2d(3));
  expect([Array.from(order), redCount]).toEqual([[1, 3, 5, 7, 0, 2, 4, 6, 8], 4]);
});

test("blocks give alternating lines", () => {
  const { order, redCount } = redBlackOrdering(poisson2d([2, 3]), { blockSize: 2 });
  expect([Array.from(order), redCount]).toEqual([[2, 3, 0, 1, 4, 5], 2]);
});

test("an isolated unknown is black, and a stored zero couples nothing", () => {
  const A = CsrMatrix.fromTriplets(4, 4, [0, 1, 0, 3], [1, 2, 2, 3], [1, 1, 0, 1]);
  expect(redBlackOrdering(A)).toEqual({ order: Int32Array.of(1, 0, 2, 3), redCount: 1 });
});

test("an odd cycle is refused, even if only one triangle shows it", () => {
  expect(() =>
    redBlackOrdering([
      [1, 1, 1],
      [0, 1, 1],
      [0, 0, 1],
    ]),
  ).toThrow(/rows 1 and 2/);
});
