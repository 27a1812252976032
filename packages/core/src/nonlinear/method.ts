import type { Arena } from "@krylov/kernels";
import type { Ending } from "../linear/step.js";
import type { Description, Entry } from "../plugin/entry.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { NonlinearSystem } from "./problem.js";

/** A point with the gradient and the value there. The value is NaN if the problem gives none. */
export interface NonlinearPoint {
  readonly x: Vector;
  readonly gradient: Vector;
  value: number;
}

/** What the driver hands a nonlinear method. */
export interface NonlinearContext {
  readonly space: VectorSpace;
  /** The start, already evaluated. The method may overwrite it. */
  readonly start: NonlinearPoint;
  /** Whether the problem gives f, and not only g. */
  readonly hasValue: boolean;
  /** Values and gradients are 2⁻ᵉ times the caller's, where e is zero unless they are extreme. */
  readonly exponent: number;
  /** The caller's problem, unscaled, for its Jacobian. Its functions take ordinary arrays. */
  readonly system: NonlinearSystem;
  /** Fills in the gradient and the value at `point.x`. False if they or x are not finite. */
  evaluate(point: NonlinearPoint): boolean;
  createPoint(): NonlinearPoint;
  /** An arena for what changes with x. The method may empty it at any time; the driver does at the end. */
  createArena(): Arena;
  /** Figures for the result's `details`. */
  readonly details: Record<string, unknown>;
}

/** A recurrence that yields x after each step, and returns only to give up. */
export type NonlinearIteration = Generator<Vector, Ending, undefined>;

/** What {@link defineNonlinear} takes. `requires.entries` refers to the Jacobian. */
export interface NonlinearDefinition<Options> extends Description<Options> {
  /** The method needs f, and not only g. */
  readonly needsValue?: boolean;
  iterate(context: NonlinearContext, options: Options): NonlinearIteration;
}

/** A nonlinear method, apart from its call signature. */
export interface NonlinearEntry extends Entry<"nonlinear"> {
  readonly definition: NonlinearDefinition<Record<string, unknown>>;
}
