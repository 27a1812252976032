import type { CsrData, FileContents } from "@krylov/core";
import { checkDenseSize, denseRow } from "../layout.js";
import type { FileLayout } from "../layout.js";
import { formatNumber } from "../text/numbers.js";
import { describeLayout } from "./options.js";

export interface CsvWriteOptions {
  layout?: FileLayout;
  delimiter: string;
}

function cell({ field }: CsrData, values: Float64Array, k: number): string {
  if (field === "real") return formatNumber(values[k]);
  const im = formatNumber(values[2 * k + 1]);
  return `${formatNumber(values[2 * k])}${im[0] === "-" ? "" : "+"}${im}j`;
}

/** Whether the cells alone might be read as triplets, or as having a header, or give no size. */
function needsComment(A: CsrData): boolean {
  if (A.rows * A.cols === 0) return true;
  const [first, second] = denseRow(A, 0).filter((_, k) => A.field === "real" || k % 2 === 0);
  const areIndices = [first, second].every((value) => Number.isInteger(value) && value >= 0);
  return (A.cols === 3 && areIndices) || (first === 0 && second === 1);
}

/** Only numbers are written, never a title: a spreadsheet would run a cell that starts with "=". */
export function* csvLines(
  { A }: FileContents,
  { layout = "triplets", delimiter }: CsvWriteOptions,
): Generator<string> {
  const { rows, cols, rowPointers, columnIndices, values } = A;
  if (layout === "triplets" || needsComment(A)) yield describeLayout(layout, A);
  if (layout === "dense") {
    checkDenseSize(A);
    for (let row = 0; row < rows && cols > 0; row++) {
      const entries = denseRow(A, row);
      yield Array.from({ length: cols }, (_, k) => cell(A, entries, k)).join(delimiter);
    }
    return;
  }
  for (let row = 0; row < rows; row++) {
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      yield [row + 1, columnIndices[k] + 1, cell(A, values, k)].join(delimiter);
    }
  }
}
