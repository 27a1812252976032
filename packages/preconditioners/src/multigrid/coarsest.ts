import type { Arena, CsrData, Product } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { analyse, factor, parked } from "@krylov/direct/internal";
import { adjointCsr } from "@krylov/kernels/sparse";

/** The exact solve on the last level. */
export interface Coarsest {
  attach(arena: Arena): Product;
  readonly replacedPivots: number;
}

/** I + L with sorted rows, for a staged strictly lower L. */
function withUnitDiagonal(arena: Arena, L: CsrData): CsrData {
  const { rows, rowPointers, columnIndices, values } = adjointCsr(arena, adjointCsr(arena, L));
  const sum = {
    ...L,
    rowPointers: rowPointers.map((start, i) => start + i),
    columnIndices: new Int32Array(values.length + rows),
    values: new Float64Array(values.length + rows).fill(1),
  };
  for (let i = 0; i < rows; i++) {
    const [from, to] = [rowPointers[i], rowPointers[i + 1]];
    sum.columnIndices.set(columnIndices.subarray(from, to), from + i);
    sum.values.set(values.subarray(from, to), from + i);
    sum.columnIndices[to + i] = i;
  }
  return sum;
}

/**
 * The Cholesky factorization of L + I + Lᵀ. A pivot of at most `noise` marks a null vector, and is
 * replaced by 1 so that the factors stay positive definite.
 */
export function* factorCoarsest(arena: Arena, L: CsrData, noise: number): Work<Coarsest> {
  const A = withUnitDiagonal(arena, L);
  const F = yield* factor(arena, A, yield* analyse(A, "cholesky"), { replaceUpTo: noise });
  const factorsIn = parked(F);
  return {
    attach: (host) => factorsIn(host).attach(host, false),
    replacedPivots: F.info.perturbed,
  };
}
