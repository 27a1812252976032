import { Arena } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts, rowsOf } from "@krylov/kernels/portable";
import { stageCsr } from "@krylov/kernels/sparse";
import { splitIntoTriangles, triangularKernels } from "@krylov/kernels/triangular";
import type { TriangularFactors } from "@krylov/kernels/triangular";
import { Keeper } from "../keeper.js";

export const PHASE = "factoring";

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

/** Runs an elimination kernel over the rows of A. Each entry below the diagonal takes about half a row. */
function eliminateRows(A: CsrData, run: (from: number, to: number) => number): Work<number> {
  const entries = A.columnIndices.length;
  return inParts(PHASE, A.rows, entries * (2 + entries / Math.max(1, 4 * A.rows)), run);
}

/** Real Cholesky factors need only the lower triangle, and half the work. */
function* symmetricFactors(arena: Arena, A: CsrData, shift: number, keeper: Keeper): Work<Outcome> {
  const { countTriangles, eliminateSymmetric } = arena.kernels(triangularKernels);
  const { rows: n, values } = A;
  const rowPointers = arena.int32(n + 1);
  yield* inParts(PHASE, n, values.length / 2, (from, to) =>
    countTriangles(from, to, rowsOf(A), rowPointers, rowPointers),
  );
  const L: CsrData = {
    ...A,
    rowPointers,
    columnIndices: arena.allocate(Int32Array, rowPointers[n]),
    values: arena.allocate(Float64Array, rowPointers[n]),
  };
  const [inverse, work] = [arena.float64(n), arena.float64(n)];
  const code = yield* eliminateRows(A, (from, to) =>
    eliminateSymmetric(from, to, rowsOf(A), 1 + shift, rowsOf(L), inverse, work),
  );
  if (code < 0) return { failedRow: -1 - code };
  const factors = { lower: keeper.matrix(arena, L), inverseDiagonal: keeper.array(arena, inverse) };
  return { factors, replacedPivots: code };
}

function* generalFactors(
  arena: Arena,
  A: CsrData,
  rule: PatternRule,
  keeper: Keeper,
): Work<Outcome> {
  const { positive, modified, shift } = rule;
  const { eliminate } = arena.kernels(triangularKernels);
  const { lower, diagonal, upper } = yield* splitIntoTriangles(arena, A, 1 + shift);
  const [work, sums] = [arena.float64(diagonal.length), arena.float64(modified ? A.rows : 0)];
  const [L, U] = [rowsOf(lower), rowsOf(upper)];
  const code = yield* eliminateRows(A, (from, to) =>
    eliminate(from, to, widthOf(A.field), L, diagonal, U, work, modified, sums, positive),
  );
  if (code < 0) return { failedRow: -1 - code };
  const factors = {
    lower: positive ? undefined : keeper.matrix(arena, lower),
    inverseDiagonal: keeper.array(arena, diagonal),
    upper: keeper.matrix(arena, upper),
  };
  return { factors, replacedPivots: code };
}

/** Gaussian elimination that drops all fill outside the stored pattern of A and its diagonal. */
export function* factorOnPattern(
  A: CsrData,
  rule: PatternRule,
  keeper: Keeper = new Keeper(),
): Work<Outcome> {
  const arena = new Arena();
  try {
    const staged = stageCsr(arena, A);
    return yield* rule.positive && !rule.modified && A.field === "real"
      ? symmetricFactors(arena, staged, rule.shift, keeper)
      : generalFactors(arena, staged, rule, keeper);
  } finally {
    arena.dispose();
  }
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
