import { defineFile } from "@krylov/core";
import type { CsrData, FileContents, FileEntry, FileSource } from "@krylov/core";
import { hasMagic, inOnePiece } from "../bytes.js";
import { fromFull } from "../dense-rows.js";
import { checkDenseSize, denseRow } from "../layout.js";
import { arrayHeader, bytesOf, NPY_MAGIC, parseArray, parseHeader, typeOfField } from "./array.js";
import type { NumpyArray } from "./array.js";

/** The rows and columns of a dense array, within the limits. One of a single dimension is a column. */
export function denseSize(source: FileSource, shape: readonly number[]): [number, number] {
  const [rows = 1, cols = 1, ...more] = shape;
  if (more.length > 0)
    throw source.error(`expected an array of one or two dimensions, found ${shape.join("×")}.`);
  source.checkSize(rows, cols, rows * cols);
  return [rows, cols];
}

/** The nonzeros of a dense array. */
export function denseEntries(source: FileSource, array: NumpyArray): CsrData {
  const [rows, cols] = denseSize(source, array.shape);
  return fromFull(rows, cols, array.field, array.numbers, array.byColumns);
}

function* write({ A, vector }: FileContents): Generator<Uint8Array> {
  checkDenseSize(A);
  yield arrayHeader(typeOfField(A.field), vector ? [A.rows] : [A.rows, A.cols]);
  if (A.columnIndices.length === A.rows * A.cols) yield bytesOf(A.values);
  else for (let row = 0; row < A.rows; row++) yield bytesOf(denseRow(A, row));
}

export const npy: FileEntry = /* @__PURE__ */ defineFile({
  name: "npy",
  summary: "A dense NumPy array, as numpy.save writes it",
  advice: "For vectors and dense matrices that go to or come from Python.",
  supports: { complex: true },
  extensions: [".npy"],
  detect: ({ bytes }) => hasMagic(bytes, NPY_MAGIC),
  read: (source) =>
    inOnePiece(
      (bytes) => ({ A: denseEntries(source, parseArray(source, bytes, "the array")) }),
      (start) => denseSize(source, parseHeader(source, start, "the array").shape),
    ),
  write,
});
