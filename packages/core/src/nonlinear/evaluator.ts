import { KrylovError } from "@krylov/kernels";
import { exponentOf, scaleByPower, timesPower } from "../driver/scaling.js";
import { checkLength, isArrayLike } from "../operator/input.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { NonlinearPoint } from "./method.js";
import type { NonlinearSystem } from "./problem.js";

/** Calls the caller's function on ordinary arrays, so that it cannot reach a method's vectors. */
export class Evaluator {
  count = 0;
  /** Values and gradients are 2⁻ᵉ times the caller's. */
  readonly exponent: number;
  readonly hasValue: boolean;
  private readonly space: VectorSpace;
  private readonly system: NonlinearSystem;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private returned: unknown;

  /** Evaluates at the start, whose gradient fixes the scaling. */
  constructor(space: VectorSpace, system: NonlinearSystem, start: Vector) {
    this.space = space;
    this.system = system;
    this.input = new Float64Array(space.length);
    this.output = new Float64Array(space.length);
    this.call(start);
    this.hasValue = typeof this.returned === "number";
    const exponent = exponentOf(
      this.output.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0),
    );
    this.exponent = Math.abs(exponent) > 100 ? exponent : 0;
  }

  createPoint(space: VectorSpace = this.space): NonlinearPoint {
    return { x: space.create(), gradient: space.create(), value: NaN };
  }

  /** Fills in the gradient and the value. False if they or x are not finite. */
  evaluate(point: NonlinearPoint): boolean {
    if (!Number.isFinite(this.space.largest(point.x))) return false;
    this.call(point.x);
    return this.read(point);
  }

  /** {@link evaluate}, but without a new call if the last one was at this very x. */
  recall(point: NonlinearPoint): boolean {
    const { input } = this;
    let same = 0;
    while (same < input.length && input[same] === point.x[same]) same++;
    return same === input.length ? this.read(point) : this.evaluate(point);
  }

  private call(x: Vector): void {
    this.count++;
    this.input.set(x);
    this.returned = this.system.evaluate(this.input, this.output.fill(0));
    if (this.returned instanceof Promise) {
      const message = "f returned a promise. It must be synchronous.";
      throw new KrylovError("invalid-argument", message, { argument: "f" });
    }
    if (!isArrayLike(this.returned)) return;
    checkLength(this.returned, "The result of f", this.output.length);
    this.output.set(this.returned as ArrayLike<number>);
  }

  private read(point: NonlinearPoint): boolean {
    const { space, returned, exponent } = this;
    point.gradient.set(this.output);
    scaleByPower(space, point.gradient, -exponent);
    point.value =
      this.hasValue && typeof returned === "number" ? timesPower(returned, -exponent) : NaN;
    return (
      Number.isFinite(space.largest(point.gradient)) &&
      (!this.hasValue || Number.isFinite(point.value))
    );
  }
}
