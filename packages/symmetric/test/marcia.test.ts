// Marcia, On solving sparse symmetric linear systems whose definiteness is unknown, §4.
import { withArena } from "@krylov/core";
import { prepareOperator } from "@krylov/core/internal";
import { clusteredSpectrum, laplacian3d, randomKkt, shiftedBiharmonic1d } from "@krylov/gallery";
import { LanczosRecurrence } from "@krylov/processes/internal";
import { CsrMatrix } from "@krylov/sparse";
import { asifcg, lanczosCg, minres, symmbk } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import {
  absolute,
  eigen,
  expectBetween,
  expectNear,
  iterates,
  ones,
  relativeError,
  residualNorm,
  scaled,
} from "./support.js";

const run = (A, b = ones(A.rows), method = asifcg) =>
  method(A, b, { ...absolute(1e-8), history: true });
const skipped = ({ history }) =>
  history.flatMap((value, k) => (value === history[k - 1] ? [k] : []));

function condition(rows) {
  const sizes = eigen(CsrMatrix.fromArray(rows)).values.map(Math.abs);
  return Math.max(...sizes) / Math.min(...sizes);
}

/** α₁, α₂, … and β₂, β₃, … from a start of ones. */
function lanczosNumbers(matrix, steps) {
  return withArena((arena) => {
    const { A } = prepareOperator(arena, matrix, asifcg);
    const lanczos = new LanczosRecurrence(A.domain, A, undefined, A.domain.from(ones(matrix.rows)));
    return Array.from(
      { length: steps },
      () => lanczos.step() ?? [lanczos.alpha, lanczos.next.beta],
    );
  });
}

test.each([1, -1])("Example 1, times %i, takes 22 steps and no 2×2 pivot", (sign) => {
  const A = scaled(sign, laplacian3d([5, 6, 7]));
  const { x, iterations, details, products } = run(A);
  expect([iterations, details.blockPivots]).toEqual([22, 0]);
  expectBetween(Math.log10(residualNorm(A, ones(210), x)), -8.7, -8.5);
  // One for looking ahead, and one for the true residual.
  expect(products).toBe(24);
});

describe("Example 2", () => {
  const A = shiftedBiharmonic1d(50, { toeplitz: true });
  const b = ones(50);

  test.each([
    [true, 3657, 0.0231, 4.292],
    [false, 4957, -0.01716, 4.219],
  ])("the pivots, with toeplitz: %s", (toeplitz, kappa, fifthPivot, blockCondition) => {
    const B = shiftedBiharmonic1d(50, { toeplitz });
    const result = run(B);
    expect(skipped(result)).toEqual([5, 14, 19]);
    expect(result.details.blockPivots).toBe(3);
    expect(result.iterations).toBeLessThanOrEqual(28);

    const numbers = lanczosNumbers(B, 6);
    const five = numbers.slice(0, 5);
    const T = five.map(([alpha], i) =>
      five.map((_, j) => (i === j ? alpha : Math.abs(i - j) === 1 ? five[Math.min(i, j)][1] : 0)),
    );
    const pivot = five.reduce((d, [alpha], i) => alpha - (i > 0 ? five[i - 1][1] ** 2 / d : 0), 0);
    expectNear(condition(T), kappa, 0.02);
    expectNear(pivot, fifthPivot, 0.02);
    expectNear(
      condition([
        [pivot, five[4][1]],
        [five[4][1], numbers[5][0]],
      ]),
      blockCondition,
      0.0018,
    );
  });

  test("CG has a peak where an iterate is skipped", () => {
    const { history } = run(A, b, lanczosCg);
    [2.29782, 396.786, 2.3211].forEach((value, k) => expectNear(history[4 + k], value, 1e-4));
  });

  test("every kept iterate is that of CG, with a true residual above that of MINRES", () => {
    const cg = iterates(lanczosCg, A, b, 21);
    const [{ history }, least] = [run(A), run(A, b, minres).history];
    iterates(asifcg, A, b, 21).forEach((x, k) => {
      const index = [5, 14, 19].includes(k + 1) ? k - 1 : k;
      expect(relativeError(x, cg[index])).toBeLessThan(1e-12);
      expectNear(history[k + 1], residualNorm(A, b, x), 1e-9);
      expect(history[k + 1]).toBeGreaterThanOrEqual(least[k + 1]);
    });
  });

  test.each([2 ** 40, 2 ** -400])("scaling by %d changes nothing", (factor) => {
    for (const method of [asifcg, symmbk])
      expect(run(scaled(factor, A), b, method).history).toEqual(run(A, b, method).history);
  });

  test("a 2×2 block does not step past the limit", () => {
    const { x, iterations } = asifcg(A, b, { maxIterations: 5 });
    expect(iterations).toBe(5);
    expect(x).toEqual(asifcg(A, b, { maxIterations: 4 }).x);
  });
});

test.each([1, 2, 3, 4])("Example 3, seed %i, needs more than n steps", (seed) => {
  const A = randomKkt(100, { seed });
  const { x, iterations, details } = run(A);
  expectBetween(iterations, 200, 280);
  expectBetween(details.blockPivots, 90, 120);
  expect(residualNorm(A, ones(150), x)).toBeLessThanOrEqual(1e-8);
});

describe("small cases", () => {
  test("diag(1, −1) is one 2×2 block", () => {
    const { x, iterations, details } = run(clusteredSpectrum([1, -1]));
    expect([iterations, details.blockPivots]).toEqual([2, 1]);
    expect(relativeError(x, [1, -1])).toBeLessThan(1e-15);
  });

  test("diag(1, 2, −3) skips the first iterate", () => {
    const result = run(clusteredSpectrum([1, 2, -3]), [1, 1, -1]);
    expect([skipped(result), result.iterations]).toEqual([[1], 3]);
    expect(relativeError(result.x, [1, 1 / 2, 1 / 3])).toBeLessThan(1e-14);
  });

  test("2·I takes one step, though the look-ahead meets β = 0", () => {
    const { x, iterations } = run(clusteredSpectrum([2, 2, 2, 2]));
    expect([Array.from(x), iterations]).toEqual([[0.5, 0.5, 0.5, 0.5], 1]);
  });

  test("a zero pivot with nothing beside it is an inconsistent system", () => {
    expect(run(clusteredSpectrum([0, 1]), [1, 0]).status).toBe("inconsistent");
  });
});
