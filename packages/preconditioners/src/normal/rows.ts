import type { Arena, CsrData, OptionSpecs, Product } from "@krylov/core";
import { adjointEntries, widthOf } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import { vectorKernels } from "@krylov/kernels/vector";

/** The options that preconditioners of the normal equations share. */
export interface NormalOptions {
  /** `"AhA"` or `"AᴴA"` for least squares; `"AAh"` or `"AAᴴ"` for `cgne` and `craig`. */
  approximates: "AhA" | "AAh" | "AᴴA" | "AAᴴ";
  /** Approximate that matrix plus damp²·I. */
  damp: number;
}

export const normalOptions: OptionSpecs<NormalOptions> = {
  approximates: {
    type: "choice",
    choices: ["AᴴA", "AAᴴ"],
    synonyms: [
      ["AhA", "AᴴA"],
      ["AAh", "AAᴴ"],
    ],
    default: "AᴴA",
    summary:
      "AᴴA, or AhA, for least squares; AAᴴ, or AAh, for cgne and craig. lstsq sets it to suit the method.",
  },
  damp: { type: "number", min: 0, default: 0, summary: "Approximate that matrix plus damp²·I." },
};

/** The matrix that the options name. `resolveOptions` has replaced the typeable spellings. */
export function approximatedBy({
  approximates,
}: Pick<NormalOptions, "approximates">): "AᴴA" | "AAᴴ" {
  return approximates as "AᴴA" | "AAᴴ";
}

/** The roots of the diagonal of the approximated matrix: the lengths of the columns or rows of A. */
export function lineNorms(A: CsrData, { approximates, damp }: NormalOptions): Float64Array {
  const { rows, rowPointers, columnIndices, values } = A;
  const byRows = approximates === "AAᴴ";
  const shift = widthOf(A.field) - 1;
  const largest = new Float64Array(byRows ? rows : A.cols).fill(damp);
  const squares = new Float64Array(largest.length).fill(damp > 0 ? 1 : 0);
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = rowPointers[i + 1] << shift; k < end; k++) {
      const line = byRows ? i : columnIndices[k >> shift];
      const size = Math.abs(values[k]);
      if (size > largest[line]) {
        squares[line] = 1 + squares[line] * (largest[line] / size) ** 2;
        largest[line] = size;
      } else if (size > 0) squares[line] += (size / largest[line]) ** 2;
    }
  }
  return largest.map((size, line) => size * Math.sqrt(squares[line]));
}

/**
 * 1/norms, with the largest norm for a zero. Squares must stay in range, so extreme norms lose a
 * common factor, which changes no iterate.
 */
export function inverseNorms(norms: Float64Array): Float64Array {
  const largest = norms.reduce((most, norm) => Math.max(most, norm), 0) || 1;
  const unit = Math.abs(Math.log2(largest)) > 250 ? largest : 1;
  return norms.map((norm) => unit / Math.max(norm || largest, largest * 2 ** -200));
}

/** The approximated matrix as diag(norms)·B·Bᴴ·diag(norms), where the rows of B have length 1. */
export interface UnitRows {
  /** Its last columns hold the damping, and an entry for each row that would be zero. */
  readonly B: CsrData;
  readonly norms: Float64Array;
  /** The zero columns or rows of A. */
  readonly emptyLines: number;
}

export function unitRows(A: CsrData, options: NormalOptions): UnitRows {
  const norms = lineNorms(A, options);
  const lines = options.approximates === "AAᴴ" ? A : adjointEntries(A);
  const { rows, cols, field } = lines;
  const width = widthOf(field);
  const emptyLines = norms.filter((norm) => norm === 0).length;
  const added = options.damp > 0 ? rows : emptyLines;
  const rowPointers = new Int32Array(rows + 1);
  const columnIndices = new Int32Array(lines.columnIndices.length + added);
  const values = new Float64Array(width * columnIndices.length);
  for (let i = 0, k = 0, count = 0; i < rows; i++) {
    for (; k < lines.rowPointers[i + 1]; k++, count++) {
      columnIndices[count] = lines.columnIndices[k];
      for (let c = 0; c < width; c++) {
        values[width * count + c] = lines.values[width * k + c] / (norms[i] || 1);
      }
    }
    if (options.damp > 0 || norms[i] === 0) {
      columnIndices[count] = cols + count - k;
      values[width * count++] = norms[i] === 0 ? 1 : options.damp / norms[i];
    }
    rowPointers[i + 1] = count;
  }
  const B = { rows, cols: cols + added, field, rowPointers, columnIndices, values };
  return { B, norms, emptyLines };
}

/** A real factor for each double of a vector. */
export function perDouble(factors: Float64Array, width: number): Float64Array {
  return width === 1
    ? factors
    : new Float64Array(2 * factors.length).map((_, k) => factors[k >> 1]);
}

/** y = scale∘inner(scale∘x), where `scale` has a factor for each double. */
export function attachScaled(arena: Arena, scale: Float64Array, inner: Product): Product {
  const { multiplyDot } = arena.kernels(vectorKernels);
  const split = splitRange(scale.length);
  const [factors, scaled] = [arena.hold(scale), arena.float64(scale.length)];
  return {
    apply(x, y) {
      multiplyDot(split, 0, scaled, factors, x);
      inner.apply(scaled, y);
      multiplyDot(split, 0, y, factors, y);
    },
  };
}
