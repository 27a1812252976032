import { complex } from "@krylov/core";
import type { Complex, Vector, VectorSpace } from "@krylov/core";
import { addCombination, innerProducts, ROUNDING } from "../shared/hessenberg.js";
import type { UnitVector, VectorPool } from "../shared/hessenberg.js";
import type { Remainder } from "../shared/orthogonalize.js";

/**
 * The oblique projection that makes a new vector orthogonal to the A·vᵢ of a window. The matrix of the
 * (A·vᵢ)ᴴvⱼ is lower triangular, so the coefficients follow by forward substitution.
 */
export class SemiconjugateProjector {
  private readonly space: VectorSpace;
  private readonly pool: VectorPool;
  private readonly images: Vector[] = [];
  /** Row i ends at the diagonal, and may start before the window. */
  private readonly rows: Complex[][] = [];

  constructor(space: VectorSpace, pool: VectorPool) {
    this.space = space;
    this.pool = pool;
  }

  /** Projects w = A·v, where v is the window's last vector. It fails if v is orthogonal to w. */
  project(window: readonly UnitVector[], w: Vector, norm: number): Remainder | undefined {
    const { space, images, rows } = this;
    const stale = images.length + 1 - window.length;
    for (const image of images.splice(0, stale)) this.pool.give(image);
    rows.splice(0, stale);

    const vectors = window.map(({ vector }) => vector);
    const row = innerProducts(space, vectors, w).map((product, j) =>
      complex.div(complex.conj(product), window[j].norm),
    );
    if (complex.abs(row[row.length - 1]) <= ROUNDING * norm && norm < Infinity) return undefined;
    rows.push(row);
    images.push(this.pool.take());
    space.copy(images[images.length - 1], w);

    const h = innerProducts(space, images, w);
    rows.forEach((stored, i) => {
      const entries = stored.slice(-i - 1);
      for (let j = 0; j < i; j++) h[i] = complex.sub(h[i], complex.mul(entries[j], h[j]));
      h[i] = complex.div(h[i], entries[i]);
    });
    const c = h.map((entry, j) => complex.div(entry, window[j].norm));
    return { coefficients: h, norm: addCombination(space, w, -1, vectors, c) };
  }
}
