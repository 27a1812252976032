// A sparse analysis costs ten times as much as the whole dense solve of a few unknowns.
import { kernelOperator, KrylovError } from "@krylov/core";
import type { CsrData, LinearOperator } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Inspection } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { lu } from "@krylov/dense/internal";
import type { Candidate, Task } from "./plan.js";
import { profileOf } from "./profile.js";

/** Up to this order, the dense factors come first. */
export const TINY = 16;
/** A smaller pivot may be rounding, and is left to the factorizations that can tell. */
const DOUBTFUL = 1e-9;

const doubtful = (): KrylovError => new KrylovError("bad-pivot", "A may be singular.");

/** A⁻¹ by LU with partial pivoting, after each row is scaled to size 1. */
function denseInverse(entries: CsrData): LinearOperator {
  const { rows: n, field, rowPointers, values } = entries;
  const width = widthOf(field);
  const weights = new Float64Array(width * n);
  const scaled = new Float64Array(values.length);
  for (let i = 0; i < n; i++) {
    const [from, to] = [width * rowPointers[i], width * rowPointers[i + 1]];
    let size = 0;
    for (let k = from; k < to; k++) size = Math.max(size, Math.abs(values[k]));
    if (1 / size === Infinity) throw doubtful();
    for (let k = from; k < to; k++) scaled[k] = values[k] / size;
    weights.fill(1 / size, width * i, width * (i + 1));
  }
  const { columnIndices } = entries;
  const factors = lu(
    DenseMatrix.fromCsr({ rows: n, cols: n, field, rowPointers, columnIndices, values: scaled }),
  );
  const pivot = (k: number, c: number): number =>
    Math.abs(factors?.factors.values[width * k * (n + 1) + c] ?? 0);
  for (let k = 0; k < n; k++) {
    if (!(pivot(k, 0) + pivot(k, width - 1) > DOUBTFUL)) throw doubtful();
  }
  const solve = (factors as NonNullable<typeof factors>).solve;
  const weighted = (v: Float64Array): Float64Array => weights.map((weight, k) => weight * v[k]);
  return kernelOperator({
    rows: n,
    cols: n,
    field,
    attach: (_, adjoint) => ({
      apply: (x, y) => y.set(adjoint ? weighted(solve(x, true)) : solve(weighted(x))),
    }),
  });
}

/** The plan for a matrix of at most {@link TINY} rows. */
export function tinyPlan({ matrices }: Task): Candidate {
  const A = matrices.entries() as Inspection;
  const { sign, dominance } = profileOf(A);
  const isDefinite = sign !== 0 && dominance <= 1 && A.isHermitian;
  return {
    method: isDefinite ? "cg" : "gmres",
    preconditioner: "lu",
    reason: "A is tiny, and is factored as a dense matrix",
    build: () => denseInverse(matrices.entries() as CsrData),
    traits: { inverse: "complete", takesRowWeights: !isDefinite },
    patience: 4,
  };
}
