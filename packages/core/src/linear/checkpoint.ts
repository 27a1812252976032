import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Norms } from "./goal.js";

/** Iterates are kept from this many times the rounding level on. */
const NEAR = 1e3;
/** Estimates that climb back by this factor are following rounding. */
const RELAPSE = 1e6;

/**
 * The best iterate near the rounding level. Past that level a rank-deficient fit takes the rounding
 * errors of A for a singular value, and x grows without limit while the residual looks no worse.
 */
export class Checkpoint {
  x: Vector | undefined;
  private level = NEAR;
  private readonly space: VectorSpace;
  private readonly levelOf: (estimates: Norms) => number;

  /** @param levelOf The estimate of ‖Aᴴr‖ over its rounding level. */
  constructor(space: VectorSpace, levelOf: (estimates: Norms) => number) {
    this.space = space;
    this.levelOf = levelOf;
  }

  /** Keeps the present iterate if it is clearly the best, and tells whether the method has run away. */
  update(estimates: Norms, iterate: () => Vector): boolean {
    const level = this.levelOf(estimates);
    if (level < this.level / 2) {
      if (this.x) this.space.release(this.x);
      this.x = iterate();
      this.level = level;
    }
    return this.x !== undefined && level > RELAPSE * Math.max(this.level, 1) && level < Infinity;
  }
}
