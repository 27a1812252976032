import { entriesOf } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { checkEntries, runToEnd } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";

/** The scaled matrix has the entries `rowScale[i]`·a_ij·`columnScale[j]`. */
export interface Scaling {
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

/** Each pass halves the exponent of the imbalance, so this many cover the range of doubles. */
const MOST_PASSES = 20;

/** Divides each scale by about the root of its line's size, and tells whether any changed. */
function rebalance(scale: Float64Array, largest: Float64Array): boolean {
  let changed = false;
  for (let i = 0; i < scale.length; i++) {
    if (largest[i] === 0 || (largest[i] >= 0.5 && largest[i] < 2)) continue;
    const next = scale[i] * 2 ** -Math.round(Math.log2(largest[i]) / 2);
    if (next === Infinity) continue;
    scale[i] = next;
    changed = true;
  }
  return changed;
}

/** {@link equilibrate} for checked entries, as work that pauses. */
export function* balancing(A: CsrData): Work<Scaling> {
  const { rows, cols, rowPointers, columnIndices, values } = A;
  const isReal = A.field === "real";
  const rowScale = new Float64Array(rows).fill(1);
  const columnScale = new Float64Array(cols).fill(1);
  const inRow = new Float64Array(rows);
  const inColumn = new Float64Array(cols);
  const measure = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        const j = columnIndices[k];
        const modulus = isReal ? Math.abs(values[k]) : Math.hypot(values[2 * k], values[2 * k + 1]);
        const size = rowScale[i] * modulus * columnScale[j];
        if (size > inRow[i]) inRow[i] = size;
        if (size > inColumn[j]) inColumn[j] = size;
      }
    }
  };
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    inRow.fill(0);
    inColumn.fill(0);
    yield* inParts("scaling", rows, (isReal ? 1 : 4) * values.length, measure);
    const changes = [rebalance(rowScale, inRow), rebalance(columnScale, inColumn)];
    if (!changes.includes(true)) break;
  }
  return { rowScale, columnScale };
}

/** {@link equilibrate} for checked entries. */
export function balance(A: CsrData): Scaling {
  return runToEnd(balancing(A));
}

/**
 * Scales that bring the largest modulus of every nonzero row and column between ½ and 2, by Ruiz's
 * iteration. They are powers of two, so scaling is exact, and they keep a symmetric matrix symmetric.
 *
 * @example
 * const { rowScale, columnScale } = equilibrate(A);
 */
export function equilibrate(A: MatrixLike): Scaling {
  const entries = entriesOf(A, "equilibrate");
  checkEntries(entries);
  return balance(entries);
}
