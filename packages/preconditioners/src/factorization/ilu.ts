import { definePreconditioner, entriesOf, KrylovError } from "@krylov/core";
import { attachFactors } from "@krylov/kernels/triangular";
import { factorOnPattern } from "./on-pattern.js";
import { fillOf } from "./report.js";
import type { FactorizationInfo } from "./report.js";

export const ilu = /* @__PURE__ */ definePreconditioner<object, FactorizationInfo>({
  name: "ilu",
  summary: "Incomplete LU factorization.",
  requires: { entries: true },
  supports: { complex: true },
  setUp(input) {
    const A = entriesOf(input, "ilu");
    const outcome = factorOnPattern(A, { positive: false, modified: false, shift: 0 });
    if ("failedRow" in outcome) {
      const row = outcome.failedRow;
      throw new KrylovError("bad-pivot", `The factors overflow in row ${row}.`, { row });
    }
    const { factors, replacedPivots } = outcome;
    const info = { ...fillOf(A, factors), shift: 0, replacedPivots };
    return { info, attach: (arena, adjoint) => attachFactors(arena, factors, adjoint) };
  },
});
