import { complex } from "@krylov/core";
import type { Complex, Vector, VectorSpace } from "@krylov/core";
import { applyInner, ROUNDING } from "../shared/hessenberg.js";
import type { HessenbergColumn, TwoSided } from "../shared/hessenberg.js";

/**
 * The two-sided Lanczos process: A·V = V·T and WᴴV diagonal, with T tridiagonal. Both vⱼ and wⱼ have
 * length 1, so ωⱼ = wⱼᴴvⱼ is a cosine, and the test for a breakdown needs no scale.
 */
export class BiorthogonalizationRecurrence {
  /** The latest left vector. */
  w: Vector;
  /** Its inner product with the latest right vector. */
  omega: Complex;
  private readonly space: VectorSpace;
  private readonly A: TwoSided;
  private v: Vector;
  /** The previous vectors when a step begins. When it ends, `vOther` is δ times the next one. */
  private vOther: Vector;
  private wOther: Vector;
  private last?: { alpha: Complex; delta: number; back: Complex };

  /** It overwrites the two nonzero starts, and creates two more vectors. */
  constructor(space: VectorSpace, A: TwoSided, v: Vector, w: Vector) {
    this.space = space;
    this.A = A;
    [this.v, this.w, this.vOther, this.wOther] = [v, w, space.create(), space.create()];
    space.scale(v, 1 / space.norm(v), v);
    space.scale(w, 1 / space.norm(w), w);
    this.omega = space.inner(w, v);
  }

  /** Takes a product with Aᴴ, then one with A. There is no column if wⱼ is lost or ωⱼ vanishes. */
  step(): HessenbergColumn | undefined {
    const { space, A, last, omega: omegaPrev } = this;
    let [beta, back] = [complex.of(0), complex.of(0)];
    if (last) {
      const product = this.wOther;
      // w₊ = Aᴴw − back·w₋
      A.adjoint.applyAdd(this.w, product, 1, -this.realFactor(last.back, product), product);
      // w₊ ← w₊ − ᾱ·w, and its norm
      const size = space.axpyNorm(product, complex.of(-last.alpha.re, last.alpha.im), this.w);
      if (size <= ROUNDING * (complex.abs(last.alpha) + complex.abs(last.back))) return undefined;
      space.scale(product, 1 / size, product);
      space.scale(this.vOther, 1 / last.delta, this.vOther);
      [this.v, this.vOther, this.w, this.wOther] = [this.vOther, this.v, product, this.w];
      this.omega = space.inner(this.w, this.v);
      const ratio = complex.div(this.omega, omegaPrev);
      [beta, back] = [complex.mul(size, ratio), complex.mul(last.delta, complex.conj(ratio))];
    }
    const { v, w, vOther: next, omega } = this;
    if (complex.abs(omega) <= Number.EPSILON) return undefined;

    const factor = this.realFactor(beta, next);
    // v₊ = A·v − β·v₋, α = wᴴv₊/ω
    const alpha = complex.div(applyInner(space, A, v, next, w, -factor, next), omega);
    const delta = space.axpyNorm(next, complex.neg(alpha), v); // v₊ ← v₊ − α·v, δ = ‖v₊‖
    this.last = { alpha, delta, back };
    return {
      entries: last ? [beta, alpha] : [alpha],
      below: delta,
      current: { vector: v, norm: 1 },
      next: { vector: next, norm: delta },
      isLast: delta <= ROUNDING * (complex.abs(alpha) + complex.abs(beta)),
    };
  }

  /** The real number that a fused product can multiply y by, once a complex c has been moved into y. */
  private realFactor(c: Complex, y: Vector): number {
    if (this.space.width === 1) return c.re;
    this.space.scale(y, c, y);
    return 1;
  }
}
