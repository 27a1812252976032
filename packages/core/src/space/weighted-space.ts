import type { Scalar } from "../complex.js";
import { VectorSpace } from "./vector-space.js";
import type { Vector } from "./vector-space.js";

/** A space whose `dot` is xᴴMy. The norm and the fused pass, which would take M = I, go through it. */
export abstract class WeightedSpace extends VectorSpace {
  /** After total cancellation the square is rounding, of either sign. */
  override norm(x: Vector, squares: number = this.dot(x, x)): number {
    return Math.sqrt(Math.max(squares, 0));
  }

  override combineDot(out: Vector, a: Scalar, x: Vector, b: Scalar, y: Vector, w: Vector): number {
    this.combine(out, a, x, b, y);
    return this.dot(out, w);
  }
}
