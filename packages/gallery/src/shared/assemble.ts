import { KrylovError } from "@krylov/core";
import { shown } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { checkRoom } from "./room.js";

const SAMPLE_ROWS = 16;

export function checkOrder(n: number, argument: string = "n"): void {
  if (Number.isInteger(n) && n >= 1 && n < 2 ** 31) return checkRoom(n);
  throw new KrylovError(
    "invalid-argument",
    `${argument} must be a positive whole number, not ${shown(n)}.`,
    { argument },
  );
}

/** A square matrix from its rows, whose entries must come in order. Zeros are not stored. */
export function assemble(
  n: number,
  row: (i: number, put: (column: number, value: number) => void) => void,
): CsrMatrix {
  const rowPointers = new Int32Array(n + 1);
  // Typed arrays, because an ordinary one that outgrows the heap ends the process.
  let columnIndices = new Int32Array(n);
  let values = new Float64Array(n);
  let [i, count] = [0, 0];
  const put = (column: number, value: number): void => {
    if (value === 0) return;
    if (count === values.length) {
      // After some rows, those so far tell how many entries there will be.
      const expected = i < SAMPLE_ROWS ? 2 * count : Math.ceil((count / i) * n);
      checkRoom(expected);
      const length = Math.max(expected + n, Math.ceil(1.25 * count));
      const old = { columnIndices, values };
      (columnIndices = new Int32Array(length)).set(old.columnIndices);
      (values = new Float64Array(length)).set(old.values);
    }
    columnIndices[count] = column;
    values[count++] = value;
  };
  for (; i < n; i++) {
    row(i, put);
    rowPointers[i + 1] = count;
  }
  return CsrMatrix.adopt({
    rows: n,
    cols: n,
    field: "real",
    rowPointers,
    columnIndices: columnIndices.slice(0, count),
    values: values.slice(0, count),
  });
}
