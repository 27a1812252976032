import type { Ending, SpaceOperator, Vector, VectorSpace } from "@krylov/core";

/**
 * One step of Lanczos's process, in two passes: w = A·v − β·previous − α·v. It returns α and ‖w‖, and
 * leaves w as it is. w may be `previous`.
 *
 * @param scale The Lanczos vector is scale·v, which saves the pass that would normalize it.
 * @param image M·v, if the process is preconditioned. `previous` and w are then images too.
 */
export function lanczosStep(
  space: VectorSpace,
  A: Pick<SpaceOperator, "applyAdd">,
  w: Vector,
  v: Vector,
  beta: number,
  previous?: Vector,
  scale: number = 1,
  image: Vector = v,
): { alpha: number; norm: number } {
  // w = A·v − β·previous, α = vᴴw
  const alpha = scale * A.applyAdd(v, w, scale, previous ? -beta : 0, previous, v);
  return { alpha, norm: space.axpyNorm(w, -alpha * scale, image) }; // w ← w − α·v, and ‖w‖
}

/** A Lanczos vector, which is never normalized in memory. */
export interface LanczosVector {
  /** The vector is scale·z. */
  readonly z: Vector;
  /** M·z, the direction of a residual. Without a preconditioner it is z itself. */
  readonly q: Vector;
  /** The β that normalizes it, √(qᴴz). */
  beta: number;
  /** 1/β, or 0 if the vector vanishes. */
  scale: number;
  /** ‖scale·q‖₂, which turns a residual's M⁻¹-norm into its 2-norm. */
  length: number;
}

/**
 * βₖ₊₁·M·vₖ₊₁ = A·vₖ − αₖ·M·vₖ − βₖ·M·vₖ₋₁ on two vectors, or four with a preconditioner, which may be
 * definite of either sign. After step k, `current` is vₖ and `next` is vₖ₊₁.
 */
export class LanczosRecurrence {
  current: LanczosVector;
  next: LanczosVector;
  alpha = 0;
  /** The largest row sum of T so far: an estimate of ‖M⁻¹A‖₂. */
  norm = 0;
  /** Why the process cannot go on. */
  failure: Ending | undefined;
  private steps = 0;
  private sign = 0;
  private readonly space: VectorSpace;
  private readonly A: SpaceOperator;
  private readonly M: SpaceOperator | undefined;

  /** Starts from `start`, and takes its memory over. */
  constructor(space: VectorSpace, A: SpaceOperator, M: SpaceOperator | undefined, start: Vector) {
    this.space = space;
    this.A = A;
    this.M = M;
    const vector = (q: Vector): LanczosVector => ({
      q,
      z: M ? space.create() : q,
      beta: 0,
      scale: 0,
      length: 0,
    });
    this.current = vector(space.create());
    this.next = vector(start);
    this.restart(start);
  }

  /** Begins again, from a copy of `start`. */
  restart(start: Vector): void {
    this.space.copy(this.next.q, start);
    this.steps = 0;
    this.measure(this.space.norm(this.next.q));
  }

  /** Takes a step, and returns the `failure` if there is one. After β = 0 all α and β are 0. */
  step(): Ending | undefined {
    if (this.failure) return this.failure;
    const { current: previous, next: v } = this;
    const isFirst = this.steps++ === 0;
    this.current = v;
    this.next = previous;
    const { alpha, norm } = lanczosStep(
      this.space,
      this.A,
      previous.q,
      v.z,
      v.beta * previous.scale,
      isFirst ? undefined : previous.q,
      v.scale,
      v.q,
    );
    this.alpha = alpha;
    this.measure(norm);
    this.norm = Math.max(this.norm, (isFirst ? 0 : v.beta) + Math.abs(alpha) + this.next.beta);
    return this.failure;
  }

  /** Completes `next`, whose q has this 2-norm. */
  private measure(norm: number): void {
    const { M, next } = this;
    let beta = norm;
    if (M && norm < Infinity) {
      const product = M.applyDot(next.q, next.z); // z = M⁻¹q, and qᴴz
      this.sign ||= Math.sign(product);
      if (this.sign < 0) this.space.scale(next.z, -1, next.z);
      const square = this.sign * product;
      // A semidefinite M may annihilate what rounding leaves of a vector that should vanish.
      const terms = Math.abs(this.alpha) * this.current.length;
      if (square <= 0 && norm > 1e-14 * terms)
        this.failure = { status: "indefinite-preconditioner" };
      beta = Math.sqrt(Math.max(square, 0));
    }
    if (!Number.isFinite(beta)) this.failure = { status: "non-finite" };
    next.beta = beta;
    next.scale = beta > 0 ? 1 / beta : 0;
    next.length = norm * next.scale;
  }
}
