import { KrylovError, resolveOptions } from "@krylov/core";
import type { NonlinearProblem, OptionSpecs } from "@krylov/core";
import { checkLength } from "@krylov/core/internal";
import { plainFunction } from "./shared/plain-function.js";
import type { PlainPoint } from "./shared/plain-function.js";

/** Options of {@link checkGradient}. */
export interface GradientCheckOptions {
  /** The largest `error` that passes. The default is 1e-5. */
  tolerance?: number;
  /** The entries to test, at two evaluations each. All of them, unless stated. */
  indices?: ArrayLike<number>;
}

/** What {@link checkGradient} found. */
export interface GradientCheck {
  readonly passed: boolean;
  /** The largest relative difference, beyond what the rounding of f explains. */
  readonly error: number;
  /** The entry that has it, or −1 if none was tested. */
  readonly index: number;
  readonly message: string;
}

const specs: OptionSpecs<GradientCheckOptions> = {
  tolerance: { type: "number", min: 0, summary: "The largest error that passes" },
  indices: { type: "vector", summary: "The entries to test" },
};

interface Comparison {
  readonly error: number;
  readonly difference: number;
}

/**
 * Compares a central difference with Simpson's mean of the gradient over the same interval. They agree
 * to fourth order, so the step can be long enough to stay clear of rounding.
 */
function compare(
  at: (x: Float64Array) => PlainPoint,
  centre: PlainPoint,
  i: number,
  tolerance: number,
): Comparison {
  let result: Comparison = { error: NaN, difference: NaN };
  let step = 1e-4 * Math.max(1, Math.abs(centre.x[i]));
  for (let attempt = 0; attempt < 8; attempt++, step /= 16) {
    const [low, high] = [-step, step].map((offset) => at(centre.x.with(i, centre.x[i] + offset)));
    if (!low.isFinite || !high.isFinite) continue;
    const width = high.x[i] - low.x[i];
    const [a, b, c] = [low, centre, high].map(({ gradient }) => gradient[i]);
    const difference = (high.value - low.value) / width;
    const rounding =
      (100 * Number.EPSILON * Math.max(Math.abs(low.value), Math.abs(high.value))) / width;
    const size = Math.max(Math.abs(a), Math.abs(b), Math.abs(c), Math.abs(difference));
    const excess = Math.abs(difference - (a + 4 * b + c) / 6) - rounding;
    result = { error: excess <= 0 ? 0 : excess / size, difference };
    // Only a gradient that bends within the step is a reason to try a shorter one.
    if (result.error <= tolerance || Math.abs(a - 2 * b + c) <= 1e-3 * size) break;
  }
  return result;
}

/**
 * Compares the gradient that f fills in with differences of its values, entry by entry. Choose an x
 * with no special structure: at zeros or ones a wrong term can vanish.
 *
 * @example
 * const { passed, message } = checkGradient(f, [0.3, -1.7]);
 */
export function checkGradient(
  f: NonlinearProblem,
  x: ArrayLike<number>,
  options?: GradientCheckOptions,
): GradientCheck {
  const { tolerance = 1e-5, indices } = resolveOptions("checkGradient", specs, options);
  const { start, at } = plainFunction("checkGradient", f, x);
  if (indices) checkLength(indices, "indices", indices.length);
  let worst = { index: -1, error: 0, difference: NaN };
  for (const index of Array.from(indices ?? start.x.keys())) {
    if (!(Number.isInteger(index) && index >= 0 && index < x.length)) {
      throw new KrylovError("index-out-of-range", `x has no entry ${index}.`, {
        option: "indices",
      });
    }
    const comparison = compare(at, start, index, tolerance);
    if (worst.index < 0 || !(comparison.error <= worst.error)) worst = { index, ...comparison };
    if (Number.isNaN(worst.error)) break;
  }
  const { index, error, difference } = worst;
  const passed = error <= tolerance;
  const message = passed
    ? `The gradient agrees with differences of f (relative error ${error.toExponential(2)}).`
    : Number.isNaN(error)
      ? `f is not finite on both sides of x[${index}]. Test at a point inside its domain.`
      : `gradient[${index}] is ${start.gradient[index].toPrecision(7)}, but differences of f give ${difference.toPrecision(7)}.`;
  return { passed, error, index, message };
}
