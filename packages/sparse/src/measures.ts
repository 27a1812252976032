import { KrylovError, resolveOptions, VectorSpace, withArena } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { findAsymmetry, rowIndicesOf } from "@krylov/core/internal";
import { checkedEntries } from "./entries.js";

/** `"one"` is the largest column sum, `"infinity"` the largest row sum, `"max"` the largest entry. */
export type MatrixNormKind = "frobenius" | "one" | "infinity" | "max";

/** A norm of a matrix with entries. For the 2-norm, use `svds(A, 1)`. */
export function matrixNorm(A: MatrixLike, kind: MatrixNormKind = "frobenius"): number {
  const entries = checkedEntries(A, "matrixNorm");
  const { rows, cols, columnIndices, values } = entries;
  const size = (k: number): number =>
    entries.field === "real" ? Math.abs(values[k]) : Math.hypot(values[2 * k], values[2 * k + 1]);
  const largestSum = (count: number, lines: Int32Array): number => {
    const sums = new Float64Array(count);
    for (let k = 0; k < lines.length; k++) sums[lines[k]] += size(k);
    return sums.reduce((most, sum) => Math.max(most, sum), 0);
  };
  switch (kind) {
    case "frobenius":
      return withArena((arena) => new VectorSpace(arena, values.length).norm(arena.hold(values)));
    case "one":
      return largestSum(cols, columnIndices);
    case "infinity":
      return largestSum(rows, rowIndicesOf(entries));
    case "max":
      return columnIndices.reduce((most, _, k) => Math.max(most, size(k)), 0);
    default: {
      const message = 'kind must be "frobenius", "one", "infinity" or "max".';
      throw new KrylovError("invalid-argument", message, { argument: "kind" });
    }
  }
}

/** Options of {@link isSymmetric} and {@link isHermitian}. */
export interface SymmetryOptions {
  /**
   * Mirrored entries may differ by this share of the size of their rows. The default, 1e-12, is what
   * the symmetric solvers allow; 0 asks for equality.
   */
  tolerance?: number;
}

function isMirrored(owner: string, A: CsrData, options: SymmetryOptions | undefined): boolean {
  const specs = {
    tolerance: { type: "number", min: 0, summary: "The relative difference allowed" },
  } as const;
  const { tolerance } = resolveOptions<SymmetryOptions>(owner, specs, options);
  return A.rows === A.cols && findAsymmetry(A, tolerance) === undefined;
}

/** Whether A = Aᴴ up to rounding, as `cg` and `minres` need. */
export function isHermitian(A: MatrixLike, options?: SymmetryOptions): boolean {
  return isMirrored("isHermitian", checkedEntries(A, "isHermitian"), options);
}

/** Whether A = Aᵀ up to rounding. For a real matrix it is {@link isHermitian}. */
export function isSymmetric(A: MatrixLike, options?: SymmetryOptions): boolean {
  const entries = checkedEntries(A, "isSymmetric");
  if (entries.field === "real") return isMirrored("isSymmetric", entries, options);
  return [0, 1].every((part) => {
    const values = entries.values.filter((_, k) => k % 2 === part);
    return isMirrored("isSymmetric", { ...entries, field: "real", values }, options);
  });
}
