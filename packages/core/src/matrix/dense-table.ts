import { splitRange } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { block, multiply, part, symmetricUpdate, transposed } from "@krylov/kernels/blocked";
import type { Block } from "@krylov/kernels/blocked";
import type { FusedProduct } from "@krylov/kernels/sparse";
import { tableKernels } from "@krylov/kernels/table";
import type { CsrData, LinearOperator, Product } from "../operator/types.js";
import { VectorSpace } from "../space/vector-space.js";
import type { Vector } from "../space/vector-space.js";
import { DenseMatrix } from "./dense-matrix.js";
import { RowArray } from "./row-array.js";

/** The Gram matrix costs one pass over the table for every so many columns. */
const COLUMNS_PER_PASS = 10;
/** Compressed rows with this share of nonzeros take as much memory as a table. */
const FULL = 2 / 3;
/** The multiply-adds that one product may spend on the Gram matrix, so that no step takes long. */
const SLICE = 2.5e8;

/**
 * A real dense matrix in the kernels' memory, laid out for its singular values: T, the taller of A and
 * Aᵀ, is stored by rows, so that TᵀT·x takes one pass. It lasts as long as its arena.
 */
export class DenseTable implements LinearOperator {
  readonly rows: number;
  readonly cols: number;
  readonly field = "real";
  /** Whether `values` holds the rows of A, and not its columns. */
  private readonly byRows: boolean;
  readonly values: Float64Array;
  private readonly arena: Arena;
  private readonly tall: Block;
  private readonly shares: Float64Array;

  private constructor(arena: Arena, A: DenseMatrix | RowArray) {
    const { rows, cols } = A;
    const [long, short] = [Math.max(rows, cols), Math.min(rows, cols)];
    [this.arena, this.rows, this.cols, this.byRows] = [arena, rows, cols, rows >= cols];
    const values = (this.values = arena.allocate<Float64Array>(Float64Array, rows * cols));
    this.tall = transposed(block(values, short, long));
    this.shares = arena.float64(16 * short);
    if (A instanceof RowArray) A.read(values, !this.byRows);
    else if (!this.byRows) values.set(A.values);
    else {
      for (let first = 0; first < rows; first += 16)
        for (let j = 0, end = Math.min(rows, first + 16); j < cols; j++)
          for (let i = first; i < end; i++) values[i * cols + j] = A.values[j * rows + i];
    }
    if (A instanceof DenseMatrix && !(this.inspect() < Number.MAX_VALUE)) A.inspect();
  }

  /** A itself if it is a table, or its checked copy if it is real and dense. */
  static of(arena: Arena, A: LinearOperator): DenseTable | undefined {
    if (A instanceof DenseTable) return A;
    const isDense = A instanceof RowArray || (A instanceof DenseMatrix && A.field === "real");
    if (A.rows * A.cols === 0) return undefined;
    if (isDense) return new DenseTable(arena, A);
    const entries = A.attach || A.distribution || A.field === "complex" ? undefined : A.toCsr?.();
    const isFull = entries && entries.values.length >= FULL * A.rows * A.cols;
    return isFull ? new DenseTable(arena, DenseMatrix.fromCsr(entries)) : undefined;
  }

  inspect(): number {
    const norm = new VectorSpace(this.arena, this.values.length).norm(this.values);
    return Math.min(norm, Number.MAX_VALUE);
  }

  attach(_: Arena, adjoint: boolean): Product {
    if (adjoint === this.byRows) return { apply: (y, x) => this.sweep(0, undefined, y, x) };
    return { apply: (x, y) => this.sweep(0, x, y) };
  }

  /** Subtracts and divides in place. For each new column it returns the sum, the squares and the largest size. */
  moveColumns(offsets: Float64Array, divisors: Float64Array): Float64Array {
    const { arena, tall, byRows, values } = this;
    const moments = arena.float64(3 * this.cols);
    const [held, factors] = [offsets, divisors.map((size) => 1 / size)].map((x) => arena.hold(x));
    arena
      .kernels(tableKernels)
      .moveColumns(tall.rows, tall.cols, byRows, values, held, factors, moments);
    return moments;
  }

  /** The images of several vectors under A or Aᵀ, by one blocked product for every 128. */
  applyMany(vectors: readonly Vector[], images: readonly Vector[], adjoint: boolean): void {
    const { arena } = this;
    const T = adjoint === this.byRows ? transposed(this.tall) : this.tall;
    const most = Math.min(vectors.length, 128);
    const [X, Y] = [T.cols, T.rows].map((length) => arena.allocate(Float64Array, length * most));
    for (let first = 0; first < vectors.length; first += most) {
      const count = Math.min(most, vectors.length - first);
      for (let j = 0; j < count; j++) X.set(vectors[first + j], j * T.cols);
      multiply(arena, block(Y, T.rows, count), T, block(X, T.cols, count));
      for (let j = 0; j < count; j++)
        images[first + j].set(Y.subarray(j * T.rows, (j + 1) * T.rows));
    }
    arena.release(X, Y);
  }

  /**
   * The product with TᵀT, for a search that expects so many of them. Once the passes over T have cost
   * as much as the Gram matrix would, or are expected to, each product moves a band of rows into it.
   */
  normalProduct(expected: number): FusedProduct {
    const { arena, tall } = this;
    const { rows, cols } = tall;
    const space = new VectorSpace(arena, cols);
    const image = space.create();
    const band = 256 * Math.ceil(SLICE / (cols * cols) / 128);
    // A product with the Gram matrix costs about cols/rows of half a pass.
    const breakEven = cols / COLUMNS_PER_PASS / (1 - cols / rows / 2);
    let wait = expected > breakEven ? 0 : breakEven;
    let [G, done]: [Block | undefined, number] = [undefined, 0];
    return (x, y, alpha, beta, z, w) => {
      if (wait-- <= 0 && done < rows) {
        const count = Math.min(band, rows - done);
        G ??= block(arena.float64(cols * cols), cols, cols);
        symmetricUpdate(arena, G, transposed(part(tall, done, 0, count, cols)), { add: true });
        done += count;
      }
      this.sweep(done, x, undefined, image);
      if (G) arena.kernels(tableKernels).addSymmetric(cols, G.values, x, image);
      return space.combineDot(y, alpha, image, z ? beta : 0, z ?? image, w ?? y);
    };
  }

  /** |u|ᵀ·|A|·|v| */
  magnitude(u: Vector, v: Vector): number {
    const [outer, inner] = (this.byRows ? [u, v] : [v, u]).map((x) => x.map(Math.abs));
    const { values } = this;
    let total = 0;
    for (let i = 0, k = 0; i < outer.length; i++) {
      let sum = 0;
      for (let j = 0; j < inner.length; j++) sum += Math.abs(values[k++]) * inner[j];
      total += outer[i] * sum;
    }
    return total;
  }

  toCsr(): CsrData {
    return this.toMatrix().toCsr();
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.toMatrix().apply(x, y);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    this.toMatrix().applyAdjoint(x, y);
  }

  private toMatrix(): DenseMatrix {
    const stored = DenseMatrix.adopt({
      rows: this.tall.cols,
      cols: this.tall.rows,
      values: this.values,
    });
    return this.byRows ? stored.transpose() : stored;
  }

  /** With the rows of T from `first` on: y = T·x, or sum = Tᵀy, or sum = TᵀT·x. */
  private sweep(first: number, x: Vector | undefined, y: Vector | undefined, sum?: Vector): void {
    const { arena, shares } = this;
    const { cols } = this.tall;
    const rows = this.tall.rows - first;
    const cut = splitRange(rows, cols);
    const grain = Math.max(cut.grain, 8 * Math.ceil(rows / 128));
    const T = this.values.subarray(first * cols);
    const { sweepRows } = arena.kernels(tableKernels);
    if (rows > 0) sweepRows({ ...cut, grain }, 0, T, cols, x, y, sum && shares, grain);
    if (!sum) return;
    const space = new VectorSpace(arena, cols);
    space.zero(sum);
    for (let chunk = 0; chunk * grain < rows; chunk++)
      space.axpy(sum, 1, shares.subarray(chunk * cols));
  }
}
