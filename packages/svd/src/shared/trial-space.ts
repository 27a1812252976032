// The basis [X, P, W] of LOBPCG. Keeping it orthonormal, as Hetmaniuk and Lehoucq (2006) do, avoids the
// ill-conditioned Gram matrix with which the plain method breaks down near convergence.
import { VectorSpace, withArena } from "@krylov/core";
import type { SpectralContext, Vector } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { hermitianEigen } from "@krylov/dense/internal";
import { orthogonalizeAgainst } from "@krylov/processes/internal";
import { compress } from "./combine.js";

/** The Ritz vectors, and after them an orthonormal basis of the steps that the active ones took. */
function withSteps(ritz: DenseMatrix, block: number, active: readonly number[]): DenseMatrix {
  const { rows, field } = ritz;
  return withArena((arena) => {
    const space = new VectorSpace(arena, rows, field);
    const columns = Array.from({ length: block }, (_, j) => space.from(ritz.column(j)));
    for (const j of active) {
      const step = space.from(ritz.column(j)).fill(0, 0, space.width * block);
      const norm = orthogonalizeAgainst(space, columns, step, space.norm(step));
      if (!(norm > 1e-150) || columns.length === rows) continue;
      space.scale(step, 1 / norm, step);
      columns.push(step);
    }
    return DenseMatrix.fromColumns(columns, field);
  });
}

/** An orthonormal basis S with its products A·S and the projected matrix SᴴAS. */
export class TrialSpace {
  /** The Ritz values of the block, the most wanted first. */
  values: number[] = [];
  /** A lower bound on the largest eigenvalue in size. */
  norm = 0;
  isFinite = true;
  private readonly context: SpectralContext;
  private readonly block: number;
  /** 1 for the smallest values, −1 for the largest. */
  private readonly sign: number;
  private readonly basis: Vector[] = [];
  private readonly products: Vector[] = [];
  /** Column j of SᴴAS, down to the diagonal. */
  private projected: Float64Array[] = [];

  constructor(context: SpectralContext, block: number, sign: number) {
    this.context = context;
    this.block = block;
    this.sign = sign;
  }

  get length(): number {
    return this.basis.length;
  }

  vector(j: number): Vector {
    return this.basis[j];
  }

  /** Adds the part of a direction that is new, for one product. */
  add(direction: Vector): void {
    const { A, space, range, mass } = this.context;
    const length = range.norm(direction);
    this.isFinite &&= Number.isFinite(length);
    if (!(this.isFinite && length > 0) || this.length === space.dimension) return;
    const s = space.create();
    range.scale(s, 1 / length, direction);
    const norm = orthogonalizeAgainst(space, this.basis, s, space.norm(s));
    if (norm === 0) return space.release(s);
    space.scale(s, 1 / norm, s);
    const product = range.create();
    const size = A.applyNorm(s, product);
    this.isFinite &&= Number.isFinite(size);
    if (!mass && this.isFinite) this.norm = Math.max(this.norm, size);
    this.basis.push(s);
    this.products.push(product);
    this.projected.push(range.project(this.basis, product));
  }

  /** Rayleigh-Ritz: keeps the best block X, and the steps P that these vectors of it have taken. */
  reduce(active: readonly number[]): void {
    const { range } = this.context;
    const { length, sign } = this;
    const H = DenseMatrix.zeros(length, length, range.field);
    this.projected.forEach((column, j) => {
      for (let i = 0; i <= j; i++) {
        const re = sign * column[range.width * i];
        const im = range.width === 2 && i < j ? sign * column[2 * i + 1] : 0;
        H.set(i, j, { re, im });
        H.set(j, i, { re, im: -im });
      }
    });
    const { values, vectors } = hermitianEigen(H);
    const block = Math.min(this.block, length);
    this.values = Array.from(values.subarray(0, block), (value) => sign * value);
    this.norm = Math.max(this.norm, -values[0], values[length - 1]);
    const Q = withSteps(vectors, block, active);
    compress(range, this.basis, Q);
    compress(range, this.products, Q);
    const kept = Q.adjoint().multiply(H.multiply(Q));
    this.projected = this.basis.map((_, j) => kept.column(j).map((entry) => sign * entry));
  }

  /** Restores orthonormality and the products, which the updates let drift. */
  refresh(): void {
    const { range } = this.context;
    const old = this.basis.splice(0);
    range.release(...this.products.splice(0));
    this.projected = [];
    for (const s of old) {
      this.add(s);
      range.release(s);
    }
    this.values = this.values
      .slice(0, this.length)
      .map((_, j) => this.projected[j][range.width * j]);
  }

  /** r = A·x − θ·M·x for vector j of the block, and then ‖r‖. */
  residual(j: number, r: Vector): number {
    const { range, mass } = this.context;
    mass?.apply(this.basis[j], r);
    const squares = range.combineDot(
      r,
      1,
      this.products[j],
      -this.values[j],
      mass ? r : this.basis[j],
      r,
    );
    return range.norm(r, squares);
  }
}
