import { defineFile } from "@krylov/core";
import type { FileContents, FileEntry, FileSource } from "@krylov/core";
import { hasMagic, inOnePiece } from "../bytes.js";
import { byColumns } from "../layout.js";

import { encodeText } from "../text/encoding.js";
import { unzip, zip } from "../unpack/zip.js";
import { arrayHeader, bytesOf, parseArray, parseString, typeOfField } from "./array.js";
import type { NumpyArray } from "./array.js";
import { denseEntries } from "./npy.js";
import { sparseEntries } from "./scipy.js";

interface NpzWriteOptions {
  sparseFormat: "csr" | "csc" | "coo";
}

function parse(source: FileSource, bytes: Uint8Array): FileContents {
  const members = unzip(source, bytes, (name) => name.endsWith(".npy"));
  const names = Array.from(members.keys(), (name) => name.slice(0, -4));
  const has = (name: string): boolean => names.includes(name);
  const member = (name: string): Uint8Array => {
    const found = members.get(`${name}.npy`);
    if (found) return found;
    throw source.error(
      `expected an array "${name}" in the archive, which has ${names.join(", ")}.`,
    );
  };
  const get = (name: string): NumpyArray => parseArray(source, member(name), `"${name}"`);

  if (names.length === 0) {
    throw source.error(
      "expected NumPy arrays in this zip archive. Unpack it, or save a spreadsheet as CSV.",
    );
  }
  if (has("format") || has("indptr")) {
    const layout = has("format") ? parseString(source, member("format"), '"format"') : "";
    return { A: sparseEntries(source, layout, { has, get }) };
  }
  // numpy.savez: a lone array, or A with b.
  const A = denseEntries(source, get(names.length === 1 ? names[0] : "A"));
  return { A, B: has("A") && has("b") ? denseEntries(source, get("b")) : undefined };
}

function write({ A }: FileContents, { sparseFormat }: NpzWriteOptions): Iterable<Uint8Array> {
  const { rowPointers, columnIndices, values } = sparseFormat === "csc" ? byColumns(A) : A;
  const integers = (array: Int32Array): Uint8Array[] => [
    arrayHeader("<i4", [array.length]),
    bytesOf(array),
  ];
  const rowIndices = (): Int32Array => {
    const rows = new Int32Array(columnIndices.length);
    for (let row = 0; row < A.rows; row++) rows.fill(row, rowPointers[row], rowPointers[row + 1]);
    return rows;
  };
  const pattern: Record<string, Uint8Array[]> =
    sparseFormat === "coo"
      ? { "row.npy": integers(rowIndices()), "col.npy": integers(columnIndices) }
      : { "indices.npy": integers(columnIndices), "indptr.npy": integers(rowPointers) };
  return zip({
    ...pattern,
    "format.npy": [arrayHeader("|S3", []), encodeText(sparseFormat)],
    "shape.npy": integers(Int32Array.of(A.rows, A.cols)),
    "data.npy": [arrayHeader(typeOfField(A.field), [columnIndices.length]), bytesOf(values)],
  });
}

export const npz: FileEntry = /* @__PURE__ */ defineFile<object, NpzWriteOptions>({
  name: "npz",
  summary: "A SciPy sparse matrix, as scipy.sparse.save_npz writes it",
  advice: "For sparse matrices that go to or come from Python.",
  supports: { complex: true },
  extensions: [".npz"],
  detect: ({ bytes }) => hasMagic(bytes, "PK\x03\x04"),
  read: (source) => inOnePiece((bytes) => parse(source, bytes)),
  writeOptions: {
    sparseFormat: {
      type: "choice",
      summary: "The SciPy class to store",
      choices: ["csr", "csc", "coo"],
      default: "csr",
    },
  },
  write,
});
