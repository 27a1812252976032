import type { Ending, SpaceOperator, Vector, VectorSpace } from "@krylov/core";

/** A bidiagonalization after k steps, as a method with short recurrences sees it. */
export interface BidiagonalSteps {
  /** βₖ₊₁ */
  readonly beta: number;
  /** αₖ₊₁. It is zero once the Krylov space is exhausted. */
  readonly alpha: number;
  /** vₖ₊₁ times `vScale`. */
  readonly v: Vector;
  readonly vScale: number;
  /** ‖Aᴴuₖ₊₁ − βₖ₊₁·M·vₖ‖₂, which is `alpha` unless there is a preconditioner. */
  readonly plainAlpha: number;
  /** Why the newest step is not usable, if that is so. */
  readonly failure: Ending | undefined;
  /** Takes one step, for a product with A and one with Aᴴ. */
  advance(): void;
}

/** How the vectors of one side are kept orthonormal. */
export interface SideSettings {
  /** Applies M⁻¹. The vectors are then orthonormal in the inner product of M. */
  readonly inverse?: SpaceOperator;
  /** May change each new vector in place. It returns the 2-norm that is left. */
  readonly refine?: (w: Vector, norm: number) => number;
}

/** The newest vector of one side. It is never normalized: the next product takes in the factor. */
export class GolubKahanSide {
  /** The basis vector times `scale`. */
  readonly vector: Vector;
  /** M times `vector`. Carrying it makes products with M needless. */
  readonly image: Vector;
  scale = 1;
  /** The α or β that came with it. */
  coefficient = 0;
  /** The 2-norm of `image`. */
  plainNorm = 0;
  isIndefinite = false;
  private readonly settings: SideSettings;

  /** @param image It is taken over. */
  constructor(space: VectorSpace, image: Vector, settings: SideSettings = {}) {
    this.settings = settings;
    this.image = image;
    this.vector = settings.inverse ? space.create() : image;
  }

  /** Completes the vector whose `image` has just been written, and has this 2-norm. */
  accept(norm: number): void {
    const { inverse, refine } = this.settings;
    this.plainNorm = refine ? refine(this.image, norm) : norm;
    let size = this.plainNorm;
    if (inverse && size > 0 && size < Infinity) {
      const squares = inverse.applyDot(this.image, this.vector); // vector = M⁻¹·image
      this.isIndefinite = squares <= 0;
      size = Math.sqrt(squares);
    }
    this.scale = this.coefficient = size;
  }

  /**
   * The half step from the other side to this one, in one fused product.
   *
   * @param returns The half step back comes next.
   */
  follow(operator: SpaceOperator, from: GolubKahanSide, returns: boolean = false): void {
    const { image, settings } = this;
    if (!(from.coefficient > 0 && from.coefficient < Infinity)) return this.accept(0);
    // The new vector is operator·(the other side's vector) − (its coefficient)·(this side's vector).
    const forth = 1 / from.scale;
    const back = -from.coefficient / this.scale;
    this.accept(
      returns && !settings.inverse && !settings.refine
        ? operator.applyAhead(from.vector, image, forth, back)
        : operator.applyNorm(from.vector, image, forth, back, image),
    );
  }
}

/**
 * Golub and Kahan's lower bidiagonalization, with only the newest vectors kept:
 * βₖ₊₁·uₖ₊₁ = A·vₖ − αₖ·uₖ and αₖ₊₁·vₖ₊₁ = Aᴴuₖ₊₁ − βₖ₊₁·vₖ. Given Aᴴ, it is the upper form.
 */
export class GolubKahan implements BidiagonalSteps {
  readonly left: GolubKahanSide;
  readonly right: GolubKahanSide;
  private readonly A: SpaceOperator;

  /** Goes on from two sides that are in step. {@link startGolubKahan} makes the first ones. */
  constructor(A: SpaceOperator, left: GolubKahanSide, right: GolubKahanSide) {
    this.A = A;
    this.left = left;
    this.right = right;
  }

  get beta(): number {
    return this.left.coefficient;
  }

  get alpha(): number {
    return this.right.coefficient;
  }

  get v(): Vector {
    return this.right.vector;
  }

  get vScale(): number {
    return this.right.scale;
  }

  get plainAlpha(): number {
    return this.right.plainNorm;
  }

  get failure(): Ending | undefined {
    const { left, right } = this;
    if (left.isIndefinite || right.isIndefinite) {
      const message = "The preconditioner is not positive definite. Use one that is, or none.";
      return { status: "indefinite-preconditioner", message };
    }
    const isFinite = Number.isFinite(left.coefficient + right.coefficient);
    return isFinite ? undefined : { status: "non-finite" };
  }

  advance(): void {
    this.left.follow(this.A, this.right, true); // β·u ← A·v − α·u
    this.right.follow(this.A.adjoint, this.left); // α·v ← Aᴴu − β·v
  }
}

/** What a bidiagonalization starts from. A method's context will do. */
export interface GolubKahanStart {
  readonly A: SpaceOperator;
  readonly space: VectorSpace;
  readonly range: VectorSpace;
  /** It is taken over, and overwritten. */
  readonly b: Vector;
  readonly bNorm: number;
}

/** β₁·u₁ = b and α₁·v₁ = Aᴴu₁. */
export function startGolubKahan(
  { A, space, range, b, bNorm }: GolubKahanStart,
  settings: { readonly left?: SideSettings; readonly right?: SideSettings } = {},
): GolubKahan {
  const left = new GolubKahanSide(range, b, settings.left);
  const right = new GolubKahanSide(space, space.create(), settings.right);
  left.accept(bNorm);
  right.follow(A.adjoint, left);
  return new GolubKahan(A, left, right);
}
