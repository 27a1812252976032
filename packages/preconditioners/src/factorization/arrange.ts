import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";
import type { Arrangement, TriangularFactors } from "@krylov/kernels/triangular";
import { balancing, DIAGONAL_BIAS, bandOrder, fillOrder, matchRows } from "@krylov/sparse/internal";
import type { Outcome } from "./on-pattern.js";
import { inOrder, inverseOrder, naturalOrder } from "./orders.js";
import { sortRows } from "./sparse-rows.js";

/** The order of elimination: as given, reverse Cuthill-McKee, or approximate minimum degree. */
export type Ordering = "natural" | "rcm" | "amd";

/** What is done to a matrix before it is factored. */
export interface Preparation {
  readonly ordering: Ordering;
  /** Scale, and move large entries to the diagonal. */
  readonly matching?: boolean;
  readonly equilibrate?: boolean;
}

/** The order and scale of the rows and of the columns. */
export type Layout = NonNullable<TriangularFactors["arranged"]>;

/** The layout for A, unless it stays as it is. An `earlier` one for the pattern saves the ordering. */
export function* layoutOf(
  A: CsrData,
  how: Preparation,
  earlier?: Layout,
): Work<Layout | undefined> {
  const { ordering, matching, equilibrate } = how;
  if (ordering === "natural" && !matching && !equilibrate) return undefined;
  const matched = matching ? yield* matchRows(A, DIAGONAL_BIAS) : undefined;
  const scaling = matched ?? (equilibrate ? yield* balancing(A) : undefined);
  const rowFor = (j: number): number => (matched ? matched.rowOrder[j] : j);

  let order: Int32Array;
  if (earlier?.columns.order.every((j, k) => earlier.rows.order[k] === rowFor(j))) {
    order = earlier.columns.order;
  } else if (ordering === "natural") order = naturalOrder(A.rows);
  else if (ordering === "rcm") order = yield* bandOrder(A, matched?.rowOrder);
  else ({ order } = yield* fillOrder(A, { rowOrder: matched?.rowOrder }));

  const [rows, columns] = [new Int32Array(A.rows), order].map((lines) => ({
    order: lines,
    scale: new Float64Array(A.rows).fill(1),
  }));
  yield* inParts("ordering", A.rows, 4 * A.rows, (from, to) => {
    for (let k = from; k < to; k++) {
      rows.order[k] = rowFor(order[k]);
      if (!scaling) continue;
      rows.scale[k] = scaling.rowScale[rows.order[k]];
      columns.scale[k] = scaling.columnScale[order[k]];
    }
  });
  return { rows, columns };
}

/** A with its rows and columns in their new order and scale. */
export function* arrange(A: CsrData, layout: Layout | undefined): Work<CsrData> {
  if (!layout) return A;
  const { rows, columns } = layout;
  const { rows: n, field } = A;
  const width = widthOf(field);
  const placeOf = inverseOrder(columns.order);
  const rowPointers = new Int32Array(n + 1);
  const columnIndices = new Int32Array(A.columnIndices.length);
  const values = new Float64Array(A.values.length);
  yield* inParts("ordering", n, 4 * values.length, (first, last) => {
    for (let i = first, to = rowPointers[first]; i < last; i++) {
      for (let k = A.rowPointers[rows.order[i]]; k < A.rowPointers[rows.order[i] + 1]; k++, to++) {
        const j = (columnIndices[to] = placeOf[A.columnIndices[k]]);
        for (let c = 0; c < width; c++) {
          values[width * to + c] = rows.scale[i] * A.values[width * k + c] * columns.scale[j];
        }
      }
      rowPointers[i + 1] = to;
    }
  });
  return yield* sortRows({ rows: n, cols: n, field, rowPointers, columnIndices, values });
}

/** Turns the outcome for an arranged matrix into that for the original. */
export function restore(outcome: Outcome, layout: Layout | undefined): Outcome {
  if (!layout) return outcome;
  if ("failedRow" in outcome) return { failedRow: layout.rows.order[outcome.failedRow] };
  const then = (first: Arrangement, pivoting?: Arrangement): Arrangement => {
    if (!pivoting) return first;
    return {
      order: inOrder(first.order, pivoting.order),
      scale: inOrder(first.scale, pivoting.order),
    };
  };
  const { factors } = outcome;
  const rows = then(layout.rows, factors.arranged?.rows);
  const columns = then(layout.columns, factors.arranged?.columns);
  return { ...outcome, factors: { ...factors, arranged: { rows, columns } } };
}
