import type { CsrData } from "@krylov/core";
import type { TriangularFactors } from "@krylov/kernels/triangular";

/** What an incomplete factorization did. */
export interface FactorizationInfo {
  /** The entries of both factors, with the diagonal counted once. */
  readonly entries: number;
  /** `entries` over the entries of A. */
  readonly fill: number;
  /** The α for which A + α·diag(A) was factored. */
  readonly shift: number;
  /** Pivots that vanished, and were replaced by the size of their row. */
  readonly replacedPivots: number;
}

export function fillOf(
  A: CsrData,
  { upper, lower = upper }: TriangularFactors,
): Pick<FactorizationInfo, "entries" | "fill"> {
  const entries = lower.columnIndices.length + A.rows + upper.columnIndices.length;
  return { entries, fill: entries / Math.max(1, A.columnIndices.length) };
}
