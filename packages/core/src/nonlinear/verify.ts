// A small gradient alone does not prove a minimum. These probes cost an evaluation each.
import { DEFAULT_SEED, randomAt } from "../random.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Evaluator } from "./evaluator.js";
import type { NonlinearPoint } from "./method.js";

/** The probes near x go this share of the way that the run has come. */
const NEARBY = 1e-3;
/** A fall below this share of f, and of what the run has gained, may be noise in f. */
const NOISE = 1e-6;
/** A slope that would gain less than this share again, over as long a way, counts as flat. */
const FLAT = 1e-6;
/** One that would gain this share is steep. For −log x the share is above it at every double. */
const STEEP = 1e-3;
/** The share of the first gradient below which a steep slope needs no probe. */
const VANISHED = 1e-3;

/** Looks for evidence that a point with a small gradient is no minimum. */
export class Verifier {
  private readonly space: VectorSpace;
  private readonly evaluator: Evaluator;
  private readonly origin: Vector;
  private readonly firstValue: number;
  private readonly firstNorm: number;
  private readonly direction: Vector;
  private readonly probe: NonlinearPoint;

  constructor(space: VectorSpace, evaluator: Evaluator, start: NonlinearPoint) {
    this.space = space;
    this.evaluator = evaluator;
    this.origin = space.from(start.x);
    this.firstValue = start.value;
    this.firstNorm = space.norm(start.gradient);
    this.direction = space.create();
    this.probe = evaluator.createPoint();
  }

  /** Whether f still falls as far beyond x as x is from the start, as −log x does for ever. */
  keepsFalling(point: NonlinearPoint, previous: Vector): boolean {
    const { space, direction, probe } = this;
    const distance = this.distanceTo(point.x);
    const gain = this.firstValue - point.value;
    // A gradient that has all but vanished, yet promises so much over the way come, means a very long way.
    const hasVanished = space.norm(point.gradient) < VANISHED * this.firstNorm;
    if (hasVanished && gain > 0 && -space.dot(point.gradient, direction) > STEEP * gain)
      return true;
    return [this.origin, previous].some((behind) => {
      space.combine(direction, 1, point.x, -1, behind);
      space.scale(direction, distance / space.norm(direction), direction);
      if (!(-space.dot(point.gradient, direction) > FLAT * gain)) return false;
      if (!this.move(point, 1)) return true;
      return probe.value < point.value && space.dot(probe.gradient, direction) < 0;
    });
  }

  /** Whether f is lower near x, and changes there in a way that its gradient does not explain. */
  contradictsGradient(point: NonlinearPoint): boolean {
    const { space, direction, probe } = this;
    const distance = this.distanceTo(point.x);
    if (distance === 0) {
      // A gradient that is exactly zero at the start may never have been written.
      if (space.dimension === 0 || space.largest(point.gradient) > 0) return false;
      space.randomize(direction, DEFAULT_SEED);
      space.scale(direction, space.largest(point.x) || 1, direction);
    }
    // The random part reaches unknowns that never moved, because their gradient was left at zero.
    const nudge = distance / (2 * Math.sqrt(space.dimension));
    for (let i = 0; i < direction.length; i++)
      direction[i] += randomAt(DEFAULT_SEED, i) < 0.5 ? -nudge : nudge;
    const noise = NOISE * (Math.abs(point.value) + Math.abs(this.firstValue - point.value));
    const [low, high] = [-NEARBY, NEARBY].map((step) =>
      this.move(point, step)
        ? { value: probe.value, slope: space.dot(probe.gradient, direction) }
        : undefined,
    );
    if (!low || !high || Math.min(low.value, high.value) >= point.value - noise) return false;
    // Simpson's rule, with room for a jump in the second derivative.
    const middle = space.dot(point.gradient, direction);
    const promised = (NEARBY * (low.slope + 4 * middle + high.slope)) / 3;
    const room = (NEARBY * (Math.abs(low.slope) + 4 * Math.abs(middle) + Math.abs(high.slope))) / 4;
    return Math.abs(high.value - low.value - promised) > room + noise;
  }

  /** Leaves x − x0 in `direction`. */
  private distanceTo(x: Vector): number {
    this.space.combine(this.direction, 1, x, -1, this.origin);
    return this.space.norm(this.direction);
  }

  private move(from: NonlinearPoint, step: number): boolean {
    this.space.combine(this.probe.x, 1, from.x, step, this.direction);
    return this.evaluator.evaluate(this.probe);
  }
}
