// The Krylov-Schur decomposition of Stewart (2001): A·V = V·H + v·bᴴ. Arnoldi steps extend it. With H in
// Schur form, any leading part of it is again such a decomposition, so a restart is a truncation.
import { complex } from "@krylov/core";
import type { Complex, SpaceOperator, Vector, VectorSpace } from "@krylov/core";
import { gramSchmidt } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { moveToFront, Schur, schurEigenpairs } from "@krylov/dense/internal";
import type { SmallEigenpair } from "@krylov/dense/internal";
import { orthogonalizeAgainst } from "@krylov/processes/internal";
import { compress } from "../shared/combine.js";

/** An eigenpair (θ, s) of H. The residual of V·s is |bᴴs|. */
export interface Ritz extends SmallEigenpair {
  readonly residual: number;
  readonly isLocked: boolean;
}

/** The product that a decomposition is built on. */
export type Operator = Pick<SpaceOperator, "apply">;

/** A Krylov decomposition. That of a real operator stays real. */
export class KrylovSchur {
  readonly space: VectorSpace;
  readonly basis: Vector[] = [];
  /** The leading vectors whose entries of b have been set to zero. */
  locked = 0;
  /** The largest ‖A·v‖ so far, which is a lower bound on ‖A‖₂. */
  norm = 0;
  private readonly A: Operator;
  private readonly careful: boolean;
  private seed: number;
  /** v. It is absent when the next one is to be random. */
  private newest?: Vector;
  /** The columns of [H; bᴴ], each as far as it is not zero. */
  private columns: Float64Array[] = [];

  constructor(space: VectorSpace, A: Operator, seed: number, careful: boolean, start?: Vector) {
    this.space = space;
    this.A = A;
    this.seed = seed;
    this.careful = careful;
    this.newest = start;
  }

  /** One step of Arnoldi's process. It tells whether the product was finite. */
  extend(): boolean {
    const { space, basis } = this;
    const v = this.newest ?? this.randomVector();
    const w = space.arena.allocate<Float64Array>(Float64Array, space.length);
    basis.push(v);
    this.A.apply(v, w);
    const size = space.norm(w);
    if (!Number.isFinite(size)) return false;
    this.norm = Math.max(this.norm, size);
    const { h, norm } = gramSchmidt(space, basis, w, size, { leastShare: this.careful ? 0.7 : 0 });
    const isInvariant = norm <= 4 * Number.EPSILON * size || basis.length === space.dimension;
    if (isInvariant) space.release(w);
    else space.scale(w, 1 / norm, w);
    this.newest = isInvariant ? undefined : w;
    this.columns.push(
      Float64Array.from([...h, isInvariant ? 0 : norm, ...(space.width === 2 ? [0] : [])]),
    );
    return true;
  }

  /**
   * Keeps the Schur vectors of the `count` best values, and their conjugates. It tells whether the
   * Schur form was found.
   */
  truncate(count: number, score: (value: Complex, isLocked: boolean) => number): boolean {
    const { space, basis, locked } = this;
    const { width, field } = space;
    const m = basis.length;
    const form = new Schur(this.rows(0, m));
    if (!form.t.values.every(Number.isFinite)) return false;
    const scores = form.values().map((value, i) => score(value, i < locked));
    const best = new Set([...scores.keys()].sort((i, j) => scores[j] - scores[i]).slice(0, count));
    const kept = moveToFront(form, (i) => best.has(i));
    const p = kept.length;
    const Z = DenseMatrix.adopt({
      rows: m,
      cols: p,
      field,
      values: form.z.values.slice(0, width * m * p),
    });
    const b = this.rows(m, m + 1).multiply(Z);
    compress(space, basis, Z);
    this.locked = kept.filter((i) => i < locked).length;
    this.columns = kept.map((_, j) =>
      Float64Array.from([...form.t.column(j).subarray(0, width * p), ...b.column(j)]),
    );
    return true;
  }

  /** The Ritz pairs, after a truncation. */
  pairs(negligible: (value: Complex) => number): Ritz[] {
    const p = this.basis.length;
    const b = this.rows(p, p + 1);
    return schurEigenpairs(this.projected(), negligible).map(({ value, vector }, j) => {
      let sum = complex.of(0);
      for (let i = 0; i < p; i++)
        sum = complex.add(
          sum,
          complex.mul(b.getComplex(0, i), complex.of(vector[2 * i], vector[2 * i + 1])),
        );
      return { value, vector, residual: complex.abs(sum), isLocked: j < this.locked };
    });
  }

  /** H */
  projected(): DenseMatrix {
    return this.rows(0, this.basis.length);
  }

  /** Takes the basis as invariant, so that the next step starts from a random vector. */
  lock(): void {
    this.locked = this.basis.length;
    this.columns = this.columns.map((column) => column.subarray(0, this.space.width * this.locked));
    if (this.newest) this.space.release(this.newest);
    this.newest = undefined;
  }

  /** V·s for a complex s, as a vector of a complex space. */
  combine(s: Float64Array, out: Vector): void {
    const { space, basis } = this;
    if (space.width === 2) return void space.accumulate(out.fill(0), 1, basis, s);
    const part = space.create();
    for (const side of [0, 1]) {
      space.accumulate(
        part.fill(0),
        1,
        basis,
        s.filter((_, k) => k % 2 === side),
      );
      for (let i = 0; i < part.length; i++) out[2 * i + side] = part[i];
    }
    space.release(part);
  }

  release(): void {
    for (const v of [...this.basis.splice(0), ...(this.newest ? [this.newest] : [])])
      this.space.release(v);
  }

  /** These rows of [H; bᴴ]. */
  private rows(first: number, end: number): DenseMatrix {
    const { width, field } = this.space;
    const part = DenseMatrix.zeros(end - first, this.columns.length, field);
    this.columns.forEach((column, j) =>
      part.values.set(column.subarray(width * first, width * end), width * part.rows * j),
    );
    return part;
  }

  private randomVector(): Vector {
    const { space, basis } = this;
    const v = space.create();
    let norm = 0;
    while (norm === 0) {
      space.randomize(v, (this.seed += 7919));
      norm = orthogonalizeAgainst(space, basis, v, space.norm(v));
    }
    space.scale(v, 1 / norm, v);
    return v;
  }
}
