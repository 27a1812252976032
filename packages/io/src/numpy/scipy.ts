import type { CsrData, FileSource } from "@krylov/core";
import { assemble } from "../assemble.js";
import { fromCompressed } from "../binary.js";
import { byColumns } from "../layout.js";
import { quote } from "../source.js";
import { Triplets } from "../triplets.js";
import type { NumpyArray } from "./array.js";

/** The arrays that `scipy.sparse.save_npz` stores. */
export interface Arrays {
  has(name: string): boolean;
  get(name: string): NumpyArray;
}

/** Puts element k of `data` at a place. */
type Put = (row: number, column: number, k: number) => void;

/** Visits the entries of compressed rows as (row, column, position). */
function walkCompressed(
  source: FileSource,
  arrays: Arrays,
  lines: number,
  count: number,
  put: Put,
): void {
  const [pointers, indices] = [arrays.get("indptr"), arrays.get("indices")];
  if (pointers.size !== lines + 1 || indices.size !== count || pointers.at(0) !== 0) {
    throw source.error(
      `expected ${lines + 1} pointers from 0 and ${count} indices, found ${pointers.size} and ${indices.size}.`,
    );
  }
  for (let line = 0, k = 0; line < lines; line++) {
    const end = pointers.at(line + 1);
    if (end < k || end > count) {
      throw source.error(`expected indptr[${line + 1}] to be from ${k} to ${count}, found ${end}.`);
    }
    for (; k < end; k++) put(line, indices.at(k), k);
  }
}

function walkCoordinates(source: FileSource, arrays: Arrays, count: number, put: Put): void {
  // Arrays of one dimension have "coords" in place of "row" and "col".
  const [i, j] = arrays.has("row")
    ? [arrays.get("row"), arrays.get("col")]
    : [arrays.get("coords")];
  const both = !j && i.size === 2 * count;
  if (!both && (i.size !== count || (j && j.size !== count))) {
    throw source.error(`expected ${count} row and column indices, one for each value.`);
  }
  for (let k = 0; k < count; k++) put(i.at(k), both ? i.at(count + k) : (j?.at(k) ?? 0), k);
}

/** The matrix of a SciPy archive, in any layout that SciPy saves. */
export function sparseEntries(source: FileSource, layout: string, arrays: Arrays): CsrData {
  const [shape, data] = [arrays.get("shape"), arrays.get("data")];
  const sizes = shape.size <= 2 ? Array.from({ length: shape.size }, (_, k) => shape.at(k)) : [];
  if (sizes.length === 0 || !sizes.every((size) => Number.isInteger(size) && size >= 0)) {
    throw source.error("expected a shape of one or two whole numbers.");
  }
  const [rows, cols = 1] = sizes;
  source.checkSize(rows, cols, data.size);

  if (sizes.length === 2 && (layout === "csr" || layout === "csc")) {
    const [pointers, indices] = ["indptr", "indices"].map((name) => arrays.get(name).numbers);
    const lines = { field: data.field, pointers, indices, values: data.numbers };
    return layout === "csr"
      ? fromCompressed(source, rows, cols, lines)
      : byColumns(fromCompressed(source, cols, rows, lines));
  }

  const triplets = new Triplets(data.field);
  const put: Put = (row, column, k) => {
    if (!(
      row >= 0 &&
      row < rows &&
      column >= 0 &&
      column < cols &&
      Number.isInteger(row) &&
      Number.isInteger(column)
    )) {
      const message = `expected entry ${k} inside the ${rows}×${cols} matrix, found it at (${row}, ${column}).`;
      throw source.error(message, undefined, "index-out-of-range");
    }
    triplets.add(row, column, data.at(k), data.at(k, 1));
  };
  /** The position in `data` of an element, given in row order. */
  const position = (...place: number[]): number =>
    data.byColumns
      ? place.reduceRight((k, index, axis) => k * data.shape[axis] + index, 0)
      : place.reduce((k, index, axis) => k * data.shape[axis] + index, 0);

  if (layout === "coo") walkCoordinates(source, arrays, data.size, put);
  else if (layout === "csr" || layout === "csc") {
    walkCompressed(source, arrays, cols, data.size, (column, row, k) => put(row, column, k));
  } else if (layout === "bsr" && data.shape.length === 3 && data.shape[1] * data.shape[2] > 0) {
    const [count, height, width] = data.shape;
    walkCompressed(source, arrays, rows / height, count, (i, j, block) => {
      for (let r = 0; r < height; r++) {
        for (let c = 0; c < width; c++) put(i * height + r, j * width + c, position(block, r, c));
      }
    });
  } else if (
    layout === "dia" &&
    data.shape.length === 2 &&
    arrays.get("offsets").size === data.shape[0]
  ) {
    const offsets = arrays.get("offsets");
    for (let d = 0; d < offsets.size; d++) {
      const offset = offsets.at(d);
      for (let j = Math.max(0, offset); j < Math.min(cols, data.shape[1], rows + offset); j++) {
        const k = position(d, j);
        if (data.at(k) !== 0 || data.at(k, 1) !== 0) put(j - offset, j, k);
      }
    }
  } else
    throw source.error(
      `expected the arrays of a csr, csc, coo, bsr or dia matrix, found ${quote(layout)}.`,
    );
  return assemble(source, triplets, { rows, cols });
}
