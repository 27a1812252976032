import { complex } from "@krylov/core";
import type { Scalar, Vector, VectorSpace } from "@krylov/core";
import type { UnitVector, VectorPool } from "@krylov/processes/kit";
import { eliminateDirections } from "../eliminate-directions.js";
import { HessenbergReduction } from "../hessenberg-reduction.js";
import type { ReducedColumn } from "../hessenberg-reduction.js";
import { quotient } from "../row-operation.js";
import type { Factorization } from "../row-operation.js";

/** What a {@link DirectUpdate} works with. */
export interface DirectUpdateParts {
  readonly space: VectorSpace;
  readonly pool: VectorPool;
  /** The running iterate. With rotations it has the least quasi-residual. */
  readonly x: Vector;
  /** The norm of its residual at the start. */
  readonly beta: number;
  readonly factorization: Factorization;
  /** The most entries that a column has down to the diagonal. */
  readonly window: number;
}

/**
 * Saad's direct form: with G·H = R for a banded H, x = V·R⁻¹·G·β·e₁ gains one term per step, and the
 * columns of V·R⁻¹ obey a recurrence as short as the band.
 */
export class DirectUpdate {
  private readonly parts: DirectUpdateParts;
  private readonly reduction: HessenbergReduction;
  /** The latest columns of V·R⁻¹, each times its pivot. */
  private readonly directions: { vector: Vector; pivot: Scalar }[] = [];
  /** The Galerkin point is x plus this multiple of the newest direction. */
  private offset: Scalar = 0;

  constructor(parts: DirectUpdateParts) {
    this.parts = parts;
    this.reduction = new HessenbergReduction(parts.factorization, parts.beta);
  }

  /** Moves x by the next column and its basis vector. It fails on a zero pivot. */
  push(entries: readonly Scalar[], below: number, v: UnitVector): ReducedColumn | undefined {
    const { space, pool, x, factorization, window } = this.parts;
    const { directions } = this;
    const reduced = this.reduction.push(entries, below);
    if (!reduced) return undefined;
    const { above, operation, rhs, galerkin } = reduced;
    for (const { vector } of directions.splice(0, directions.length - above.length))
      pool.give(vector);

    const isFull = directions.length >= window - Number(factorization === "lu");
    const w = isFull ? directions[0].vector : pool.take();
    const c = above.map((entry, i) => quotient(entry, directions[i].pivot));
    // w = v − Σ cᵢ·wᵢ
    eliminateDirections(
      space,
      w,
      v,
      directions.map(({ vector }) => vector),
      c,
    );
    if (isFull) directions.shift();
    directions.push({ vector: w, pivot: operation.pivot });

    const step = quotient(rhs, operation.pivot);
    if (complex.abs(step) !== 0) space.axpy(x, step, w); // x ← x + step·w
    this.offset = galerkin === undefined ? 0 : complex.sub(galerkin, step);
    return reduced;
  }

  /** Writes the Galerkin point, or the running iterate if there is none. `out` may be x. */
  galerkinPoint(out: Vector): void {
    const { space, x } = this.parts;
    const newest = this.directions.at(-1);
    // out = x + offset·w
    if (newest && this.offset) space.combine(out, 1, x, this.offset, newest.vector);
    else space.copy(out, x);
  }

  /** Gives its vectors back to the pool. */
  close(): void {
    for (const { vector } of this.directions.splice(0)) this.parts.pool.give(vector);
  }
}
