/** What the gaps between Ritz values add to their residuals. */
export interface RefinedBounds {
  /** Estimates of the errors of the values: ξ²/gap where the gap exceeds ξ, and ξ elsewhere. */
  readonly bounds: Float64Array;
  /** Estimates of the sines of the errors of the vectors: ξ/gap, and at most 1. */
  readonly sines: Float64Array;
}

/** Values this close, relatively, count as one. */
const CLUSTER = Number.EPSILON ** 0.75;

/** The gap theorem, for values in order. A cluster pools its residuals and shares its outer gaps. */
export function refine(values: ArrayLike<number>, residuals: ArrayLike<number>): RefinedBounds {
  const clusters: { first: number; last: number; residual: number }[] = [];
  for (let i = 0; i < values.length; i++) {
    const open = clusters.at(-1);
    if (open && Math.abs(values[i] - values[i - 1]) <= CLUSTER * Math.abs(values[i])) {
      open.last = i;
      open.residual = Math.hypot(open.residual, residuals[i]);
    } else clusters.push({ first: i, last: i, residual: residuals[i] });
  }
  const bounds = new Float64Array(values.length);
  const sines = new Float64Array(values.length);
  clusters.forEach(({ first, last, residual }, c) => {
    const [before, after] = [clusters[c - 1], clusters[c + 1]];
    const gap = Math.min(
      before ? Math.abs(values[first] - values[before.last]) - before.residual : Infinity,
      after ? Math.abs(values[last] - values[after.first]) - after.residual : Infinity,
    );
    const sine = gap > residual && gap < Infinity ? residual / gap : Math.sign(residual);
    sines.fill(sine, first, last + 1);
    bounds.fill(residual * sine, first, last + 1);
  });
  return { bounds, sines };
}
