// The driver's test of a method's answer: the residuals against ‖A‖, and each value against itself.
import type { Ending } from "../linear/step.js";
import { clearances, ErrorBounds } from "./bounds.js";
import type { Evidence, Selection } from "./bounds.js";
import { certify } from "./certify.js";
import type { FullPair, Subject } from "./certify.js";
import type { RitzPair, SpectralOutcome } from "./method.js";

/** A value may be wrong by this many times `rtol` of itself. */
export const VALUE_TOLERANCE = 100;

/** Or by this many times ε·|u|ᵀ|A||v|. */
export const ROUNDING_ALLOWANCE = 16;

/** What an answer must meet, in the units of the scaled problem. */
export interface Standard extends Selection {
  readonly count: number;
  readonly rtol: number;
  /** For a residual. Without a mass it holds for a value too. */
  readonly atol: number;
  /** Whether a value that is not right relative to itself fails. If not, it only causes a warning. */
  readonly isStrict: boolean;
  /** A lower bound on ‖A‖₂ that was known before the search. */
  readonly norm: number;
}

/** A pair after the test. */
export interface CheckedPair extends RitzPair {
  readonly errorBound: number;
  /** What rounding A's entries can move the value by. */
  readonly rounding: number;
  /** The larger of residual and bound, each over what it may be. The pair passes up to 1. */
  readonly excess: number;
}

/** A method's answer after the test. */
export interface Verdict {
  readonly pairs: readonly CheckedPair[];
  /** A lower bound on ‖A‖₂. */
  readonly norm: number;
  /** The largest residual, over the size that `rtol` applies to. */
  readonly relativeResidual: number;
  readonly excess: number;
  /** Absent if it has converged. */
  readonly ending?: Ending;
}

const MISSING: RitzPair = { value: 0, residual: Infinity };

const INACCURATE: Ending = {
  status: "stagnation",
  curable: true,
  message:
    "The residuals are small beside ‖A‖, but not every value is right relative to itself: see errorBounds. Loosen rtol, or state the error that will do as atol.",
};

const largest = <Item>(items: readonly Item[], size: (item: Item) => number): number =>
  items.reduce((most, item) => Math.max(most, size(item)), 0);

const ratio = (size: number, limit: number): number => (size <= 0 ? 0 : size / limit);

/** Tests an outcome. With `hasVectors` everything is recomputed from A, and else it is estimated. */
export function judge(
  subject: Subject,
  standard: Standard,
  outcome: SpectralOutcome & Evidence,
  hasVectors: boolean,
): Verdict {
  const { kind, mass, A, space } = subject;
  const { count, rtol, atol, isStrict } = standard;
  const measured: readonly RitzPair[] = hasVectors
    ? certify(subject, outcome.pairs, count)
    : Array.from({ length: count }, (_, j) => outcome.pairs.at(j) ?? MISSING);
  const isFinite = ({ value, residual }: RitzPair): boolean =>
    Number.isFinite(value) && !Number.isNaN(residual);
  const pairs = measured.map((pair) => (isFinite(pair) ? pair : { ...pair, ...MISSING }));
  const isSound = measured.every(isFinite) && outcome.ending?.status !== "non-finite";
  // The values of a pencil tell nothing of ‖K‖.
  const seen = mass
    ? 0
    : Math.max(
        outcome.norm || 0,
        largest(pairs, (p) => Math.abs(p.value)),
      );
  const norm = Math.max(standard.norm, seen);

  const margin = outcome.ending ? undefined : outcome.margin;
  const clear = clearances(
    pairs.map(({ value }) => value),
    standard,
  );
  const bounds = hasVectors && isSound && new ErrorBounds(subject, pairs as FullPair[], outcome);
  let [relativeResidual, residualExcess] = [0, 0];
  const checked = pairs.map((pair, i): CheckedPair => {
    const { value, residual, right, left } = pair;
    const length = mass && right ? A.domain.norm(right) : 1;
    const size = (norm + (mass ? Math.abs(value) * mass.norm : 0)) * length;
    const wanted = Math.max(VALUE_TOLERANCE * rtol * Math.abs(value), mass ? 0 : atol);
    let rounding = 2 * Number.EPSILON * size * length;
    let bound = residual;
    if (bounds && right && (mass || bound + 2 * rounding > wanted)) {
      if (2 * rounding > wanted / 100)
        rounding = Number.EPSILON * (subject.magnitude?.(left ?? right, right) ?? size * length);
      let gap = count === space.dimension ? Infinity : clear[i] - (margin ?? Infinity);
      // [0 Aᴴ; A 0] also has the eigenvalues −σ, and zeros unless A is square.
      if (kind === "svd") gap = Math.min(gap, value);
      const enough = Math.max(wanted, ROUNDING_ALLOWANCE * rounding) - 2 * rounding;
      bound = Math.min(mass ? Infinity : residual, bounds.of(i, Math.max(gap, 0), enough));
      if (bound > enough && left && standard.which === "smallest")
        bound = Math.min(bound, bounds.fromAbove(i));
    }
    // A value within the margin of the innermost one may have been missed, and would take its place.
    const displaced = count < space.dimension ? Math.min((margin ?? 0) - clear[i], wanted / 2) : 0;
    const errorBound =
      Math.max(bound, displaced) + 2 * rounding + 2 * Number.EPSILON * Math.abs(value);
    const own = ratio(residual, Math.max(rtol * size, atol));
    relativeResidual = Math.max(relativeResidual, ratio(residual, size));
    residualExcess = Math.max(residualExcess, own);
    // Without vectors `rounding` is only an upper bound, which excuses nothing.
    const allowed = Math.max(wanted, bounds ? ROUNDING_ALLOWANCE * rounding : 0);
    const excess = Math.max(own, isStrict ? ratio(errorBound, allowed) : 0);
    return { ...pair, errorBound, rounding, excess: Number.isNaN(excess) ? Infinity : excess };
  });
  if (bounds) bounds.release();

  const excess = largest(checked, (pair) => pair.excess);
  let { ending } = outcome;
  if (!measured.every(isFinite)) ending = { status: "non-finite" };
  else if (!(residualExcess <= 1)) ending ??= { status: "stagnation", curable: true };
  else if (excess > 1) ending ??= INACCURATE;
  return { pairs: checked, norm, relativeResidual, excess, ending };
}
