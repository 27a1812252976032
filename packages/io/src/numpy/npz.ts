import { defineFile } from "@krylov/core";
import type { CsrData, FileContents, FileEntry, FileSource, FileStart } from "@krylov/core";
import { hasMagic, inOnePiece } from "../bytes.js";
import { byColumns } from "../layout.js";
import { listNames } from "../source.js";
import { decodeText, encodeText } from "../text/encoding.js";
import { isZip, listZip, zip } from "../unpack/zip.js";
import type { ZipMember } from "../unpack/zip.js";
import { readVariables, variableOptions } from "../variables.js";
import type { Variable, VariableOptions } from "../variables.js";
import {
  arrayHeader,
  bytesOf,
  parseArray,
  parseHeader,
  parseString,
  typeOfField,
} from "./array.js";
import type { NumpyArray } from "./array.js";
import { denseEntries, denseSize } from "./npy.js";
import { sparseEntries } from "./scipy.js";

interface NpzWriteOptions {
  sparseFormat: "csr" | "csc" | "coo";
}

function parse(source: FileSource, bytes: Uint8Array, { variable }: VariableOptions): FileContents {
  const members = listZip(source, bytes).filter(({ name }) => name.endsWith(".npy"));
  const names = members.map(({ name }) => name.slice(0, -4));
  const has = (name: string): boolean => names.includes(name);
  const member = (name: string): ZipMember => {
    if (has(name)) return members[names.indexOf(name)];
    throw source.error(
      `expected an array "${name}" in the archive, which has ${listNames(names) || "none"}.`,
    );
  };
  const shapeOf = (name: string): number[] =>
    parseHeader(source, member(name).start(), `"${name}"`).shape;
  const get = (name: string): NumpyArray => {
    // A sparse matrix is held to the limit before its values are unpacked.
    if (name === "data")
      source.checkSize(
        0,
        0,
        shapeOf(name).reduce((size, length) => size * length, 1),
      );
    return parseArray(source, member(name).whole(), `"${name}"`);
  };

  if (variable === undefined && (has("format") || has("indptr"))) {
    const layout = has("format") ? parseString(source, member("format").whole(), '"format"') : "";
    return { A: sparseEntries(source, layout, { has, get }) };
  }
  // Of several arrays from numpy.savez, those that are not numbers are passed over.
  const isNumeric = (name: string): boolean =>
    names.length === 1 ||
    /descr['"]\s*:\s*['"][<>|=]?[biufc]\d/.test(decodeText(member(name).start().subarray(0, 256)));
  const variables = names.filter(isNumeric).map((name): Variable => {
    const [rows = 1, cols = 1] = shapeOf(name);
    const load = (): CsrData => {
      denseSize(source, shapeOf(name));
      return denseEntries(source, get(name));
    };
    return { name, rows, cols, load };
  });
  return readVariables(source, variables, variable);
}

/** A zip archive of other files is no `.npz`. The first name in it stands at byte 30. */
function startsWithArray({ bytes }: FileStart): boolean {
  return isZip(bytes) && hasMagic(bytes, ".npy", 26 + bytes[26] + 256 * bytes[27]);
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

export const npz: FileEntry = /* @__PURE__ */ defineFile<VariableOptions, NpzWriteOptions>({
  name: "npz",
  summary: "A SciPy sparse matrix, as scipy.sparse.save_npz writes it",
  advice: "For sparse matrices that go to or come from Python.",
  supports: { complex: true },
  extensions: [".npz"],
  detect: startsWithArray,
  options: variableOptions,
  read: (source, options) => inOnePiece((bytes) => parse(source, bytes, options)),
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
