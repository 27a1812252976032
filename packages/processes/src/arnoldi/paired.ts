import type { Vector, VectorSpace } from "@krylov/core";
import { gramSchmidtPass, mustRepeat } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import { MAX_PAIRED_BASIS, pairKernels } from "@krylov/kernels/pair";
import { ArnoldiRecurrence } from "./recurrence.js";
import { ROUNDING } from "../shared/hessenberg.js";
import type { Applicable, HessenbergColumn, UnitVector } from "../shared/hessenberg.js";

/** The most by which a derived column may magnify the rounding of a plain step. */
const MAX_ERROR = 1e3;

/** A vector on its way into the basis: its norm before and after it lost the coefficients h. */
interface Candidate {
  readonly vector: Vector;
  readonly size: number;
  readonly h: number[];
  norm: number;
}

function lengthOf(entries: readonly number[]): number {
  let squares = 0;
  for (let i = 0; i < entries.length; i++) squares += entries[i] * entries[i];
  return Math.sqrt(squares);
}

/**
 * Arnoldi's process for a real space, two steps at a time. Reading the basis is most of its cost, and
 * this halves that.
 *
 * With B = A − θ·I and θ the last diagonal entry of H, both w₁ = B·vⱼ and w₂ = B·w₁/‖w₁‖ are made
 * orthogonal to the basis in one pass. The first gives column j as usual. Since w₁ = V·h + β·vⱼ₊₁,
 *
 *     β·A·vⱼ₊₁ = ‖w₁‖·w₂ + θ·w₁ − V·H·h
 *
 * gives the next column. That inherits the errors of the columns in H·h, so an estimate of them is
 * carried along. Once it is too large, w₂ is dropped and the cycle goes on in single steps.
 */
export class PairedArnoldi extends ArnoldiRecurrence {
  /** The columns of H, each with its entry below the diagonal, and their errors in units of rounding. */
  private readonly columns: { entries: number[]; error: number }[] = [];
  private pending?: HessenbergColumn;
  private theta = 0;
  private isSafe = true;
  private readonly scratch: Float64Array;

  constructor(space: VectorSpace, A: Applicable) {
    super(space, A, {}, true);
    this.scratch = space.arena.float64(2 * MAX_PAIRED_BASIS + 8);
  }

  override start(fill: (v: Vector) => number): number {
    if (this.pending) this.pool.give(this.pending.next.vector);
    this.pending = undefined;
    this.columns.length = 0;
    this.isSafe = true;
    return super.start(fill);
  }

  /** @param needsAnother Another step is likely to follow, so its product may be taken now. */
  override step(needsAnother: boolean = false): HessenbergColumn | undefined {
    const { basis, pending } = this;
    if (pending) {
      this.pending = undefined;
      basis.push(pending.next);
      return pending;
    }
    if (needsAnother && this.isSafe && basis.length <= MAX_PAIRED_BASIS) return this.doubleStep();
    const column = super.step();
    if (column)
      this.columns.push({ entries: [...(column.entries as number[]), column.below], error: 1 });
    return column;
  }

  private doubleStep(): HessenbergColumn {
    const { space, basis, columns, theta } = this;
    const j = basis.length - 1;
    const first = this.multiply(basis[j]);
    const second = this.multiply({ vector: first.vector, norm: first.size || 1 });
    let mixed = this.projectBoth(first, second);
    if (mustRepeat(first.size, first.h, first.norm)) {
      this.repeatPass(first);
      mixed = space.dot(first.vector, second.vector);
    }
    const { h, norm: beta } = first;
    const entries = [...h, beta];
    entries[j] += theta;
    const column = this.record(entries, 1, basis[j], first);
    basis.push(column.next);

    const error = lengthOf([first.size, ...h.map((entry, i) => entry * columns[i].error)]) / beta;
    this.isSafe = error <= MAX_ERROR && !column.isLast;
    if (!this.isSafe) {
      this.pool.give(second.vector);
      return column;
    }
    second.h.push(mixed / beta);
    // w₂ ← w₂ − (vⱼ₊₁ᵀw₂)·vⱼ₊₁
    second.norm = space.axpyNorm(second.vector, -mixed / beta / beta, first.vector);
    if (mustRepeat(second.size, second.h, second.norm)) this.repeatPass(second);

    const derived = [...second.h, second.norm].map((entry) => (first.size / beta) * entry);
    derived[j + 1] += theta;
    for (let i = 0; i <= j; i++) {
      const weight = h[i] / beta;
      const known = columns[i].entries;
      derived[i] += theta * weight;
      for (let k = 0; k < known.length; k++) derived[k] -= weight * known[k];
    }
    this.pending = this.record(derived, error, column.next, second);
    return column;
  }

  /** (A − θ·I)·v */
  private multiply({ vector: v, norm }: UnitVector): Candidate {
    const vector = this.pool.take();
    const size = this.space.norm(
      vector,
      this.A.applyAdd(v, vector, 1 / norm, -this.theta / norm, v, vector),
    );
    return { vector, size, h: [], norm: size };
  }

  /** One pass of Gram-Schmidt for both. It returns the inner product of what is left of them. */
  private projectBoth(first: Candidate, second: Candidate): number {
    const { space, basis, scratch } = this;
    const { projectPair, accumulatePair } = space.arena.kernels(pairKernels);
    const count = basis.length;
    // Fewer chunks than the work would allow: the prefetcher needs long runs of each vector.
    const split = splitRange(space.length, 3);
    const vectors = basis.map(({ vector }) => vector);
    const products = projectPair(split, 2 * count, count, vectors, first.vector, second.vector);
    space.communicator.sum(products, 2 * count);
    for (let k = 0; k < 2 * count; k++) {
      const { norm } = basis[k >> 1];
      (k % 2 === 0 ? first : second).h.push(products[k] / norm);
      scratch[k] = -products[k] / norm / norm;
    }
    scratch.fill(0, 2 * count, 2 * count + 8);
    const sums = accumulatePair(split, 2, count, vectors, scratch, first.vector, second.vector);
    space.communicator.sum(sums, 2);
    const [squares, mixed] = [sums[0], sums[1]];
    first.norm = space.norm(first.vector, squares);
    return mixed;
  }

  private repeatPass(w: Candidate): void {
    const vectors = this.basis.map(({ vector }) => vector);
    const norms = this.basis.map(({ norm }) => norm);
    w.norm = gramSchmidtPass(this.space, vectors, w.vector, w.h, { norms });
  }

  private record(
    entries: number[],
    error: number,
    current: UnitVector,
    { vector, norm }: Candidate,
  ): HessenbergColumn {
    this.columns.push({ entries, error });
    const below = entries[entries.length - 1];
    this.theta = entries[entries.length - 2];
    const isLast = below <= ROUNDING * lengthOf(entries);
    return { entries: entries.slice(0, -1), below, current, next: { vector, norm }, isLast };
  }
}
