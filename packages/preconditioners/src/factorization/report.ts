import { KrylovError } from "@krylov/core";
import type { CsrData, PreconditionerSetup } from "@krylov/core";
import { attachFactor, attachFactors } from "@krylov/kernels/triangular";
import type { TriangularFactors } from "@krylov/kernels/triangular";
import type { Factored, Outcome } from "./on-pattern.js";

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
  { lower, upper }: TriangularFactors,
): Pick<FactorizationInfo, "entries" | "fill"> {
  const [below, above] = [lower ?? upper, upper ?? lower].map((T) => T?.columnIndices.length ?? 0);
  const entries = below + A.rows + above;
  return { entries, fill: entries / Math.max(1, A.columnIndices.length) };
}

/** The factors of A as a preconditioner, with their report. */
export function setupOf(
  A: CsrData,
  { factors, replacedPivots }: Factored,
  shift: number,
): PreconditionerSetup<FactorizationInfo> {
  return {
    info: { ...fillOf(A, factors), shift, replacedPivots },
    hermitian: !factors.lower || !factors.upper,
    attach: (arena, adjoint) => attachFactors(arena, factors, adjoint),
    attachFactor: (arena, side) => attachFactor(arena, factors, side),
  };
}

/** The factors of an LU factorization, which can fail only by overflow. */
export function unlessOverflowed(outcome: Outcome, name: string): Factored {
  if ("factors" in outcome) return outcome;
  const row = outcome.failedRow;
  const message = `The factors of ${name} overflow in row ${row}. Allow more fill and pivoting, as ilu does with a small dropTolerance.`;
  throw new KrylovError("bad-pivot", message, { argument: "A", row });
}
