// A priori bounds on the error after some steps, relative to the first error, in the norm that the
// method minimizes. With a preconditioner the eigenvalues are those of M⁻¹A.
import { KrylovError } from "@krylov/core";
import { checkVector } from "@krylov/core/kit";

function demand(holds: boolean, argument: string, what: string): void {
  if (!holds)
    throw new KrylovError("invalid-argument", `${argument} must be ${what}.`, { argument });
}

function checkSteps(steps: number): void {
  demand(Number.isInteger(steps) && steps >= 0, "steps", "a whole number ≥ 0");
}

function positiveInterval(interval: ArrayLike<number>, name: string): [number, number] {
  checkVector(interval, name, 2);
  demand(0 < interval[0] && interval[0] <= interval[1], name, "[low, high] with 0 < low ≤ high");
  return [interval[0], interval[1]];
}

/**
 * 2·((√κ − 1)/(√κ + 1))ᵏ: the bound on CG's error in the A-norm after k steps.
 *
 * @example
 * cgConditionBound(1e4, 500); // 9.1e-5
 */
export function cgConditionBound(condition: number, steps: number): number {
  demand(typeof condition === "number" && condition >= 1, "condition", "a number ≥ 1");
  checkSteps(steps);
  const root = 1 / Math.sqrt(condition);
  return 2 * ((1 - root) / (1 + root)) ** steps;
}

/** The same bound for a spectrum inside a positive interval. It holds for `cr` and `variational` too. */
export function chebyshevBound(interval: ArrayLike<number>, steps: number): number {
  const [low, high] = positiveInterval(interval, "interval");
  return cgConditionBound(high / low, steps);
}

/** Luenberger's bound for CG: each step but the last disposes of one of the largest eigenvalues. */
export function cgSpectrumBound(eigenvalues: ArrayLike<number>, steps: number): number {
  checkVector(eigenvalues, "eigenvalues", eigenvalues?.length);
  checkSteps(steps);
  const sorted = Float64Array.from(eigenvalues).sort();
  demand(sorted[0] > 0, "eigenvalues", "positive");
  if (steps === 0) return 1;
  const last = sorted[Math.max(sorted.length - steps, 0)];
  return (last - sorted[0]) / (last + sorted[0]);
}

/**
 * The bound on the residual of `minres` or `mcr` if a few eigenvalues are negative and the rest lie in a
 * positive interval. Each negative one costs a step and a factor.
 */
export function outlierBound(
  negatives: ArrayLike<number>,
  interval: ArrayLike<number>,
  steps: number,
): number {
  checkVector(negatives, "negatives", negatives?.length);
  const outliers = Array.from(negatives);
  demand(
    outliers.every((value) => value < 0),
    "negatives",
    "negative",
  );
  const [low, high] = positiveInterval(interval, "interval");
  checkSteps(steps);
  if (steps < outliers.length) return 1;
  return outliers.reduce(
    (bound, value) => bound * (1 - high / value),
    cgConditionBound(high / low, steps - outliers.length),
  );
}

/**
 * The bound on the residual of `minres` or `mcr` for a spectrum in a negative and a positive interval.
 * The shorter one is first extended, away from zero, to the length of the other.
 */
export function twoIntervalBound(
  negative: ArrayLike<number>,
  positive: ArrayLike<number>,
  steps: number,
): number {
  checkVector(negative, "negative", 2);
  demand(
    negative[0] <= negative[1] && negative[1] < 0,
    "negative",
    "[low, high] with low ≤ high < 0",
  );
  const [c, d] = positiveInterval(positive, "positive");
  checkSteps(steps);
  const width = Math.max(negative[1] - negative[0], d - c);
  return cgConditionBound((1 - width / negative[1]) * (1 + width / c), Math.floor(steps / 2));
}
