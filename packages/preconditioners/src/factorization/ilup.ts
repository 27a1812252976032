import { definePreconditioner, entriesOf } from "@krylov/core";
import { setupOf, unlessOverflowed } from "./report.js";
import type { FactorizationInfo } from "./report.js";
import { luByThreshold } from "./threshold-lu.js";

/** The options of {@link ilup}. */
export interface IlupOptions {
  /** The new entries that a row of L may take, in the order in which they appear. */
  lowerFill: number;
  /** The entries that a row of U may have beyond those of A. The largest are kept. */
  upperFill: number;
}

/**
 * Saad's incomplete LU with a fixed count of fill in each row, and the largest entry as its pivot.
 *
 * @example
 * gmres(A, b, { restart: 10, preconditioner: ilup(A, { lowerFill: 5, upperFill: 5 }) });
 */
export const ilup = /* @__PURE__ */ definePreconditioner<IlupOptions, FactorizationInfo>({
  name: "ilup",
  summary: "Incomplete LU with column pivoting and a fixed count of fill in each row",
  advice:
    "It takes the fill of L as it comes, whatever its size. Prefer ilu with dropTolerance and maxFill.",
  reference: "Saad (1988), §3",
  tier: "classic",
  requires: { entries: true },
  supports: { complex: true },
  storage: "the entries of A, and lowerFill + upperFill more in each row",
  options: {
    lowerFill: {
      type: "integer",
      min: 0,
      max: Infinity,
      default: 5,
      summary: "The new entries that a row of L may take",
    },
    upperFill: {
      type: "integer",
      min: 0,
      max: Infinity,
      default: 5,
      summary: "The entries that a row of U may have beyond those of A",
    },
  },
  *setUp(input, { lowerFill, upperFill }) {
    const A = entriesOf(input, "ilup");
    const outcome = yield* luByThreshold(A, {
      dropTolerance: 0,
      pivotTolerance: 1,
      lowerFill,
      upperFill,
    });
    return setupOf(A, unlessOverflowed(outcome, "ilup"), 0);
  },
});
