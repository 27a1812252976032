import type { CsrMatrix } from "@krylov/sparse";
import { hasSymmetry } from "@krylov/io/internal";
import { isHermitian, isSymmetric, matrixNorm } from "@krylov/sparse";

/** What `krylov info` reports about the entries. */
export interface Survey {
  readonly symmetry: "symmetric" | "hermitian" | "skew-symmetric" | "nonsymmetric" | "rectangular";
  readonly explicitZeros: number;
  readonly emptyRows: number;
  readonly emptyColumns: number;
  readonly longestRow: number;
  readonly bandwidth: { lower: number; upper: number };
  /** How many entries of the diagonal are of each kind. Missing ones count as zero. */
  readonly diagonal: { positive: number; negative: number; zero: number; complex: number };
  /** Rows whose diagonal entry is not zero, and at least as large as the others together. */
  readonly dominantRows: number;
  readonly norms: { one: number; infinity: number; frobenius: number; max: number };
}

/** Sums of a row may miss equality by rounding. */
const DOMINANCE_SLACK = 1e-14;

function symmetryOf(A: CsrMatrix): Survey["symmetry"] {
  if (A.rows !== A.cols) return "rectangular";
  if (A.field === "complex" && isHermitian(A)) return "hermitian";
  if (isSymmetric(A)) return "symmetric";
  return hasSymmetry(A, "skew-symmetric") ? "skew-symmetric" : "nonsymmetric";
}

export function survey(A: CsrMatrix): Survey {
  const { rows, cols, rowPointers, columnIndices, values } = A;
  const isComplex = A.field === "complex";
  const bandwidth = { lower: 0, upper: 0 };
  const diagonal = { positive: 0, negative: 0, zero: Math.min(rows, cols), complex: 0 };
  const usedColumns = new Uint8Array(cols);
  let [explicitZeros, emptyRows, longestRow, dominantRows] = [0, 0, 0, 0];
  for (let row = 0; row < rows; row++) {
    let [own, others] = [0, 0];
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      const column = columnIndices[k];
      const re = values[isComplex ? 2 * k : k];
      const im = isComplex ? values[2 * k + 1] : 0;
      const size = isComplex ? Math.hypot(re, im) : Math.abs(re);
      if (size === 0) {
        explicitZeros++;
        continue;
      }
      usedColumns[column] = 1;
      bandwidth.lower = Math.max(bandwidth.lower, row - column);
      bandwidth.upper = Math.max(bandwidth.upper, column - row);
      if (column !== row) others += size;
      else {
        own = size;
        diagonal.zero--;
        diagonal[im !== 0 ? "complex" : re > 0 ? "positive" : "negative"]++;
      }
    }
    if (own + others === 0) emptyRows++;
    else if (own >= others * (1 - DOMINANCE_SLACK)) dominantRows++;
    longestRow = Math.max(longestRow, rowPointers[row + 1] - rowPointers[row]);
  }
  const emptyColumns = cols - usedColumns.reduce((sum, used) => sum + used, 0);
  const norms = {
    one: matrixNorm(A, "one"),
    infinity: matrixNorm(A, "infinity"),
    frobenius: matrixNorm(A, "frobenius"),
    max: matrixNorm(A, "max"),
  };
  return {
    symmetry: symmetryOf(A),
    explicitZeros,
    emptyRows,
    emptyColumns,
    longestRow,
    bandwidth,
    diagonal,
    dominantRows,
    norms,
  };
}
