// Where to factor. The values near σ become the largest of (K − σM)⁻¹M, and stand out the more the
// nearer σ is to them. For the lowest values σ starts below all, which Cholesky's method confirms.
import type { Work } from "@krylov/core/internal";
import type { Analysis, Factors } from "@krylov/direct/internal";
import type { Pencil, Sign } from "./pencil.js";

/** The factors of sign·K − shift·M. */
export interface Inverse {
  readonly sign: Sign;
  readonly shift: number;
  readonly factors: Factors;
}

/** The share of a typical row by which a shift avoids an eigenvalue: thousands of rounding errors. */
const CLEARANCE = 2 ** -40;

/** The eigenvalues below the shift of these factors. */
export const countBelow = ({ info }: Factors): number => info.inertia?.negative ?? 0;

/** The inverse at the first of these shifts that has one. */
function* firstInverse(
  pencil: Pencil,
  analysis: Analysis,
  kind: "cholesky" | "ldl",
  sign: Sign,
  shifts: Iterable<number>,
  mostBelow: number = Infinity,
): Work<Inverse | undefined> {
  for (const shift of shifts) {
    const factors = yield* pencil.factor(analysis, kind, sign, shift);
    if (factors?.info.perturbed === 0 && countBelow(factors) <= mostBelow)
      return { sign, shift, factors };
    factors?.release();
  }
  return undefined;
}

/** Just below zero, where the values of a stiffness matrix or a Laplacian begin, and then further down. */
function* descending(pencil: Pencil, sign: Sign): Generator<number> {
  const { scale } = pencil;
  const { limit, least } = pencil.lowerEnd(sign);
  const depths = [...(least >= 0 ? [CLEARANCE, 2 ** -26] : []), 2 ** -10, 1];
  for (let depth = 16; depth < 2 ** 200; depth *= Math.min(depth, 2 ** 16)) depths.push(depth);
  let margin = CLEARANCE;
  for (const depth of depths) {
    const guess = Math.min(least, 0) - depth * scale;
    if (guess > limit) yield guess;
    else {
      yield limit - margin * Math.max(scale, Math.abs(limit));
      margin *= 2 ** 10;
    }
  }
}

/** An inverse whose shift lies below all eigenvalues. */
export function inverseBelow(
  pencil: Pencil,
  analysis: Analysis,
  sign: Sign,
): Work<Inverse | undefined> {
  return firstInverse(pencil, analysis, "cholesky", sign, descending(pencil, sign));
}

/** An inverse at the caller's shift or, if that is an eigenvalue, just beside it. */
export function inverseAt(
  pencil: Pencil,
  analysis: Analysis,
  shift: number,
): Work<Inverse | undefined> {
  const size = Math.max(pencil.scale, Math.abs(shift));
  const shifts = [0, CLEARANCE, 2 ** -33, 2 ** -26].map((share) => shift - share * size);
  return firstInverse(pencil, analysis, "ldl", 1, shifts);
}

/**
 * An inverse much nearer to the lowest values that still move, if they lie close together and far from
 * σ. With `mayPass`, its shift may pass those that have settled.
 *
 * @param estimates Upper bounds on the lowest values, ascending.
 * @param earlier The same, some steps before.
 */
export function* inverseNearer(
  pencil: Pencil,
  analysis: Analysis,
  { sign, shift }: Inverse,
  estimates: Float64Array,
  earlier: Float64Array,
  mayPass: boolean,
): Work<Inverse | undefined> {
  const settled = estimates.findIndex(
    (value, j) => earlier[j] - value > 1e-9 * Math.abs(value - shift),
  );
  if (settled < 0 || (settled > 0 && !mayPass)) return undefined;
  const lowest = estimates[settled];
  const spread = estimates[estimates.length - 1] - lowest;
  const distance = Math.max(earlier[settled] - lowest, spread / 16, CLEARANCE * Math.abs(lowest));
  const shifts = [distance, 8 * distance]
    .filter((d) => 4 * (d + spread / 4) < lowest - shift)
    .map((d) => lowest - d);
  // A settled value may have a copy that the search has not seen.
  const mostBelow = Math.min(2 * settled, estimates.length - 1);
  return yield* firstInverse(
    pencil,
    analysis,
    settled === 0 ? "cholesky" : "ldl",
    sign,
    shifts,
    mostBelow,
  );
}
