import { splitRange } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { fitKernels } from "@krylov/kernels/fit";
import { HeldDense } from "../matrix/held-dense.js";
import type { Columns } from "../spectral/result.js";
import type { DistributedEntries } from "../operator/distributed.js";
import type { CsrData } from "../operator/types.js";
import { VectorSpace } from "../space/vector-space.js";
import type { SystemData } from "./system-data.js";

/** Rows are heavy from this many times the size that nine rows in ten reach. */
const HEAVY = 100;
/** The rows from which that size is taken. */
const SAMPLE = 1000;
const GOLDEN = 0.6180339887;

const known = /* @__PURE__ */ new WeakMap<SystemData["A"], FitSizes>();

/** Writes the size of each entry of a vector. */
export function sizesOf(x: Float64Array, width: number, out: Float64Array): Float64Array {
  const count = x.length / width;
  if (width === 1) for (let i = 0; i < count; i++) out[i] = Math.abs(x[i]);
  else for (let i = 0; i < count; i++) out[i] = Math.hypot(x[2 * i], x[2 * i + 1]);
  return out;
}

/** This process's rows of a distributed matrix, with the weights applied. */
function ownRows({ A, distributed, rowFactors }: SystemData): CsrData | undefined {
  const { arena, width } = A.range;
  const own = distributed?.rows(arena);
  if (!own || !rowFactors) return own;
  const { rows, rowPointers, values } = own;
  for (let i = 0, k = 0; i < rows; i++)
    for (const end = width * rowPointers[i + 1]; k < end; k++) values[k] *= rowFactors[width * i];
  return own;
}

/**
 * The sizes of the entries of a fit's matrix, in the driver's units. Its vectors are real. If A is
 * distributed they are this process's shares, and all processes make each call together.
 */
export class FitSizes {
  /** The matrix as it is stored, which `unit` brings into the driver's units. Of a distributed one, this process's rows. */
  readonly matrix: Columns | CsrData;
  readonly unit: number;
  /** The sum of the sizes in each row. */
  readonly rowSizes: Float64Array;
  /** For each row a factor up to 1 that brings it down to the usual size. Absent if no row is heavy. */
  readonly lightening?: Float64Array;
  private readonly arena: Arena;
  private readonly distributed?: DistributedEntries;
  private readonly values: Float64Array;
  private knownLengths?: Float64Array;

  private constructor({ A, exponent, distributed }: SystemData, matrix: Columns | CsrData) {
    const { arena, dimension: rows, share, communicator } = A.range;
    const { field, values } = matrix;
    this.distributed = distributed;
    this.arena = arena;
    this.matrix = matrix;
    this.unit = 2 ** -exponent;
    this.values = field === "real" ? values : sizesOf(values, 2, arena.float64(values.length / 2));
    const sizes = (this.rowSizes = arena.float64(share.count));
    const ones = arena.float64(A.domain.share.count).fill(1);
    this.times(ones, sizes);
    arena.release(ones);

    const drawn = new Float64Array(Math.min(rows, SAMPLE));
    for (let k = 0, place = 0; k < drawn.length; k++) {
      const i = (rows <= SAMPLE ? k : Math.floor(place * rows)) - share.offset;
      if (i >= 0 && i < share.count) drawn[k] = sizes[i];
      // Steps of the golden ratio fall in with no period that the rows may have.
      place += place < 1 - GOLDEN ? GOLDEN : GOLDEN - 1;
    }
    communicator.sum(drawn, drawn.length);
    const largest = A.range.largest(sizes);
    const isLight = (size: number): boolean => size > 0 && largest > HEAVY * size;
    if (!drawn.some(isLight)) return;
    const sample = drawn.filter((size) => size > 0).sort();
    const usual = sample[Math.floor(sample.length / 10)];
    if (!isLight(usual)) return;
    this.lightening = sizes.map((size) => Math.min(1, (10 * usual) / size));
  }

  /** Those of a system, if its entries are known. They are formed once. */
  static of(system: SystemData): FitSizes | undefined {
    const { A, source, entries } = system;
    if (known.has(A)) return known.get(A);
    const matrix = source instanceof HeldDense ? source.matrix : (entries ?? ownRows(system));
    if (matrix) known.set(A, new FitSizes(system, matrix));
    return known.get(A);
  }

  /** The length of each column. */
  get lengths(): Float64Array {
    return (this.knownLengths ??= this.measureColumns());
  }

  /** y = |A|·x. It changes x. */
  times(x: Float64Array, y: Float64Array): void {
    const { arena, matrix: A, values, distributed } = this;
    const { rowSizes, denseRowSizes } = arena.kernels(fitKernels);
    this.toUnits(x);
    const whole = distributed ? arena.copy(distributed.extend(x, 1)) : x;
    if ("rowPointers" in A) rowSizes(A.rows, A.rowPointers, A.columnIndices, values, whole, y);
    else denseRowSizes(splitRange(A.rows, A.cols), 0, values, A.rows, A.cols, x, y);
    if (distributed) arena.release(whole);
  }

  /** Whether A·x is small only because heavy rows set the scale: whether it stands out of its rounding in the others. */
  hidesImage(x: Float64Array, image: Float64Array): boolean {
    const { arena, lightening, matrix } = this;
    if (!lightening) return false;
    const width = x.length / matrix.cols;
    const [ofX, terms] = [
      sizesOf(x, width, arena.float64(matrix.cols)),
      arena.float64(matrix.rows),
    ];
    this.times(ofX, terms);
    let [seen, possible] = [0, 0];
    for (let k = 0; k < image.length; k++) {
      const i = k >> (width - 1);
      seen += Math.abs(lightening[i] * image[k]);
      possible += lightening[i] * terms[i];
    }
    arena.release(ofX, terms);
    return seen > 1e-10 * possible;
  }

  /** x = |A|ᵀ·y. It changes y. */
  adjointTimes(y: Float64Array, x: Float64Array): void {
    const { arena, matrix: A, values, distributed } = this;
    const { columnSizes, denseColumnSizes } = arena.kernels(fitKernels);
    this.toUnits(y);
    const sums = distributed ? arena.float64(A.cols) : x;
    if ("rowPointers" in A)
      columnSizes(A.rows, A.rowPointers, A.columnIndices, values, y, sums.fill(0));
    else denseColumnSizes(splitRange(A.cols, A.rows), 0, values, A.rows, y, x);
    if (!distributed) return;
    x.set(distributed.fold(sums));
    arena.release(sums);
  }

  private toUnits(x: Float64Array): void {
    if (this.unit !== 1) new VectorSpace(this.arena, x.length).scale(x, this.unit, x);
  }

  private measureColumns(): Float64Array {
    const { arena, matrix: A, values, unit } = this;
    const lengths = arena.float64(A.cols);
    if ("rowPointers" in A) {
      arena
        .kernels(fitKernels)
        .columnSquares(values.length, A.columnIndices, values, unit, lengths);
      return (this.distributed?.fold(lengths) ?? lengths).map(Math.sqrt);
    }
    const space = new VectorSpace(arena, A.rows);
    return lengths.map((_, j) => unit * space.norm(values.subarray(j * A.rows, (j + 1) * A.rows)));
  }
}
