import { complex } from "@krylov/core";
import type { Scalar, Vector, VectorSpace } from "@krylov/core";
import type { Applicable, TwoSided, VectorPool } from "../shared/hessenberg.js";
import { projectOut } from "../shared/orthogonalize.js";

/** The part of a row of T = QᴴAQ that may be nonzero. */
export interface BandRow {
  /** The column of its first entry, from 0. */
  readonly first: number;
  readonly entries: Scalar[];
}

/**
 * The generalized Lanczos process of Elsner and Ikramov, for a normal A whose eigenvalues lie on a
 * conic. The vectors come in layers of two, and Aᴴqᵢ reaches only into the neighbouring layers.
 *
 * A product with A completes the first layer. On a straight line it yields nothing, and the layers
 * have one vector. On a circle it is Aᴴqᵢ that may yield nothing, and A·qᵢ then takes its place.
 */
export class GeneralizedLanczosRecurrence {
  /** q₀, q₁, …. Those before `firstNeeded` are the caller's to change or to give back. */
  readonly basis: Vector[];
  private rows = 0;
  private norm = 0;
  /** A product that keeps less than this share of ‖A‖ yields no new vector. */
  private dependent = 1e-10;
  private readonly space: VectorSpace;
  private readonly A: TwoSided;
  private readonly pool: VectorPool;

  /** It overwrites the nonzero start. */
  constructor(space: VectorSpace, A: TwoSided, start: Vector, pool: VectorPool) {
    this.space = space;
    this.A = A;
    this.pool = pool;
    space.scale(start, 1 / space.norm(start), start);
    this.basis = [start];
  }

  /** The first column of the next row, or Infinity if the space is invariant and all rows are out. */
  get firstNeeded(): number {
    const i = this.rows;
    return i < this.basis.length ? Math.max(0, i - 3 + (i % 2)) : Infinity;
  }

  /** The next row of T, while `firstNeeded` is finite. */
  nextRow(): BandRow {
    const first = this.firstNeeded;
    const i = this.rows++;
    const known = this.basis.length;
    const entries = this.extend(this.A.adjoint, i, first).map(complex.conj);
    if (i === 0 || this.basis.length === known) this.extend(this.A, i, first);
    return { first, entries };
  }

  /** Adds what is new in B·qᵢ to the basis, and returns its coefficients from q_first on. */
  private extend(B: Applicable, i: number, first: number): Scalar[] {
    const { space, basis, pool } = this;
    const w = pool.take();
    const size = space.norm(w, B.applyAdd(basis[i], w, 1, 0, undefined, w)); // w = B·qᵢ, and ‖w‖
    this.norm = Math.max(this.norm, size);
    const window = basis.slice(first).map((vector) => ({ vector, norm: 1 }));
    const { coefficients, norm } = projectOut(space, window, w, size);
    // The band has room for two entries to the right of the diagonal.
    if (norm > this.dependent * this.norm && basis.length <= i + 2) {
      space.scale(w, 1 / norm, w);
      basis.push(w);
      coefficients.push(norm);
    } else {
      pool.give(w);
      // On a circle this remainder is the rounding so far, and it grows from layer to layer.
      this.dependent = Math.min(Math.max(this.dependent, (1e3 * norm) / this.norm || 0), 1e-3);
    }
    return coefficients;
  }
}
