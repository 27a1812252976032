import type { CsrData } from "@krylov/core";
import { runToEnd, widthOf } from "@krylov/core/internal";
import type { Arrangement, TriangularFactors } from "@krylov/kernels/triangular";
import {
  balance,
  DIAGONAL_BIAS,
  bandOrder,
  fillOrder,
  graphOf,
  matchRows,
} from "@krylov/sparse/internal";
import type { Outcome } from "./on-pattern.js";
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
export function layoutOf(A: CsrData, how: Preparation, earlier?: Layout): Layout | undefined {
  const { ordering, matching, equilibrate } = how;
  if (ordering === "natural" && !matching && !equilibrate) return undefined;
  const matched = matching ? matchRows(A, DIAGONAL_BIAS) : undefined;
  const scaling = matched ?? (equilibrate ? balance(A) : undefined);
  const rowFor = (j: number): number => (matched ? matched.rowOrder[j] : j);

  let order: Int32Array;
  if (earlier?.columns.order.every((j, k) => earlier.rows.order[k] === rowFor(j))) {
    order = earlier.columns.order;
  } else if (ordering === "natural") order = new Int32Array(A.rows).map((_, k) => k);
  else {
    const rowOrder = matched?.rowOrder;
    order =
      ordering === "rcm"
        ? bandOrder(graphOf(A, rowOrder))
        : runToEnd(fillOrder(A, { rowOrder })).order;
  }
  const side = (lines: Int32Array, scale?: Float64Array): Arrangement => ({
    order: lines,
    scale: new Float64Array(A.rows).map((_, k) => (scale ? scale[lines[k]] : 1)),
  });
  return {
    rows: side(order.map(rowFor), scaling?.rowScale),
    columns: side(order, scaling?.columnScale),
  };
}

/** A with its rows and columns in their new order and scale. */
export function arrange(A: CsrData, layout: Layout | undefined): CsrData {
  if (!layout) return A;
  const { rows, columns } = layout;
  const { rows: n, field } = A;
  const width = widthOf(field);
  const placeOf = new Int32Array(n);
  for (let k = 0; k < n; k++) placeOf[columns.order[k]] = k;
  const rowPointers = new Int32Array(n + 1);
  const columnIndices = new Int32Array(A.columnIndices.length);
  const values = new Float64Array(A.values.length);
  for (let i = 0, to = 0; i < n; i++) {
    for (let k = A.rowPointers[rows.order[i]]; k < A.rowPointers[rows.order[i] + 1]; k++, to++) {
      const j = (columnIndices[to] = placeOf[A.columnIndices[k]]);
      for (let c = 0; c < width; c++) {
        values[width * to + c] = rows.scale[i] * A.values[width * k + c] * columns.scale[j];
      }
    }
    rowPointers[i + 1] = to;
  }
  return sortRows({ rows: n, cols: n, field, rowPointers, columnIndices, values });
}

/** Turns the outcome for an arranged matrix into that for the original. */
export function restore(outcome: Outcome, layout: Layout | undefined): Outcome {
  if (!layout) return outcome;
  if ("failedRow" in outcome) return { failedRow: layout.rows.order[outcome.failedRow] };
  const then = (first: Arrangement, pivoting?: Arrangement): Arrangement => {
    if (!pivoting) return first;
    return {
      order: pivoting.order.map((k) => first.order[k]),
      scale: first.scale.map((_, step) => first.scale[pivoting.order[step]]),
    };
  };
  const { factors } = outcome;
  const rows = then(layout.rows, factors.arranged?.rows);
  const columns = then(layout.columns, factors.arranged?.columns);
  return { ...outcome, factors: { ...factors, arranged: { rows, columns } } };
}
