import { DEFAULT_SEED, randomAt } from "../random.js";
import type { Evaluator } from "./evaluator.js";
import type { NonlinearPoint } from "./method.js";

/** The random products with the Hessian from which the lengths of its rows are taken. */
const PROBES = 3;
/** A round halves the exponent by which a unit is off. */
const MOST_ROUNDS = 12;
/** The probes go this share of the size of x. */
const NEARBY = 1e-6;
/** Unknowns count as zero below this share of the largest, at x or at the start. */
const NEGLIGIBLE = 1e-5;

const medianOf = (x: Float64Array): number => x.slice().sort()[x.length >> 1] ?? 0;

/** Whether the slope has risen far more than the value accounts for, as it does on an exponential. */
function meetsWall(from: NonlinearPoint, to: NonlinearPoint): boolean {
  let [slope, rise] = [0, 0];
  for (let j = 0; j < from.x.length; j++) {
    slope += from.gradient[j] * (to.x[j] - from.x[j]);
    rise += (to.gradient[j] - from.gradient[j]) * (to.x[j] - from.x[j]);
  }
  // On a parabola the rise is twice the excess.
  const excess = to.value - from.value - slope;
  return excess > 1e-6 * Math.abs(from.value) && rise > 10 * excess;
}

/**
 * The natural unit dⱼ of each unknown: that in which the rows of the Hessian D·H·D have length about 1.
 * It comes from Ruiz's equilibration, with differences of the gradient for the products.
 */
export class Units {
  readonly sizes: Float64Array;
  /** False until f has been finite at the probes. */
  isKnown = false;
  /** The probes found no curvature at all. */
  private isFlat = false;
  private readonly evaluator: Evaluator;
  private readonly origin: Float64Array;
  private readonly probe: NonlinearPoint;
  private draws = 0;

  constructor(evaluator: Evaluator, start: NonlinearPoint) {
    this.evaluator = evaluator;
    this.origin = Float64Array.from(start.x);
    this.sizes = new Float64Array(start.x.length).fill(1);
    this.probe = evaluator.createPoint();
  }

  /** Brings the units up to date with the curvature at this point. */
  measure(point: NonlinearPoint): void {
    const { sizes } = this;
    // Among n estimates of one length, the worst is off by about this factor.
    const chance = 2 * Math.cbrt(sizes.length);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let lengths = this.rowLengths(point, NEARBY);
      // A gradient in single precision may not notice so short a probe.
      if (lengths?.every((length) => length === 0)) lengths = this.rowLengths(point, 1e-2);
      if (!lengths) return;
      const median = medianOf(lengths.filter((length) => length > 0));
      this.isKnown = true;
      this.isFlat = median === 0;
      if (this.isFlat) return;
      // A slope without curvature needs a longer probe. An unknown with neither has no say.
      const excess = lengths.map((length, j) => length / median || (point.gradient[j] ? 1e-6 : 1));
      const isBalanced = excess.every((factor) => factor < chance && factor > 1 / chance);
      for (let j = 0; j < sizes.length; j++)
        sizes[j] /= Math.sqrt(median) * Math.sqrt(isBalanced ? 1 : excess[j]);
      if (isBalanced) return;
    }
  }

  /** Whether the steps dⱼ²·gⱼ are small beside the unknowns, in the root mean square. */
  isSettled({ x, gradient }: NonlinearPoint, tolerance: number): boolean {
    const { sizes } = this;
    const scaled = sizes.map((size, j) => Math.abs(x[j]) / size);
    const floor =
      medianOf(scaled) + NEGLIGIBLE * Math.max(this.sizeOf(x), this.sizeOf(this.origin));
    let squares = 0;
    for (let j = 0; j < sizes.length; j++)
      if (gradient[j] !== 0) squares += ((sizes[j] * gradient[j]) / (scaled[j] + floor)) ** 2;
    return !this.isFlat && squares <= tolerance ** 2 * sizes.length;
  }

  private sizeOf(x: Float64Array): number {
    return this.sizes.reduce((most, size, j) => Math.max(most, Math.abs(x[j]) / size), 0);
  }

  /** Estimates the lengths of the rows of D·H·D. A probe that goes too far is shortened. */
  private rowLengths(point: NonlinearPoint, share: number): Float64Array | undefined {
    const { x, gradient } = point;
    const { sizes, probe } = this;
    const lengths = new Float64Array(sizes.length);
    let step = share * (Math.max(this.sizeOf(x), NEGLIGIBLE * this.sizeOf(this.origin)) || 1);
    for (let done = 0, failed = 0; done < PROBES;) {
      const seed = DEFAULT_SEED + this.draws++;
      for (let j = 0; j < sizes.length; j++) {
        const u = randomAt(seed, j);
        probe.x[j] = x[j] + step * sizes[j] * (u < 0.5 ? 2 * u - 1.5 : 2 * u - 0.5);
      }
      if (!this.evaluator.evaluate(probe) || meetsWall(point, probe)) {
        if (++failed > 6) return undefined;
        step *= 1e-3;
        continue;
      }
      for (let j = 0; j < sizes.length; j++)
        lengths[j] += Math.abs(probe.gradient[j] - gradient[j]) * (sizes[j] / step / PROBES);
      done++;
    }
    return lengths.every(Number.isFinite) ? lengths : undefined;
  }
}
