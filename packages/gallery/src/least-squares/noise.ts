import { createRandom, KrylovError } from "@krylov/core";
import { checkVector, DEFAULT_SEED, shown } from "@krylov/core/internal";

/**
 * A copy of b with Gaussian noise e, scaled so that ‖e‖ = level·‖b‖, and that norm.
 *
 * @example
 * const { b: noisy, noiseNorm } = addNoise(b, 1e-3);
 */
export function addNoise(
  b: ArrayLike<number>,
  level: number,
  seed: number = DEFAULT_SEED,
): { b: Float64Array; noiseNorm: number } {
  checkVector(b, "b", b?.length);
  if (!(Number.isFinite(level) && level >= 0))
    throw new KrylovError("invalid-argument", `level must be a number ≥ 0, not ${shown(level)}.`, {
      argument: "level",
    });
  const norm = (v: Float64Array): number =>
    v.reduce((length, entry) => Math.hypot(length, entry), 0);
  const exact = Float64Array.from(b);
  const e = exact.map(createRandom(seed).normal);
  const noiseNorm = level * norm(exact);
  const factor = noiseNorm / norm(e);
  return { b: exact.map((entry, i) => entry + factor * e[i]), noiseNorm };
}
