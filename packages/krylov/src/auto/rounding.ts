import type { Vector } from "@krylov/core";
import type { Solve } from "@krylov/core/internal";

/** About the error with which b − A·x is computed for a square A, in the driver's units. */
export function roundingLevel({ system, domain, b }: Solve, x: Vector): number {
  if (!system.scales) return Number.EPSILON * system.norm * domain.norm(x);
  const terms = domain.create();
  system.scales.termSizes(terms, x, b);
  const level = Number.EPSILON * domain.norm(terms);
  domain.release(terms);
  return level;
}
