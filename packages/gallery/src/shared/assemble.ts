import { KrylovError } from "@krylov/core";
import { shown } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";

export function checkOrder(n: number, argument: string = "n"): void {
  if (Number.isInteger(n) && n >= 1 && n < 2 ** 31) return;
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
  const columns: number[] = [];
  const values: number[] = [];
  const put = (column: number, value: number): void => {
    if (value === 0) return;
    columns.push(column);
    values.push(value);
  };
  for (let i = 0; i < n; i++) {
    row(i, put);
    rowPointers[i + 1] = values.length;
  }
  return CsrMatrix.adopt({
    rows: n,
    cols: n,
    field: "real",
    rowPointers,
    columnIndices: new Int32Array(columns),
    values: new Float64Array(values),
  });
}
