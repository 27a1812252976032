import type { CsrData } from "../operator/types.js";
import type { Description, Entry } from "../plugin/entry.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Fitting } from "./fitting.js";
import type { ErrorNorm, Iteration } from "./step.js";

/**
 * What the driver hands a method. The method always solves A·x = b from x = 0, with ‖b‖ near 1: the
 * driver has taken care of `x0`, `shift` and scaling, and on a restart b is the true residual.
 */
export interface MethodContext {
  /** The space of x. For a square system it is also that of b. */
  readonly space: VectorSpace;
  /** The space of b. */
  readonly range: VectorSpace;
  readonly A: SpaceOperator;
  /** Applies the inverse of the preconditioner. */
  readonly M?: SpaceOperator;
  /** The method may overwrite it. */
  readonly b: Vector;
  readonly bNorm: number;
  /** Zero at the start. It holds the method's answer when the method returns. */
  readonly x: Vector;
  /** λ of a damped least-squares problem, for a method that takes it apart from A. Else 0. */
  readonly damp: number;
  /** The size of A: its Frobenius norm, or a lower bound on that. Thresholds are relative to it. */
  readonly matrixNorm: number;
  /** The residual norm that would satisfy the caller. The driver does the stopping. */
  readonly target: number;
  /** The steps that the caller still allows. */
  readonly stepsLeft: number;
  /** How often the driver has restarted the method in this solve. */
  readonly restarts: number;
  /** Whether the caller asked for an error estimate. */
  readonly wantsError: boolean;
  /** The caller's A is `matrix` times this one, and its residual is `rhs` times this one. */
  readonly units: { readonly matrix: number; readonly rhs: number };
  /** The entries of this A, for a method that declares `requires: { entries: true }`. */
  entries(): CsrData;
  /** Figures for the result's `details`, in the caller's units. It lasts through restarts. */
  readonly details: Record<string, unknown>;
}

/** What {@link defineSolver} and {@link defineLeastSquares} take. */
export interface MethodDefinition<Options> extends Description<Options> {
  /** The norm of the error that the steps report on, if they do. */
  readonly errorNorm?: ErrorNorm;
  /**
   * How a least-squares method meets `damp`. By default, `"stacked"`, it is given [A; λI]. With
   * `"own"` it is given A and `context.damp` whenever it starts from zero without a preconditioner.
   * With `"least-norm"` it always is, and so can use no start. `"none"` refuses.
   */
  readonly damping?: "stacked" | "own" | "least-norm" | "none";
  /** Whether these options need [A; λI] although `damping` is `"own"`. */
  needsStacking?(options: Options): boolean;
  /** For a least-squares method, the matrix that its preconditioner approximates. `"AᴴA"` by default. */
  readonly preconditions?: "AᴴA" | "AAᴴ";
  /** The most long vectors that it creates beside `x` and `b`. The conformance suite counts them. */
  vectors?(options: Options, preconditioned: boolean): number;
  /** Changes the caller's start, which `iterate` never sees: to remove a null space, say. */
  adjustStart?(space: VectorSpace, x0: Vector, options: Options): void;
  /** Whether these options ask for more than x, so that it must run even from an exact start. */
  hasOwnGoal?(options: Options): boolean;
  iterate(context: MethodContext, options: Options): Iteration;
}

/** A method for linear systems or least squares, apart from its call signature. */
export interface LinearMethod<
  Kind extends string = "solver" | "least-squares",
> extends Entry<Kind> {
  readonly definition: MethodDefinition<Record<string, unknown>>;
  /** @internal The driver's part for least squares. */
  readonly fitting?: Fitting;
}
