import type { Vector, VectorSpace } from "../space/vector-space.js";

// All scaling is by powers of two, which is exact.

/** The e for which 2⁻ᵉ·size is about 1; zero if there is none. */
export function exponentOf(size: number): number {
  return size > 0 && size < Infinity ? Math.floor(Math.log2(size)) : 0;
}

/** Operators are scaled only beyond 2^±100, where the fourth powers that recurrences form would be at risk. */
export function operatorExponent(size: number): number {
  const exponent = exponentOf(size);
  return Math.abs(exponent) > 100 ? Math.max(-1000, Math.min(exponent, 1000)) : 0;
}

/** value·2ᵉ, even if 2ᵉ itself is out of range. */
export function timesPower(value: number, exponent: number): number {
  // A shift is many times faster than a power.
  if (Math.abs(exponent) < 31)
    return exponent < 0 ? value / (1 << -exponent) : value * (1 << exponent);
  const part = Math.trunc(exponent / 3);
  return value * 2 ** part * 2 ** part * 2 ** (exponent - 2 * part);
}

/** x *= 2ᵉ, even if 2ᵉ itself is out of range. */
export function scaleByPower(space: VectorSpace, x: Vector, exponent: number): void {
  for (let left = exponent; left !== 0;) {
    const part = Math.max(-1000, Math.min(left, 1000));
    space.scale(x, timesPower(1, part), x);
    left -= part;
  }
}
