// A small gradient alone does not prove a minimum. These probes cost an evaluation each.
import { DEFAULT_SEED } from "../random.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Evaluator } from "./evaluator.js";
import type { NonlinearPoint } from "./method.js";

/** The probes near x go this share of the way that the run has come. */
const NEARBY = 1e-3;
/** A fall below this share of f, and of what the run has gained, may be noise in f. */
const NOISE = 1e-6;
/** A slope that would gain less than this share again, over as long a way, counts as flat. */
const FLAT = 1e-6;

/** Looks for evidence that a point with a small gradient is no minimum. */
export class Verifier {
  private readonly space: VectorSpace;
  private readonly evaluator: Evaluator;
  private readonly origin: Vector;
  private readonly firstValue: number;
  private readonly direction: Vector;
  private readonly probe: NonlinearPoint;

  constructor(space: VectorSpace, evaluator: Evaluator, start: NonlinearPoint) {
    this.space = space;
    this.evaluator = evaluator;
    this.origin = space.from(start.x);
    this.firstValue = start.value;
    this.direction = space.create();
    this.probe = evaluator.createPoint();
  }

  /** Whether f still falls as far beyond x as x is from the start, as −log x does for ever. */
  keepsFalling(point: NonlinearPoint, previous: Vector): boolean {
    const { space, direction, probe } = this;
    const distance = this.distanceTo(point.x);
    const gain = this.firstValue - point.value;
    return [this.origin, previous].some((behind) => {
      space.combine(direction, 1, point.x, -1, behind);
      space.scale(direction, distance / space.norm(direction), direction);
      if (!(-space.dot(point.gradient, direction) > FLAT * gain)) return false;
      return (
        this.move(point, 1) && probe.value < point.value && space.dot(probe.gradient, direction) < 0
      );
    });
  }

  /** Whether f falls near x by more than its gradient allows. */
  contradictsGradient(point: NonlinearPoint): boolean {
    const { space, direction, probe } = this;
    const distance = this.distanceTo(point.x);
    if (distance === 0) return false;
    // The random part reaches unknowns that never moved, because their gradient was left at zero.
    space.randomize(probe.x, DEFAULT_SEED);
    space.axpy(direction, distance / space.norm(probe.x), probe.x);
    const noise = NOISE * (Math.abs(point.value) + Math.abs(this.firstValue - point.value));
    return [NEARBY, -NEARBY].some((step) => {
      if (!this.move(point, step)) return false;
      const slopes =
        Math.abs(space.dot(point.gradient, direction)) +
        Math.abs(space.dot(probe.gradient, direction));
      return point.value - probe.value > 2 * NEARBY * slopes + noise;
    });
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
