import { withArena } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import { unsortedProduct } from "@krylov/kernels/product";
import { adjointCsr, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import { keepCsr } from "@krylov/kernels/triangular";

/** A prolongator and its coarse matrix PᵀAP. */
export interface Coarsened {
  readonly P: CsrData;
  readonly next: CsrData;
}

/** What a smoothed prolongator may cost. */
export interface Budget {
  /** The entries of the coarse matrix. */
  readonly entries: number;
  /** The multiplications in Pᵀ·(AP). Those in A·P, which bound its entries, may be a quarter. */
  readonly work: number;
}

/** The multiplications in XᵀY. */
export function workOf({ rows, rowPointers: x }: CsrData, { rowPointers: y }: CsrData): number {
  let work = 0;
  for (let i = 0; i < rows; i++) work += (x[i + 1] - x[i]) * (y[i + 1] - y[i]);
  return work;
}

/** X·Y, which frees X and Y. */
function times(arena: Arena, X: CsrData, Y: CsrData): CsrData {
  const product = unsortedProduct(arena, X, Y);
  releaseCsr(arena, X);
  releaseCsr(arena, Y);
  return product;
}

/** Xᵀ, which frees X. */
function transposed(arena: Arena, X: CsrData): CsrData {
  const result = adjointCsr(arena, X);
  releaseCsr(arena, X);
  return result;
}

/** The level below A for a staged prolongator, unless it is beyond the budget. */
function project(
  arena: Arena,
  A: CsrData,
  unsorted: CsrData,
  budget?: Budget,
): Coarsened | undefined {
  if (budget && workOf(A, unsorted) > budget.work / 4) return undefined;
  const R = transposed(arena, unsorted);
  const staged = adjointCsr(arena, R);
  const P = keepCsr(staged);
  const AP = times(arena, stageCsr(arena, A), staged);
  if (budget && workOf(P, AP) > budget.work) return undefined;
  const next = times(arena, R, AP);
  if (budget && next.values.length > budget.entries) return undefined;
  // The product is symmetric, so transposing it only sorts its rows.
  return { P, next: keepCsr(transposed(arena, next)) };
}

/**
 * Coarsens with P = smoother·T. Where neighbourhoods grow fast, as in a social graph, that would
 * fill the coarse matrix, and T itself is taken.
 */
export function galerkin(A: CsrData, T: CsrData, smoother: CsrData, budget: Budget): Coarsened {
  const smoothed = withArena((arena) =>
    project(arena, A, times(arena, stageCsr(arena, smoother), stageCsr(arena, T)), budget),
  );
  return smoothed ?? withArena((arena) => project(arena, A, stageCsr(arena, T)) as Coarsened);
}
