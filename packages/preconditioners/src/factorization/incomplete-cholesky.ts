import { definePreconditioner, entriesOf, KrylovError } from "@krylov/core";
import type { Arena, CsrData, LinearOperator, MatrixLike, PreconditionerSetup } from "@krylov/core";
import { checkEntries, findEntry, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { cholesky } from "@krylov/direct";
import { graphOf } from "@krylov/sparse/internal";
import { Keeper } from "../keeper.js";
import { arrange, layoutOf, restore } from "./arrange.js";
import type { Layout } from "./arrange.js";
import { asksForComplete, completeSetup, factorCompletely } from "./complete.js";
import type { Complete } from "./complete.js";
import { factorOnPattern, widenPattern } from "./on-pattern.js";
import { checkKind, factorizationOptions, orderingOf } from "./options.js";
import type { FactorizationOptions } from "./options.js";
import { setupOf } from "./report.js";
import type { FactorizationInfo } from "./report.js";
import { isStable } from "./stability.js";
import { choleskyByThreshold } from "./threshold-cholesky.js";

/** The options of {@link incompleteCholesky}. */
export interface IncompleteCholeskyOptions extends FactorizationOptions {
  /** Also keep the positions that this matrix or its transpose stores. */
  pattern?: MatrixLike;
  /** Also keep the positions whose |i − j| is listed. */
  diagonals?: ArrayLike<number>;
  /** Move what is dropped to the diagonal, which keeps the row sums (Dupont, Kendall and Rachford). */
  modified: boolean;
  /** Factor A + α·diag(A). `"auto"` raises α from 0 until the factors exist and are stable. */
  diagonalShift: number | "auto";
  /** Scale A first, so that `dropTolerance` does not depend on the units of the unknowns. */
  equilibrate: boolean;
}

const NAME = "incompleteCholesky";
/** A matrix that needs a larger shift than this is not positive definite. */
const LARGEST_SHIFT = 1e3;

/** A with stored zeros in the further positions that the options ask for. */
function withPattern(A: CsrData, { pattern, diagonals }: IncompleteCholeskyOptions): CsrData {
  if (!pattern && !diagonals) return A;
  const offsets = Array.from(diagonals ?? []);
  if (!offsets.every(Number.isInteger)) {
    const message = `The diagonals of ${NAME} must be whole numbers.`;
    throw new KrylovError("invalid-option", message, { option: "diagonals" });
  }
  const P = pattern ? entriesOf(pattern, `The pattern of ${NAME}`) : A;
  if (P.rows !== A.rows || P.cols !== A.cols) {
    const message = `The pattern is ${P.rows}×${P.cols}, but A is ${A.rows}×${A.cols}.`;
    throw new KrylovError("size-mismatch", message, { option: "pattern" });
  }
  checkEntries(P, "pattern");
  const { starts, neighbours } = graphOf(P);
  return widenPattern(A, (i) => [
    ...neighbours.subarray(starts[i], starts[i + 1]),
    ...offsets.flatMap((offset) => [i - offset, i + offset]),
  ]);
}

/** The shift to try after `shift` failed. It starts small where little is dropped. */
function nextShift(shift: number, dropTolerance: number = 1): number {
  if (shift === 0) return Math.min(1e-3, Math.max(dropTolerance, 1e-12));
  return shift < 1e-3 ? Math.min(1e-3, 10 * shift) : 2 * shift;
}

function* setUpByRows(
  input: LinearOperator,
  options: IncompleteCholeskyOptions,
  home?: Arena,
  earlier?: Layout,
): Work<PreconditionerSetup<FactorizationInfo>> {
  const { dropTolerance, maxFill = Infinity, modified, diagonalShift, equilibrate } = options;
  const A = entriesOf(input, NAME);
  const widened = withPattern(A, options);
  const layout = yield* layoutOf(widened, { ordering: orderingOf(options), equilibrate }, earlier);
  const B = yield* arrange(widened, layout);
  const keeper = new Keeper(home);
  const maxEntries = maxFill * Math.max(1, A.columnIndices.length);

  for (let shift = diagonalShift === "auto" ? 0 : diagonalShift; ;) {
    const outcome = restore(
      dropTolerance === undefined
        ? yield* factorOnPattern(B, { positive: true, modified, shift }, keeper)
        : yield* choleskyByThreshold(B, { dropTolerance, maxEntries, modified, shift }),
      layout,
    );
    if ("factors" in outcome) {
      const isChosen = diagonalShift === "auto" && shift > 0 && shift < LARGEST_SHIFT;
      if (isChosen && !(yield* isStable(A, outcome.factors, shift))) {
        keeper.release();
        shift = nextShift(shift, dropTolerance);
        continue;
      }
      return {
        ...setupOf(A, outcome, shift),
        refresh: (next) => setUpByRows(next, options, home, layout),
        release: () => keeper.release(),
      };
    }
    const row = outcome.failedRow;
    const diagonal = A.values[widthOf(A.field) * findEntry(A, row, row)];
    const isHopeless = !(diagonal > 0) || shift > LARGEST_SHIFT;
    if (isHopeless || diagonalShift !== "auto") {
      const advice = isHopeless
        ? "A is not positive definite: use ilu."
        : 'Raise diagonalShift or set it to "auto".';
      const message = `The pivot of ${NAME} in row ${row} is not positive. ${advice}`;
      throw new KrylovError("bad-pivot", message, { argument: "A", row });
    }
    shift = nextShift(shift, dropTolerance);
  }
}

function* setUp(
  input: LinearOperator,
  options: IncompleteCholeskyOptions,
  home?: Arena,
  earlier?: Complete,
): Work<PreconditionerSetup<FactorizationInfo>> {
  checkKind(NAME, options, ["maxFill"], ["pattern", "diagonals"]);
  if (
    asksForComplete(options) &&
    (options.diagonalShift === "auto" || options.diagonalShift === 0)
  ) {
    try {
      const F = yield* factorCompletely(cholesky, input, earlier);
      return {
        ...completeSetup(entriesOf(input, NAME), F),
        refresh: (next) => setUp(next, options, home, F),
      };
    } catch (error) {
      // An indefinite matrix gets a shift below, or the error that names the options.
      if (!(error instanceof KrylovError && error.code === "bad-pivot")) throw error;
    }
  }
  return yield* setUpByRows(input, options, home);
}

/**
 * An incomplete Cholesky factorization of a Hermitian positive definite matrix. By default it has no
 * fill, and equals A on the pattern of A. A pivot can be negative even though A is definite; then the
 * diagonal is raised, and `info.shift` says by how much.
 *
 * @example
 * cg(A, b, { preconditioner: incompleteCholesky(A) });
 * cg(A, b, { preconditioner: incompleteCholesky(A, { dropTolerance: 1e-4 }) });
 */
export const incompleteCholesky = /* @__PURE__ */ definePreconditioner<
  IncompleteCholeskyOptions,
  FactorizationInfo
>({
  name: "incompleteCholesky",
  summary: "Incomplete Cholesky factorization, on a pattern or by drop tolerance",
  advice: "The first choice for cg, unless A is a large diffusion problem, where amg is faster.",
  reference: "Meijerink and van der Vorst (1977); Chandra (1978), §6.4",
  requires: { entries: true, symmetric: true, definite: true },
  supports: { complex: true },
  storage: "the entries of A without fill; at most maxFill times as many with it",
  options: {
    ...factorizationOptions,
    pattern: { type: "object", summary: "Also keep the positions that this matrix stores" },
    diagonals: { type: "vector", summary: "Also keep the positions whose |i − j| is listed" },
    modified: { type: "boolean", default: false, summary: "Move what is dropped to the diagonal" },
    diagonalShift: {
      type: "number",
      min: 0,
      choices: ["auto"],
      default: "auto",
      summary:
        'Factor A + α·diag(A); "auto" raises α from 0 until the factors exist and are stable',
    },
    equilibrate: {
      type: "boolean",
      default: false,
      summary: "Scale A first, so that dropTolerance does not depend on the units",
    },
  },
  setUp,
});
