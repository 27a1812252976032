// The M of K·x = λ·M·x: its checks, its products and its inner product.
import { KrylovError } from "@krylov/kernels";
import type { Complex } from "../complex.js";
import { exponentOf, timesPower } from "../driver/scaling.js";
import { attachOperator } from "../operator/attach.js";
import { attachCsr } from "../operator/csr.js";
import { asOperator, checkVector, isArrayLike } from "../operator/input.js";
import { checkEntries } from "../operator/inspect.js";
import { combineEntries, diagonalEntries } from "../operator/sums.js";
import type { CsrData, OperatorLike, Product } from "../operator/types.js";
import { DEFAULT_SEED } from "../random.js";
import { VectorSpace } from "../space/vector-space.js";
import type { Vector } from "../space/vector-space.js";
import { WeightedSpace } from "../space/weighted-space.js";
import { discsOf, hermitianPart } from "./entries.js";

/** A mass matrix, or the diagonal of a lumped one. */
export type MassLike = OperatorLike | ArrayLike<number>;

const PLACE = { option: "mass" };

function indefinite(evidence: string): KrylovError {
  return new KrylovError(
    "invalid-option",
    `mass must be positive definite, but ${evidence}.`,
    PLACE,
  );
}

/**
 * Ordinary vectors with the inner product xᴴMy, for which each reduction takes a product with M.
 * The pairs [v; M·v] of a `MetricSpace` would save those, but their halves drift apart exponentially
 * in a recurrence with (K − σM)⁻¹M.
 */
class MassSpace extends WeightedSpace {
  private readonly plain: VectorSpace;
  private readonly M: Mass;
  private readonly image: Vector;

  /** @param rank The dimension in which the inner product is definite. */
  constructor(plain: VectorSpace, M: Mass, rank: number) {
    super(plain.arena, rank, plain.field, plain.share);
    this.plain = plain;
    this.M = M;
    this.image = plain.create();
  }

  private times(x: Vector): Vector {
    this.M.apply(x, this.image);
    return this.image;
  }

  override randomize(x: Vector, seed: number): void {
    this.plain.randomize(x, seed);
    this.M.dropMassless(x);
  }

  override dot(x: Vector, y: Vector): number {
    return this.plain.dot(x, this.times(y));
  }

  override inner(x: Vector, y: Vector): Complex {
    return this.plain.inner(x, this.times(y));
  }

  override project(basis: readonly Vector[], w: Vector, h?: Float64Array): Float64Array {
    return this.plain.project(basis, this.times(w), h);
  }

  override accumulate(...args: Parameters<VectorSpace["accumulate"]>): number {
    this.plain.accumulate(...args);
    return this.norm(args[0]);
  }
}

/** The checked entries of a mass, or its product if it has none. */
function read(plain: VectorSpace, given: MassLike): CsrData | Product {
  const { dimension: n, field, arena } = plain;
  if (isArrayLike(given) && !isArrayLike(given[0])) {
    checkVector(given, "mass", n);
    return diagonalEntries(given, field);
  }
  const M = asOperator(given as OperatorLike, "mass", n, field);
  if (M.rows !== n || M.cols !== n) {
    const message = `mass is ${M.rows}×${M.cols}, but ${n}×${n} or a vector of length ${n} is needed.`;
    throw new KrylovError("size-mismatch", message, PLACE);
  }
  const entries = M.toCsr?.();
  if ((M.field ?? "real") !== field && !(entries && field === "complex")) {
    const message = `mass is ${M.field ?? "real"}, but A is ${field}.`;
    throw new KrylovError("unsupported", message, PLACE);
  }
  if (!entries) return attachOperator(arena, M, false, "mass");
  checkEntries(entries, "mass");
  try {
    const { matrix } = hermitianPart(arena, entries, "K·x = λ·M·x");
    return matrix.field === field
      ? matrix
      : combineEntries(0, diagonalEntries(new Float64Array(n), field), 1, matrix);
  } catch (error) {
    if (!(error instanceof KrylovError) || error.code !== "not-symmetric") throw error;
    const evidence = error.message.replace(/^.*but /, "").replaceAll("A[", "mass[");
    throw new KrylovError("not-symmetric", `mass must be symmetric, but ${evidence}`, PLACE);
  }
}

/** The steps of conjugate gradients that a mass matrix, scaled by its diagonal, may need. */
const MOST_STEPS = 2000;

/** A positive semidefinite M, scaled by 4^−`exponent` so that its largest entry is near 1. */
export class Mass {
  /** Vectors with the inner product xᴴMy. Its dimension leaves out the unknowns without mass. */
  readonly space: VectorSpace;
  readonly exponent: number;
  /** A lower bound on ‖M‖₂. */
  readonly norm: number;
  readonly entries?: CsrData;
  readonly diagonal?: Float64Array;
  readonly isDiagonal: boolean = false;
  /** Some unknowns have no mass, so M has no inverse. */
  readonly isSingular: boolean;
  private readonly plain: VectorSpace;
  private readonly product: Product;
  /** Divides by the diagonal, and gives zero where there is no mass. */
  private readonly jacobi: Product;

  constructor(plain: VectorSpace, given: MassLike) {
    const { arena, field, dimension } = plain;
    const M = read(plain, given);
    const probe = plain.create();
    const image = plain.create();
    plain.randomize(probe, DEFAULT_SEED);
    this.plain = plain;
    let rank = dimension;
    let size: number;
    if ("values" in M) {
      const { centres, radii } = discsOf(M);
      size = 0;
      for (let i = 0; i < dimension; i++) {
        if (centres[i] < 0 || (centres[i] === 0 && radii[i] > 0))
          throw indefinite(`its diagonal entry ${i} is ${centres[i]}`);
        if (centres[i] === 0) rank--;
        size = Math.max(size, centres[i]);
      }
      this.exponent = exponentOf(size) >> 1;
      const factor = 2 ** -this.exponent;
      const scaled = (value: number): number => value * factor * factor;
      const { rows, cols, rowPointers, columnIndices } = M;
      const values = arena.copy(M.values);
      const all = new VectorSpace(arena, values.length);
      for (let twice = 0; twice < 2; twice++) all.scale(values, factor, values);
      this.entries = {
        rows,
        cols,
        field,
        rowPointers,
        columnIndices,
        values,
      };
      this.diagonal = centres.map(scaled);
      this.isDiagonal = radii.every((radius) => radius === 0);
      this.product = attachCsr(arena, this.entries);
      this.jacobi = attachCsr(
        arena,
        diagonalEntries(
          this.diagonal.map((m) => m && 1 / m),
          field,
        ),
      );
    } else {
      M.apply(probe, image);
      size = plain.norm(image) / plain.norm(probe);
      this.exponent = exponentOf(size) >> 1;
      const factor = 4 ** -this.exponent;
      this.product = { apply: (x, y) => (M.apply(x, y), plain.scale(y, factor, y)) };
      this.jacobi = { apply: (x, y) => plain.copy(y, x) };
    }
    if (!(size > 0 && size < Infinity)) throw indefinite(`its size is ${size}`);
    this.norm = timesPower(size, -2 * this.exponent);
    this.isSingular = rank < dimension;
    this.space = new MassSpace(plain, this, rank);
    // A random right-hand side has a part along every eigenvector, so a negative value shows.
    if (!this.isDiagonal) this.solve(this.balanced(probe), image, 1e-6);
    plain.release(probe, image);
  }

  /** y = M·x */
  apply(x: Vector, y: Vector): void {
    this.product.apply(x, y);
  }

  /** x = M⁻¹·b on the unknowns that have mass, by conjugate gradients. Returns bᴴx. */
  solve(b: Vector, x: Vector, rtol: number = 4 * Number.EPSILON): number {
    const { plain, jacobi } = this;
    jacobi.apply(b, x);
    if (this.isDiagonal) return plain.dot(b, x);
    const [r, p, q] = [plain.from(b), plain.from(x), plain.create()];
    let rho = plain.dot(r, p);
    const goal = rtol * rtol * rho;
    plain.zero(x);
    for (let step = 0; step < MOST_STEPS && rho > goal; step++) {
      this.apply(p, q);
      const curvature = plain.dot(p, q);
      if (curvature < -1e-8 * rho) throw indefinite("xᴴ·mass·x is negative for some x");
      if (!(curvature > 1e-8 * rho * Number.EPSILON)) break;
      const [alpha, previous] = [rho / curvature, rho];
      plain.axpy(r, -alpha, q);
      jacobi.apply(r, q);
      rho = plain.dot(r, q);
      plain.advance(x, alpha, p, rho / previous, q); // x ← x + α·p, then p ← D⁻¹r + β·p
    }
    plain.release(r, p, q);
    return plain.dot(b, x);
  }

  /** Sets the entries without mass to zero. No inner product sees them, so they could overflow. */
  dropMassless(x: Vector): void {
    const { diagonal, plain } = this;
    if (!this.isSingular || !diagonal) return;
    for (let i = 0; i < diagonal.length; i++)
      if (diagonal[i] === 0) x.fill(0, plain.width * i, plain.width * (i + 1));
  }

  /** Multiplies x by the root of the diagonal, so that units do not hide a part of M from it. */
  private balanced(x: Vector): Vector {
    const { diagonal, plain } = this;
    if (diagonal)
      for (let i = 0; i < x.length; i++) x[i] *= Math.sqrt(diagonal[i >> (plain.width - 1)]);
    return x;
  }
}
