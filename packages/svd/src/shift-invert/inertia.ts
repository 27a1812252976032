// The proof that no value was missed. By Sylvester's law of inertia, K − τM = L·D·Lᴴ has as many
// negative pivots as the pencil has eigenvalues below τ.
import type { Work } from "@krylov/core/internal";
import type { Analysis } from "@krylov/direct/internal";
import type { Pencil, Sign } from "./pencil.js";

/** The values of sign·λ that are wanted: those nearest to `centre`. */
export interface Target {
  readonly sign: Sign;
  readonly centre: number;
  /** If not, Cholesky's method has shown that nothing lies below the centre. */
  readonly isInterior: boolean;
}

/** The eigenvalues that are nearer to a centre than `radius`. */
export interface Census {
  readonly radius: number;
  /** How far that is inside the furthest value that was found. */
  readonly margin: number;
  /** Their number lies between these. The two differ if one is at that distance, up to rounding. */
  readonly least: number;
  readonly most: number;
}

/**
 * Counts the eigenvalues nearer to `centre` than the furthest that was found. A further copy of that
 * one would change no answer, so the count stops just short of it, and clear of the other values.
 *
 * @param distances Those of the found values from the centre.
 * @param resolution Values this close are the same to the caller, or to rounding.
 */
export function* takeCensus(
  pencil: Pencil,
  analysis: Analysis,
  { sign, centre, isInterior }: Target,
  distances: readonly number[],
  resolution: number,
): Work<Census> {
  const furthest = Math.max(...distances);
  const room = (margin: number): number =>
    Math.min(...distances.map((d) => Math.abs(furthest - margin - d)));
  const [margin] = [1, 0.75, 0.5, 0.25]
    .map((share) => share * resolution)
    .sort((a, b) => room(b) - room(a));
  const radius = furthest - margin;
  let [least, most] = [0, 0];
  for (const side of radius <= 0 ? [] : isInterior ? [1, -1] : [1]) {
    const factors = yield* pencil.factor(analysis, "ldl", sign, centre + side * radius);
    const { negative, zero } = factors?.info.inertia ?? { negative: NaN, zero: NaN };
    factors?.release();
    least += side * negative - (side < 0 ? zero : 0);
    most += side * negative + (side > 0 ? zero : 0);
  }
  return { radius, margin, least, most };
}
