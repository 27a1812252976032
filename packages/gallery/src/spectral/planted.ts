import { createRandom, KrylovError, resolveOptions } from "@krylov/core";
import type { Field, OptionSpecs, Random } from "@krylov/core";
import { checkVector, DEFAULT_SEED, widthOf } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { qr } from "@krylov/dense/internal";
import { toCsrMatrix } from "@krylov/sparse";
import type { CsrMatrix } from "@krylov/sparse";

/** Options of {@link withSpectrum}. */
export interface SpectrumOptions {
  /** The number of values unless stated. Values that are not given are zero. */
  rows?: number;
  /** The number of values unless stated. */
  cols?: number;
  /** Make a Hermitian matrix, with the values as eigenvalues. */
  hermitian?: boolean;
  field?: Field;
  seed?: number;
}

const specs: OptionSpecs<SpectrumOptions> = {
  rows: { type: "integer", min: 1, summary: "Rows" },
  cols: { type: "integer", min: 1, summary: "Columns" },
  hermitian: { type: "boolean", default: false, summary: "The values are eigenvalues" },
  field: {
    type: "choice",
    choices: ["real", "complex"],
    default: "real",
    summary: "Real or complex entries",
  },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the vectors" },
};

function orthonormalColumns(rows: number, cols: number, field: Field, random: Random): DenseMatrix {
  const gaussian = DenseMatrix.zeros(rows, cols, field);
  gaussian.values.set(gaussian.values.map(random.normal));
  return qr(gaussian).q;
}

/** P·diag(values)·Qᴴ */
export function fromFactors(
  P: DenseMatrix,
  values: ArrayLike<number>,
  Q: DenseMatrix,
): DenseMatrix {
  const length = widthOf(P.field) * P.rows;
  const scaled = P.values.map((entry, i) => entry * values[Math.floor(i / length)]);
  return DenseMatrix.adopt({ ...P, values: scaled }).multiply(Q.adjoint());
}

/**
 * A full matrix with these singular values, or eigenvalues, and random vectors.
 *
 * @example
 * const A = withSpectrum([5, 5, 5, 4, 1], { rows: 40, cols: 30 });
 */
export function withSpectrum(values: ArrayLike<number>, options?: SpectrumOptions): CsrMatrix {
  checkVector(values, "values", values?.length);
  const count = values.length;
  const {
    hermitian,
    field = "real",
    seed,
    ...shape
  } = resolveOptions("withSpectrum", specs, options);
  const { rows = (hermitian && shape.cols) || count, cols = hermitian ? rows : count } = shape;
  if (count === 0 || count > Math.min(rows, cols) || (hermitian && rows !== cols)) {
    const message = `A ${hermitian ? "Hermitian " : ""}${rows}×${cols} matrix cannot be made from ${count} values.`;
    throw new KrylovError("size-mismatch", message, { argument: "values" });
  }
  const random = createRandom(seed);
  const P = orthonormalColumns(rows, count, field, random);
  const A = fromFactors(P, values, hermitian ? P : orthonormalColumns(cols, count, field, random));
  if (hermitian) A.values.set(A.adjoint().values.map((entry, i) => entry / 2 + A.values[i] / 2));
  return toCsrMatrix(A);
}
