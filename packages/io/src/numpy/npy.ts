import { defineFile } from "@krylov/core";
import type { CsrData, FileContents, FileEntry, FileSource } from "@krylov/core";
import { assemble } from "../assemble.js";
import { hasMagic, inOnePiece } from "../bytes.js";
import { checkDenseSize, denseRow } from "../layout.js";
import { Triplets } from "../triplets.js";
import { arrayHeader, bytesOf, NPY_MAGIC, parseArray, typeOfField } from "./array.js";
import type { NumpyArray } from "./array.js";

/** The nonzeros of a dense array. One of a single dimension is a column. */
export function denseEntries(source: FileSource, array: NumpyArray): CsrData {
  const [rows = 1, cols = 1, ...more] = array.shape;
  if (more.length > 0) {
    throw source.error(
      `expected an array of one or two dimensions, found ${array.shape.join("×")}.`,
    );
  }
  source.checkSize(rows, cols, array.size);
  const triplets = new Triplets(array.field);
  for (let k = 0; k < array.size; k++) {
    const row = array.byColumns ? k % rows : Math.floor(k / cols);
    const column = array.byColumns ? Math.floor(k / rows) : k % cols;
    triplets.addNonzero(row, column, array.at(k), array.at(k, 1));
  }
  return assemble(source, triplets, { rows, cols });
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
    inOnePiece((bytes) => ({ A: denseEntries(source, parseArray(source, bytes, "the array")) })),
  write,
});
