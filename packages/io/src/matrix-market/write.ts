import { KrylovError } from "@krylov/core";
import type { CsrData, FileContents } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { byColumns, checkDenseSize, denseRow, inField, valueCountFor } from "../layout.js";
import type { FileField, FileLayout } from "../layout.js";
import { chooseSymmetry, isStored } from "../symmetry.js";
import type { FileSymmetry } from "../symmetry.js";
import { formatNumber } from "../text/numbers.js";

export interface MatrixMarketWriteOptions {
  layout?: FileLayout;
  field?: FileField;
  symmetry: FileSymmetry | "auto";
}

type Show = (values: Float64Array, k: number) => string;

function* coordinateLines(A: CsrData, symmetry: FileSymmetry, show?: Show): Generator<string> {
  const { rows, cols, rowPointers, columnIndices, values } = A;
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      if (isStored(symmetry, row, columnIndices[k])) count++;
    }
  }
  yield `${rows} ${cols} ${count}`;
  for (let row = 0; row < rows; row++) {
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      if (!isStored(symmetry, row, columnIndices[k])) break;
      yield `${row + 1} ${columnIndices[k] + 1}${show ? ` ${show(values, k)}` : ""}`;
    }
  }
}

function* arrayLines(A: CsrData, symmetry: FileSymmetry, show: Show): Generator<string> {
  checkDenseSize(A);
  yield `${A.rows} ${A.cols}`;
  const columns = byColumns(A);
  for (let column = 0; column < A.cols; column++) {
    const values = denseRow(columns, column);
    for (let row = 0; row < A.rows; row++)
      if (isStored(symmetry, row, column)) yield show(values, row);
  }
}

export function* matrixMarketLines(
  { A: given, title }: FileContents,
  { layout, field = given.field, symmetry: wanted }: MatrixMarketWriteOptions,
): Generator<string> {
  const hasValues = valueCountFor(given, field) > 0;
  const A = field === "complex" ? inField(given, field) : given;
  // A pattern has no signs to flip.
  const found = chooseSymmetry(A, wanted);
  const symmetry = hasValues || found === "general" ? found : "symmetric";
  const isArray = layout === "dense";
  if (isArray && !hasValues) {
    throw new KrylovError("invalid-option", "A pattern cannot be written densely.", {
      option: "layout",
    });
  }
  const real = field === "integer" ? String : formatNumber;
  const show: Show =
    widthOf(A.field) === 1
      ? (values, k) => real(values[k])
      : (values, k) => `${real(values[2 * k])} ${real(values[2 * k + 1])}`;

  yield `%%MatrixMarket matrix ${isArray ? "array" : "coordinate"} ${field} ${symmetry}`;
  if (title) yield `% title: ${title}`;
  yield* isArray
    ? arrayLines(A, symmetry, show)
    : coordinateLines(A, symmetry, hasValues ? show : undefined);
}
