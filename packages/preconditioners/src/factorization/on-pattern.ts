import { withArena } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { stageCsr } from "@krylov/kernels/sparse";
import { keepCsr, trianglesOf, triangularKernels } from "@krylov/kernels/triangular";
import type { TriangularFactors } from "@krylov/kernels/triangular";

/** A factorization that succeeded. */
export interface Factored {
  readonly factors: TriangularFactors;
  readonly replacedPivots: number;
}

/** Factors, or the row of the factored matrix whose pivot failed. */
export type Outcome = Factored | { readonly failedRow: number };

/** How {@link factorOnPattern} eliminates. */
export interface PatternRule {
  /** A is Hermitian, and a pivot that is not positive is a failure. */
  readonly positive: boolean;
  /** Move the dropped fill to the diagonal. */
  readonly modified: boolean;
  /** Factor A + shift·diag(A). */
  readonly shift: number;
}

/** Gaussian elimination that drops all fill outside the stored pattern of A and its diagonal. */
export function factorOnPattern(A: CsrData, { positive, modified, shift }: PatternRule): Outcome {
  return withArena((arena) => {
    const { lower, diagonal, upper } = trianglesOf(arena, stageCsr(arena, A), 1 + shift);
    const work = arena.float64(diagonal.length);
    const { eliminate } = arena.kernels(triangularKernels);
    const width = A.field === "complex" ? 2 : 1;
    const code = eliminate(
      A.rows,
      width,
      lower.rowPointers,
      lower.columnIndices,
      lower.values,
      diagonal,
      upper.rowPointers,
      upper.columnIndices,
      upper.values,
      work,
      modified,
      positive,
    );
    if (code < 0) return { failedRow: -1 - code };
    const factors = {
      lower: positive ? undefined : keepCsr(lower),
      inverseDiagonal: diagonal.slice(),
      upper: keepCsr(upper),
    };
    return { factors, replacedPivots: code };
  });
}

/** A with stored zeros added, so that it holds the entries (i, j) that `extra(i)` lists. */
export function widenPattern(A: CsrData, extra: (row: number) => Iterable<number>): CsrData {
  const width = A.field === "complex" ? 2 : 1;
  const rowPointers = new Int32Array(A.rows + 1);
  const columns: number[] = [];
  const values: number[] = [];
  for (let i = 0; i < A.rows; i++) {
    let k = A.rowPointers[i];
    const end = A.rowPointers[i + 1];
    const row = Int32Array.from(new Set([...A.columnIndices.subarray(k, end), ...extra(i)]));
    for (const j of row.sort()) {
      if (j < 0 || j >= A.cols) continue;
      const stored = k < end && A.columnIndices[k] === j;
      columns.push(j);
      for (let c = 0; c < width; c++) values.push(stored ? A.values[width * k + c] : 0);
      if (stored) k++;
    }
    rowPointers[i + 1] = columns.length;
  }
  const { rows, cols, field } = A;
  const columnIndices = Int32Array.from(columns);
  return { rows, cols, field, rowPointers, columnIndices, values: Float64Array.from(values) };
}
