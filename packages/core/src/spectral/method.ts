import type { Ending } from "../linear/step.js";
import type { Description, Entry } from "../plugin/entry.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Which } from "./options.js";
import type { Columns } from "./result.js";

/** An approximate eigenpair or singular triplet. */
export interface RitzPair {
  readonly value: number;
  /** An estimate of its residual. */
  readonly residual: number;
  /** The eigenvector, or the right singular vector. It may be left out if no vectors are wanted. */
  readonly right?: Vector;
  /** The left singular vector. If it is left out, the driver takes it and the value from A·v. */
  readonly left?: Vector;
}

/** What the driver hands a method. A is scaled, and never wide: for a wide matrix it is the adjoint. */
export interface SpectralContext {
  readonly A: SpaceOperator;
  /** AᴴA. It counts as two products, but may be much faster than they are. */
  readonly normal: Pick<SpaceOperator, "applyAdd">;
  /** The space of eigenvectors and right singular vectors. With a `mass`, its inner product is xᴴMy. */
  readonly space: VectorSpace;
  /** The space of left singular vectors, and of the products with A. */
  readonly range: VectorSpace;
  /** The M of K·x = λ·M·x, for a `generalized` method. Residuals are then measured in M⁻¹. */
  readonly mass?: {
    /** Some unknowns have no mass. */
    readonly isSingular: boolean;
    /** y = M·x */
    apply(x: Vector, y: Vector): void;
    /** x = M⁻¹·b, to rounding unless `rtol` is given. Returns bᴴx. */
    solve(b: Vector, x: Vector, rtol?: number): number;
  };
  /** How many values are wanted, the `known` ones included. */
  readonly count: number;
  readonly which: Which;
  readonly vectors: boolean;
  readonly verify: boolean;
  readonly seed: number;
  /** Orthonormal pairs from `resume` that have converged. The method may use them, or not. */
  readonly known: readonly RitzPair[];
  /** A start that is better than a random one, from the pairs of `resume` that had not converged. */
  readonly start?: Vector;
  /** The method's first answer failed the driver's test: now accuracy comes before speed. */
  readonly careful: boolean;
  /** The caller's relative tolerance. Tests use `tolerance`, which knows of `atol` too. */
  readonly rtol: number;
  /** The residual that would satisfy the caller, if ‖A‖₂ is `norm`. It may depend on the value. */
  tolerance(norm: number, value?: number): number;
  /** Figures for the result's `details`. */
  readonly details: Record<string, unknown>;
}

/** What a method yields after each step. The driver calls it only for a caller who is watching. */
export type SpectralStep = () => { readonly values: Float64Array; readonly residual: number };

/** A method's answer. */
export interface SpectralOutcome {
  /** At most `count` pairs, in any order. The driver orthonormalizes them, and fills the number up. */
  readonly pairs: readonly RitzPair[];
  /** A lower bound on ‖A‖₂. */
  readonly norm: number;
  /** Why the method gave up, if it did. */
  readonly ending?: Ending;
  /** The method that did the work, if this one only chose it. */
  readonly method?: string;
}

/** A search for values. When `yield` gives true, it must return the best that it has. */
export type SpectralIteration<Result = SpectralOutcome> = Generator<SpectralStep, Result, boolean>;

/** What {@link defineSvd} and {@link defineEigen} take. */
export interface SpectralDefinition<
  Options,
  Matrix extends Columns = Columns,
> extends Description<Options> {
  /** The values of `which` that it serves. All of them, unless stated. */
  readonly selections?: readonly Which[];
  /** It solves K·x = λ·M·x. The driver checks its option `mass`, and puts that in the context. */
  readonly generalized?: boolean;
  /** Wraps the result's vectors in a richer class. */
  matrix?(columns: Columns): Matrix;
  iterate(context: SpectralContext, options: Options): SpectralIteration;
}

/** A method for singular values or eigenvalues, apart from its call signature. */
export interface SpectralMethod<Kind extends string = "svd" | "eigen"> extends Entry<Kind> {
  readonly definition: SpectralDefinition<Record<string, unknown>>;
}
