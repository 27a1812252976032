import { complex } from "@krylov/core";
import type { Complex, Vector, VectorSpace } from "@krylov/core";
import { orthogonalizeAgainst } from "../shared/orthogonalize.js";
import { applyInner, ROUNDING } from "../shared/hessenberg.js";
import type { TwoSided } from "../shared/hessenberg.js";

/** Row and column j of T = PᴴAQ. The vectors last until the next step. */
export interface TridiagonalStep {
  /** αⱼ, on the diagonal. */
  readonly alpha: Complex;
  /** βⱼ, to the left of it. It is 0 in the first step. */
  readonly beta: number;
  /** γⱼ, above it. It is 0 in the first step. */
  readonly gamma: number;
  /** βⱼ₊₁, below it. */
  readonly betaNext: number;
  /** γⱼ₊₁, to the right of it. */
  readonly gammaNext: number;
  /** The unit vector pⱼ, in the range. */
  readonly p: Vector;
  /** The unit vector qⱼ, in the domain. */
  readonly q: Vector;
  /** βⱼ₊₁ is only rounding: A·Q lies in the span of P, and no further step may be taken. */
  readonly leftEnded: boolean;
  /** γⱼ₊₁ is only rounding: AᴴP lies in the span of Q. Further steps make T lower bidiagonal. */
  readonly rightEnded: boolean;
}

/**
 * The orthogonal tridiagonalization of Saunders, Simon and Yip, for A of any shape:
 *
 *     βⱼ₊₁·pⱼ₊₁ = A·qⱼ − αⱼ·pⱼ − γⱼ·pⱼ₋₁,    γⱼ₊₁·qⱼ₊₁ = Aᴴpⱼ − ᾱⱼ·qⱼ − βⱼ·qⱼ₋₁.
 *
 * Once γ has vanished it goes on as Reichel and Ye do, with qⱼ from Aᴴpⱼ − βⱼ·qⱼ₋₁. Both sides take the
 * same operations in the same order, so for A = Aᴴ and p₁ = q₁ they agree bit for bit.
 */
export class TridiagonalizationRecurrence {
  /** A lower bound on ‖A‖₂, which the steps raise. */
  norm = 0;
  private readonly domain: VectorSpace;
  private readonly range: VectorSpace;
  private readonly A: TwoSided;
  private p: Vector;
  private q: Vector;
  /** The previous vectors when a step begins, and β or γ times the next ones when it ends. */
  private u: Vector;
  private v: Vector;
  private last?: TridiagonalStep;
  /** Copies of the previous p and q, for local reorthogonalization. */
  private older?: readonly [Vector, Vector];

  /** It overwrites the two nonzero starts, p in the range and q in the domain, and creates two more. */
  constructor(domain: VectorSpace, range: VectorSpace, A: TwoSided, p: Vector, q: Vector) {
    this.domain = domain;
    this.range = range;
    this.A = A;
    [this.p, this.q, this.u, this.v] = [p, q, range.create(), domain.create()];
    range.scale(p, 1 / range.norm(p), p);
    domain.scale(q, 1 / domain.norm(q), q);
  }

  /** Makes each new vector orthogonal to the last two a second time. It takes two more vectors. */
  reorthogonalizeLocally(): void {
    this.older ??= [this.range.create(), this.domain.create()];
  }

  /** βⱼ₊₁·pⱼ₊₁, after step j. */
  get next(): Vector {
    return this.u;
  }

  /** Frees its vectors, the starts among them. */
  release(): void {
    this.range.release(this.p, this.u, ...(this.older ?? []));
    this.domain.release(this.q, this.v);
  }

  /** Takes a product with Aᴴ, then one with A. There is no step if γ has vanished and no qⱼ exists. */
  step(): TridiagonalStep | undefined {
    const { domain, range, A, last } = this;
    const isBidiagonal = last?.rightEnded ?? false;
    const beta = last?.betaNext ?? 0;
    const gamma = isBidiagonal ? 0 : (last?.gammaNext ?? 0);
    if (last) {
      range.scale(this.u, 1 / beta, this.u);
      [this.p, this.u] = [this.u, this.p];
      if (!isBidiagonal) {
        domain.scale(this.v, 1 / gamma, this.v);
        [this.q, this.v] = [this.v, this.q];
      }
    }
    const { p, q, u, v, older } = this;
    if (older) range.copy(older[0], u);
    if (older) domain.copy(older[1], v);

    if (isBidiagonal) {
      // q ← Aᴴp − β·q, and its norm
      const size = domain.norm(q, A.adjoint.applyAdd(p, q, 1, -beta, q, q));
      if (size <= ROUNDING * this.norm) return undefined;
      domain.scale(q, 1 / size, q);
    } else A.adjoint.applyAdd(p, v, 1, -beta, v); // v = Aᴴp − β·q₋
    const alpha = applyInner(range, A, q, u, p, -gamma, u); // u = A·q − γ·p₋, α = pᴴu
    let betaNext = range.axpyNorm(u, complex.neg(alpha), p); // u ← u − α·p, β₊ = ‖u‖
    // v ← v − ᾱ·q, γ₊ = ‖v‖
    let gammaNext = isBidiagonal ? 0 : domain.axpyNorm(v, complex.of(-alpha.re, alpha.im), q);
    if (older) betaNext = orthogonalizeAgainst(range, [older[0], p], u, betaNext);
    if (older && !isBidiagonal)
      gammaNext = orthogonalizeAgainst(domain, [older[1], q], v, gammaNext);

    const size = complex.abs(alpha);
    const sizes = [Math.hypot(gamma, size, betaNext), Math.hypot(beta, size, gammaNext)];
    this.norm = Math.max(this.norm, ...sizes);
    const leftEnded = betaNext <= ROUNDING * this.norm;
    const rightEnded = gammaNext <= ROUNDING * this.norm;
    return (this.last = { alpha, beta, gamma, betaNext, gammaNext, p, q, leftEnded, rightEnded });
  }
}
