import { definePreconditioner, entriesOf, KrylovError } from "@krylov/core";
import { attachFactors } from "@krylov/kernels/triangular";
import { factorOnPattern, widenPattern } from "./on-pattern.js";
import { fillOf } from "./report.js";
import type { FactorizationInfo } from "./report.js";

export interface IncompleteCholeskyOptions {
  diagonals?: ArrayLike<number>;
  modified: boolean;
  diagonalShift: number | "auto";
}

export const incompleteCholesky = /* @__PURE__ */ definePreconditioner<
  IncompleteCholeskyOptions,
  FactorizationInfo
>({
  name: "incompleteCholesky",
  summary: "Incomplete Cholesky factorization.",
  requires: { entries: true, symmetric: true, definite: true },
  supports: { complex: true },
  options: {
    diagonals: { type: "vector", summary: "Also keep the entries whose |i − j| is listed." },
    modified: { type: "boolean", default: false, summary: "Move dropped fill to the diagonal." },
    diagonalShift: {
      type: "number",
      min: 0,
      choices: ["auto"],
      default: "auto",
      summary: "Factor A + α·diag(A).",
    },
  },
  setUp(input, { diagonals, modified, diagonalShift }) {
    const A = entriesOf(input, "incompleteCholesky");
    const offsets = Array.from(diagonals ?? []);
    const B = diagonals ? widenPattern(A, (i) => offsets.flatMap((d) => [i - d, i + d])) : A;
    for (let shift = diagonalShift === "auto" ? 0 : diagonalShift; ; shift = 2 * shift || 1e-3) {
      const outcome = factorOnPattern(B, { positive: true, modified, shift });
      if ("factors" in outcome) {
        const { factors, replacedPivots } = outcome;
        const info = { ...fillOf(A, factors), shift, replacedPivots };
        return { info, hermitian: true, attach: (arena) => attachFactors(arena, factors) };
      }
      const row = outcome.failedRow;
      if (diagonalShift !== "auto" || shift > 1e3) {
        throw new KrylovError("bad-pivot", `The pivot of row ${row} is not positive.`, { row });
      }
    }
  },
});
