import type { Product } from "../operator/types.js";
import type { Vector, VectorSpace } from "./vector-space.js";

/** Counts the products that an operator and its adjoint have formed. */
export interface Tally {
  count: number;
}

/** How a {@link SpaceOperator} is made from attached products. */
export interface SpaceOperatorParts {
  readonly domain: VectorSpace;
  readonly range: VectorSpace;
  readonly product: Product;
  /** Called when the adjoint is first used. */
  readonly adjoint: () => Product;
  /** The operator is factor·(A − shift·I). */
  readonly factor?: number;
  readonly shift?: number;
  readonly tally?: Tally;
}

/** An operator between vector spaces, as a method sees it. The input is never the output. */
export class SpaceOperator {
  /** The space of x. Methods take new vectors from the spaces in their context instead. */
  readonly domain: VectorSpace;
  /** The space of A·x. */
  readonly range: VectorSpace;
  readonly tally: Tally;
  private readonly parts: SpaceOperatorParts;
  private readonly product: Product;
  private readonly factor: number;
  private readonly shift: number;
  private transposed?: SpaceOperator;
  private scratch?: Vector;

  constructor(parts: SpaceOperatorParts) {
    this.parts = parts;
    this.domain = parts.domain;
    this.range = parts.range;
    this.product = parts.product;
    this.factor = parts.factor ?? 1;
    this.shift = parts.shift ?? 0;
    this.tally = parts.tally ?? { count: 0 };
  }

  /** Aᴴ */
  get adjoint(): SpaceOperator {
    return (this.transposed ??= new SpaceOperator({
      factor: this.factor,
      shift: this.shift,
      domain: this.range,
      range: this.domain,
      product: this.parts.adjoint(),
      adjoint: () => this.product,
      tally: this.tally,
    }));
  }

  /** y = A·x */
  apply(x: Vector, y: Vector): void {
    this.run(x, y, 1, 0);
  }

  /** y = A·x, and then Re(xᴴy). */
  applyDot(x: Vector, y: Vector): number {
    if (!this.product.applyDot || this.factor !== 1 || this.shift !== 0)
      return this.run(x, y, 1, 0, undefined, x);
    this.tally.count++;
    return this.range.total(this.product.applyDot(x, y));
  }

  /** y = alpha·A·x + beta·z, and then Re(yᴴw) if w is given. z and w may be y. */
  applyAdd(x: Vector, y: Vector, alpha: number, beta: number, z?: Vector, w?: Vector): number {
    return this.run(x, y, alpha, beta, beta === 0 ? undefined : z, w);
  }

  /** y = alpha·A·x + beta·z, and then ‖y‖. With alpha = −1, beta = 1 and z = b, y is the residual. */
  applyNorm(x: Vector, y: Vector, alpha: number = 1, beta: number = 0, z?: Vector): number {
    return this.range.norm(y, this.applyAdd(x, y, alpha, beta, z, y));
  }

  /** y = alpha·A·x + beta·y, and then ‖y‖, for a caller whose next product is Aᴴ·y with this y. */
  applyAhead(x: Vector, y: Vector, alpha: number, beta: number): number {
    const { product, range } = this;
    if (!product.applyAhead || this.shift !== 0) return this.applyNorm(x, y, alpha, beta, y);
    this.tally.count++;
    return range.norm(y, range.total(product.applyAhead(x, y, alpha * this.factor, beta)));
  }

  private run(x: Vector, y: Vector, alpha: number, beta: number, z?: Vector, w?: Vector): number {
    const { range, shift } = this;
    const scale = alpha * this.factor;
    this.tally.count++;
    if (shift === 0) return this.unshifted(x, y, scale, beta, z, w);
    if (!z) return this.unshifted(x, y, scale, -scale * shift, x, w);
    this.unshifted(x, y, scale, beta, z);
    if (w) return range.combineDot(y, 1, y, -scale * shift, x, w);
    range.axpy(y, -scale * shift, x);
    return 0;
  }

  private unshifted(
    x: Vector,
    y: Vector,
    alpha: number,
    beta: number,
    z?: Vector,
    w?: Vector,
  ): number {
    const { product, range } = this;
    if (product.applyFused) {
      const share = product.applyFused(x, y, alpha, beta, z, w);
      return w ? range.total(share) : 0;
    }
    const Ax = z === y ? (this.scratch ??= range.create()) : y;
    product.apply(x, Ax);
    if (z && w) return range.combineDot(y, alpha, Ax, beta, z, w);
    if (z) range.combine(y, alpha, Ax, beta, z);
    else if (alpha !== 1) range.scale(y, alpha, y);
    return w ? range.dot(y, w) : 0;
  }
}
