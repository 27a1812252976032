import { definePreconditioner, entriesOf } from "@krylov/core";
import type { Arena, CsrData, LinearOperator, PreconditionerSetup } from "@krylov/core";
import { findAsymmetry } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { lu } from "@krylov/direct";
import { Keeper } from "../keeper.js";
import { arrange, layoutOf, restore } from "./arrange.js";
import type { Layout } from "./arrange.js";
import { asksForComplete, completeSetup, factorCompletely } from "./complete.js";
import type { Complete } from "./complete.js";
import { factorOnPattern } from "./on-pattern.js";
import type { Factored } from "./on-pattern.js";
import { checkKind, factorizationOptions, orderingOf } from "./options.js";
import type { FactorizationOptions } from "./options.js";
import { inOrder, inverseOrder, naturalOrder } from "./orders.js";
import { setupOf, unlessOverflowed } from "./report.js";
import type { FactorizationInfo } from "./report.js";
import { luByThreshold } from "./threshold-lu.js";

/** The options of {@link ilu}. */
export interface IluOptions extends FactorizationOptions {
  /**
   * With `dropTolerance`: exchange columns if the diagonal is below this times the largest entry left
   * in its row. 0 never does, 1 is partial pivoting, and the default is 0.01.
   */
  pivotTolerance?: number;
  /** First scale A, and move large entries to where its diagonal is small. On with `dropTolerance`. */
  matching?: boolean;
  /** Factor A + α·diag(A), with the diagonal that the matching leaves. */
  diagonalShift: number;
}

/** For a Hermitian A, the arranged column that mirrors each arranged row. */
function mirrorsOf(A: CsrData, layout: Layout | undefined): Int32Array | undefined {
  if (findAsymmetry(A)) return undefined;
  return layout
    ? inOrder(inverseOrder(layout.columns.order), layout.rows.order)
    : naturalOrder(A.rows);
}

function* factor(
  A: CsrData,
  options: IluOptions,
  keeper?: Keeper,
  earlier?: Layout,
): Work<Factored & { layout?: Layout }> {
  const { dropTolerance, pivotTolerance = 0.01, maxFill, diagonalShift: shift } = options;
  const { matching = dropTolerance !== undefined } = options;
  const layout = yield* layoutOf(A, { ordering: orderingOf(options), matching }, earlier);
  const B = yield* arrange(A, layout);
  const maxEntries = maxFill && maxFill * Math.max(1, A.columnIndices.length);
  const outcome =
    dropTolerance === undefined
      ? yield* factorOnPattern(B, { positive: false, modified: false, shift }, keeper)
      : yield* luByThreshold(B, {
          dropTolerance,
          pivotTolerance,
          maxEntries,
          shift,
          mirrors: mirrorsOf(A, layout),
        });
  return { ...unlessOverflowed(restore(outcome, layout), "ilu"), layout };
}

/** A complete LU factorization by rows, whose triangles block sweeps take apart. */
export function completeTriangles(A: CsrData): Work<Factored> {
  return factor(A, { dropTolerance: 0, pivotTolerance: 0.1, diagonalShift: 0 });
}

function* setUpComplete(
  input: LinearOperator,
  earlier?: Complete,
): Work<PreconditionerSetup<FactorizationInfo>> {
  const F = yield* factorCompletely(lu, input, earlier);
  return {
    ...completeSetup(entriesOf(input, "ilu"), F),
    refresh: (next) => setUpComplete(next, F),
  };
}

function* setUp(
  input: LinearOperator,
  options: IluOptions,
  home?: Arena,
  earlier?: Layout,
): Work<PreconditionerSetup<FactorizationInfo>> {
  checkKind("ilu", options, ["pivotTolerance", "maxFill"]);
  const choosesPivots = options.pivotTolerance === undefined && options.matching !== false;
  if (asksForComplete(options) && choosesPivots && options.diagonalShift === 0)
    return yield* setUpComplete(input);
  const A = entriesOf(input, "ilu");
  const keeper = new Keeper(home);
  const factored = yield* factor(A, options, keeper, earlier);
  return {
    ...setupOf(A, factored, options.diagonalShift),
    refresh: (next) => setUp(next, options, home, factored.layout),
    release: () => keeper.release(),
  };
}

/**
 * An incomplete LU factorization. By default it has no fill, and equals A on the pattern of A. With
 * `dropTolerance` it scales, matches, pivots and keeps the large fill, up to a complete factorization.
 * A pivot that vanishes is replaced, and counted in `info`.
 *
 * @example
 * gmres(A, b, { preconditioner: ilu(A) });
 * gmres(A, b, { preconditioner: ilu(A, { dropTolerance: 1e-4, ordering: "amd" }) });
 */
export const ilu = /* @__PURE__ */ definePreconditioner<IluOptions, FactorizationInfo>({
  name: "ilu",
  summary: "Incomplete LU factorization, with no fill or by threshold with pivoting",
  advice:
    "The first choice for a nonsymmetric or indefinite matrix. If it fails without fill, give a " +
    "dropTolerance and lower it.",
  reference: "Meijerink and van der Vorst (1977); Saad (1994)",
  requires: { entries: true },
  supports: { complex: true },
  storage: "the entries of A without fill; at most maxFill times as many with it",
  options: {
    ...factorizationOptions,
    pivotTolerance: {
      type: "number",
      min: 0,
      max: 1,
      summary:
        "With dropTolerance: exchange columns if the diagonal is below this share of the largest " +
        "candidate; 0.01 unless given",
    },
    matching: {
      type: "boolean",
      summary: "First scale A and move large entries to its diagonal; on with dropTolerance",
    },
    diagonalShift: { type: "number", min: 0, default: 0, summary: "Factor A + α·diag(A)" },
  },
  setUp,
});
