import { KrylovError } from "@krylov/core";
import { shown } from "@krylov/core/internal";

function check(name: string, value: number, isValid: boolean, wanted: string): void {
  if (isValid) return;
  throw new KrylovError("invalid-argument", `${name} must be ${wanted}, not ${shown(value)}.`, {
    argument: name,
  });
}

/**
 * A bound on ‖rₘ − r*‖/‖r₀ − r*‖ after m steps of LSQR: 2·((κ − 1)/(κ + 1))ᵐ.
 *
 * @param condition κ, the largest singular value over the smallest nonzero one.
 * @example
 * lsqrConvergenceBound(100, 500); // 9.1e-5
 */
export function lsqrConvergenceBound(condition: number, steps: number): number {
  check("condition", condition, condition >= 1, "at least 1");
  check("steps", steps, Number.isInteger(steps) && steps >= 0, "a count");
  return 2 * (1 - 2 / (condition + 1)) ** steps;
}

/** How far an augmenting vector is from the smallest right singular vector v₁. */
export interface InexactAugmentation {
  /** ζ, the angle between the two. */
  readonly angle: number;
  /** |v₁ᴴAᴴr₀| over ‖r₀ − r*‖. */
  readonly component: number;
}

/**
 * The same bound for a space of dimension m that holds the k smallest right singular vectors:
 * 2·((σₙ − σₖ₊₁)/(σₙ + σₖ₊₁))^(m−k). For one `inexact` vector, ‖A‖·tan ζ·component/σ₁² is added.
 *
 * @param singularValues In any order. The k + 1 smallest nonzero ones and the largest will do.
 * @example
 * augmentedLsqrBound([1e-3, 0.1, 2], 1, 100);
 */
export function augmentedLsqrBound(
  singularValues: ArrayLike<number>,
  augmented: number,
  dimension: number,
  inexact?: InexactAugmentation,
): number {
  const sigma = Float64Array.from(singularValues).sort();
  const largest = sigma[sigma.length - 1];
  check("singularValues", sigma[0], sigma[0] > 0 && largest < Infinity, "positive and finite");
  const most = inexact ? 1 : sigma.length - 1;
  const isCount =
    Number.isInteger(augmented) && augmented >= (inexact ? 1 : 0) && augmented < sigma.length;
  check(
    "augmented",
    augmented,
    isCount && augmented <= most,
    inexact ? "1" : `a count up to ${most}`,
  );
  check(
    "dimension",
    dimension,
    Number.isInteger(dimension) && dimension >= augmented,
    `at least ${augmented}`,
  );
  const exact = lsqrConvergenceBound(largest / sigma[augmented], dimension - augmented);
  if (!inexact) return exact;
  const { angle, component } = inexact;
  check("angle", angle, angle >= 0 && angle < Math.PI / 2, "from 0 to π/2");
  check("component", component, component >= 0, "at least 0");
  return exact + ((largest / sigma[0]) * Math.tan(angle) * component) / sigma[0];
}
