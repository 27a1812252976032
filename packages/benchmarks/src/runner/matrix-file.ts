import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { CsrData } from "@krylov/core";
import { CsrMatrix, transpose } from "@krylov/sparse";

function* pieces(A: CsrData, byColumns: boolean): Generator<string> {
  const { rows, rowPointers, columnIndices, values } = byColumns
    ? transpose(CsrMatrix.adopt(A))
    : A;
  let text = `%%MatrixMarket matrix coordinate real general\n${A.rows} ${A.cols} ${values.length}\n`;
  for (let i = 1; i <= rows; i++) {
    for (let k = rowPointers[i - 1]; k < rowPointers[i]; k++) {
      const j = columnIndices[k] + 1;
      text += byColumns ? `${j} ${i} ${values[k]}\n` : `${i} ${j} ${values[k]}\n`;
    }
    if (text.length < 2 ** 16 && i < rows) continue;
    yield text;
    text = "";
  }
}

/** Writes a real matrix for the job `"read"`. SciPy writes by rows; public collections go by columns. */
export function writeMatrixMarket(
  path: string,
  A: CsrData,
  order: string | undefined,
): Promise<void> {
  return pipeline(pieces(A, order === "by columns"), createWriteStream(path));
}
