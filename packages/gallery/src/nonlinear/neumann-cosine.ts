import { KrylovError } from "@krylov/core";
import { checkVector } from "@krylov/core/internal";
import { checkSize } from "./size.js";

/** A problem for `solvePressure` on the unit square, with its exact discrete solution. */
export interface CosineProblem {
  readonly grid: readonly number[];
  readonly density: number;
  readonly source: Float64Array;
  /** −source/λ */
  readonly pressure: Float64Array;
  /** The λ for which the source is an eigenvector of minus the operator. */
  readonly eigenvalue: number;
}

/**
 * The test of Lewis and Rehm (1980), §5: the source cos(κπx)·cos(lπy) on n×n cells of density 1.
 *
 * @param waveNumbers κ and l: whole numbers below n, not both zero.
 */
export function neumannCosineProblem(
  n: number = 31,
  waveNumbers: readonly [number, number] = [1, 2],
): CosineProblem {
  checkSize(n, 2);
  checkVector(waveNumbers, "waveNumbers", 2);
  if (
    !Array.from(waveNumbers).every((k) => Number.isInteger(k) && k >= 0 && k < n) ||
    !Array.from(waveNumbers).some((k) => k > 0)
  ) {
    const message = `waveNumbers must be whole numbers from 0 to ${n - 1}, not both zero.`;
    throw new KrylovError("invalid-argument", message, { argument: "waveNumbers" });
  }
  const wave = (axis: number, i: number): number =>
    Math.cos((waveNumbers[axis] * Math.PI * (i + 0.5)) / n);
  const source = new Float64Array(n * n).map((_, k) => wave(0, k % n) * wave(1, Math.floor(k / n)));
  const eigenvalue = Array.from(waveNumbers).reduce(
    (sum, k) => sum + (2 * n * Math.sin((k * Math.PI) / (2 * n))) ** 2,
    0,
  );
  return {
    grid: [n, n],
    density: 1,
    source,
    pressure: source.map((entry) => -entry / eigenvalue),
    eigenvalue,
  };
}
