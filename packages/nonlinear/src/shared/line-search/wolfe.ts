// A search on φ(α) = f(x + αp) for the strong Wolfe conditions: Nocedal and Wright, (5.43).

/** φ and φ′ at a step. The slope is NaN where f is not finite, and the value alone if f is unknown. */
export interface Sample {
  readonly step: number;
  readonly value: number;
  readonly slope: number;
}

/** The constants c₁ and c₂ of the strong Wolfe conditions. */
export interface WolfeConditions {
  /** f must fall by this share of what its first slope promises. */
  sufficientDecrease: number;
  /** The slope must shrink to this share of its size. */
  curvature: number;
}

/**
 * `"unbounded"`: f fell at every trial. `"blocked"`: it fell up to where it is not finite. `"failed"`:
 * values and slopes disagree, or rounding hides them.
 */
export type SearchOutcome = "found" | "unbounded" | "blocked" | "failed";

const MAX_TRIALS = 60;
/** A function that still falls this many times beyond the first step is taken to fall for ever. */
const HORIZON = 1e50;
/** Values of f that agree to this share are taken to differ by rounding alone. */
const NOISE = 1e-11;

const isNoise = (a: Sample, b: Sample, noise: number): boolean => {
  const promised = Math.max(Math.abs(a.slope), Math.abs(b.slope)) * Math.abs(b.step - a.step);
  return !(Math.max(Math.abs(b.value - a.value), promised) > noise);
};

/** The minimizer of the cubic through two samples, or of the parabola through their slopes. NaN if none. */
function interpolate(a: Sample, b: Sample, noise: number): number {
  const width = b.step - a.step;
  if (isNoise(a, b, noise)) {
    const bend = (b.slope - a.slope) / width;
    return bend > 0 ? a.step - a.slope / bend : NaN;
  }
  const theta = a.slope + b.slope - (3 * (b.value - a.value)) / width;
  const size = Math.max(Math.abs(theta), Math.abs(a.slope), Math.abs(b.slope));
  const root =
    Math.sign(width) * size * Math.sqrt((theta / size) ** 2 - (a.slope / size) * (b.slope / size));
  return a.step + width * (1 - (b.slope + root - theta) / (b.slope - a.slope + 2 * root));
}

function extrapolate(behind: Sample, best: Sample, noise: number, trial: number): number {
  const step = interpolate(behind, best, noise);
  if (!(step > best.step)) return (trial < 10 ? 4 : 100) * best.step;
  return Math.min(trial < 3 ? step : Math.max(step, 2 * best.step), 1e6 * best.step);
}

function narrow(best: Sample, far: Sample, noise: number, margin: number): number {
  const width = far.step - best.step;
  // Nothing is known of a step that was not finite, not even its order of magnitude.
  if (Number.isNaN(far.slope)) return best.step + (best.step === 0 ? 0.1 : 0.5) * width;
  const share = (interpolate(best, far, noise) - best.step) / width;
  if (!(share >= 0 && share <= 1)) return best.step + width / 2;
  return best.step + width * Math.min(Math.max(share, margin), 1 - margin);
}

/**
 * Searches from `origin`, whose slope is negative. The first trial is only a probe, unless it is the
 * minimizer that interpolation finds: that makes the step exact on a quadratic. Where values are
 * unknown or lost in rounding, slopes alone decide. Without success it returns its lowest sample.
 *
 * @param leastNoise A difference between values that is known to mean nothing.
 */
export function searchWolfe(
  phi: (step: number) => Sample,
  origin: Sample,
  firstStep: number,
  { sufficientDecrease, curvature }: WolfeConditions,
  leastNoise: number = 0,
): { sample: Sample; outcome: SearchOutcome } {
  const noise = Math.max(NOISE * Math.abs(origin.value), leastNoise);
  let best = origin;
  let behind = origin;
  /** The other end of an interval that holds a minimum, once there is one. */
  let far: Sample | undefined;
  let margin = 1e-6;
  let step = firstStep;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const sample = phi(step);
    const isFinite = Number.isFinite(sample.slope);
    const hasFallen =
      isNoise(origin, sample, noise) ||
      sample.value <= origin.value + sufficientDecrease * step * origin.slope;
    const allowed = trial === 0 ? Math.min(curvature, 1e-10) : curvature;
    if (hasFallen && Math.abs(sample.slope) <= -allowed * origin.slope)
      return { sample, outcome: "found" };

    if (!isFinite) far = { step, value: NaN, slope: NaN };
    else if (!hasFallen || (sample.value > best.value && !isNoise(best, sample, noise)))
      far = sample;
    else {
      if (sample.slope * (step - best.step) > 0) far = best;
      [behind, best] = [best, sample];
    }

    if (!far && step > HORIZON * firstStep) break;
    if (!far) step = extrapolate(behind, best, noise, trial);
    else if (Math.abs(far.step - best.step) <= 1e-10 * best.step) break;
    else {
      step = narrow(best, far, noise, margin);
      margin = trial < 6 ? 0.01 : 0.2;
    }
  }
  return {
    sample: best,
    outcome: !far ? "unbounded" : Number.isNaN(far.slope) ? "blocked" : "failed",
  };
}
