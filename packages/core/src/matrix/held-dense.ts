import { splitRange } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { fitKernels } from "@krylov/kernels/fit";
import { widthOf } from "../operator/types.js";
import type { CsrData, Field, LinearOperator, Product } from "../operator/types.js";
import { VectorSpace } from "../space/vector-space.js";
import { DenseMatrix } from "./dense-matrix.js";
import { DENSE_SHARE, RowArray } from "./row-array.js";

/** A checked copy of a dense matrix in the kernels' memory. It lasts as long as its arena. */
export class HeldDense implements LinearOperator {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly matrix: DenseMatrix;
  /** Whether real products with Aᴴ are summed in twice the precision. */
  isPrecise = false;
  private readonly norm: number;

  /** @param rowFactors What each double of a column is multiplied by. */
  constructor(arena: Arena, A: DenseMatrix | RowArray, rowFactors?: Float64Array) {
    const { rows, cols, field } = A;
    const height = widthOf(field) * rows;
    const values = arena.allocate<Float64Array>(Float64Array, height * cols);
    if (A instanceof RowArray) A.read(values, true);
    else values.set(A.values);
    for (let j = 0; rowFactors && j < cols; j++)
      for (let i = 0; i < height; i++) values[j * height + i] *= rowFactors[i];
    [this.rows, this.cols, this.field] = [rows, cols, field];
    this.matrix = DenseMatrix.adopt({ rows, cols, field, values });
    this.norm = new VectorSpace(arena, values.length).norm(values);
    if (!Number.isFinite(this.norm)) this.norm = this.matrix.inspect();
  }

  attach(arena: Arena, adjoint: boolean): Product {
    const { rows, cols, matrix } = this;
    const product = matrix.attach(arena, adjoint);
    if (!adjoint || this.field === "complex") return product;
    const { preciseDots } = arena.kernels(fitKernels);
    return {
      apply: (y, x) =>
        this.isPrecise
          ? void preciseDots(splitRange(cols, 8 * rows), 0, matrix.values, rows, y, x)
          : product.apply(y, x),
    };
  }

  inspect(): number {
    return this.norm;
  }

  toCsr(): CsrData {
    return this.matrix.toCsr();
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.matrix.apply(x, y);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    this.matrix.applyAdjoint(x, y);
  }
}

/** A sparse matrix that has no more entries than this when it is dense is fitted as a dense one. */
const SMALL = 10_000;
/** Beyond this many, the dense copy must take no more memory than the sparse one. */
const LARGE = 2e7;

/** The copy of a `DenseMatrix`. For the automatic choice, also that of any stored matrix that is dense or small. */
export function holdDense(
  arena: Arena,
  A: LinearOperator,
  isAutomatic: boolean,
  rowFactors?: Float64Array,
): HeldDense | undefined {
  if (A instanceof DenseMatrix || (isAutomatic && A instanceof RowArray))
    return new HeldDense(arena, A, rowFactors);
  const entries = isAutomatic && !A.attach && !A.distribution ? A.toCsr?.() : undefined;
  const size = A.rows * A.cols;
  const share = size <= SMALL ? 0 : size <= LARGE ? DENSE_SHARE : 2 / 3;
  if (!entries || entries.columnIndices.length < share * size) return undefined;
  return new HeldDense(arena, DenseMatrix.fromCsr(entries), rowFactors);
}
