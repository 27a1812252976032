import { csrOperator } from "../operator/csr.js";
import { asOperator, csrFromRows } from "../operator/input.js";
import type { CsrData, LinearOperator, OperatorLike } from "../operator/types.js";

/** With at least this share of nonzeros, dense kernels are the faster. */
export const DENSE_SHARE = 0.2;

/** The rows that are copied together, so that each column gets whole cache lines. */
const BAND = 16;

/** A caller's array of rows that is mostly nonzero. It is checked as it is read, within the same call. */
export class RowArray implements LinearOperator {
  readonly rows: number;
  readonly cols: number;
  readonly field = "real";
  private readonly array: readonly ArrayLike<number>[];
  private readonly name: string;
  private entries?: CsrData;

  constructor(array: readonly ArrayLike<number>[], name: string) {
    this.array = array;
    this.name = name;
    this.rows = array.length;
    this.cols = array[0].length;
  }

  /** Writes the entries column after column, or else row after row. */
  read(out: Float64Array, byColumns: boolean): void {
    const { rows, cols, array } = this;
    const band = new Float64Array(byColumns ? BAND * cols : 0);
    for (let first = 0; first < rows; first += BAND) {
      const count = Math.min(BAND, rows - first);
      const target = byColumns ? band : out.subarray(first * cols);
      for (let i = 0; i < count; i++) {
        // The conversion to compressed rows names the fault.
        if (!copyRow(array[first + i], cols, target, i * cols)) this.toCsr();
      }
      for (let j = 0; j < cols && byColumns; j++)
        for (let i = 0, to = j * rows + first; i < count; i++) out[to + i] = band[i * cols + j];
    }
  }

  toCsr(): CsrData {
    return (this.entries ??= csrFromRows(this.array, this.name));
  }

  apply(x: Float64Array, y: Float64Array): void {
    csrOperator(this.toCsr()).apply(x, y);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    csrOperator(this.toCsr()).applyAdjoint?.(x, y);
  }
}

/** False unless the row holds `cols` finite numbers. */
function copyRow(row: ArrayLike<number>, cols: number, out: Float64Array, at: number): boolean {
  if (row?.length !== cols) return false;
  for (let j = 0; j < cols; j++) {
    const entry = row[j];
    if (typeof entry !== "number" || entry - entry !== 0) return false;
    out[at + j] = entry;
  }
  return true;
}

/** {@link asOperator} for a call that has dense kernels. Some rows tell whether an array is dense. */
export function asDenseOperator(
  A: OperatorLike,
  name: string = "A",
  size?: number,
): LinearOperator {
  if (!Array.isArray(A)) return asOperator(A, name, size);
  let [seen, nonzeros] = [0, 0];
  for (let i = 0; i < A.length; i += Math.ceil(A.length / 31)) {
    const row = A[i] as ArrayLike<number> | undefined;
    for (let j = 0; j < (row?.length ?? 0); j++, seen++) if (row?.[j] !== 0) nonzeros++;
  }
  const isDense = A[0]?.length > 0 && nonzeros >= DENSE_SHARE * seen;
  return isDense ? new RowArray(A, name) : asOperator(A, name);
}
