import type { CsrData, FileSource } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { matrixMarket } from "../matrix-market/index.js";
import { readMatrixMarket } from "../matrix-market/read.js";
import type { RowSelector } from "../matrix-market/read.js";
import { createRequest } from "../request.js";
import type { ReadOptions } from "../request.js";
import { pathOf } from "./access.js";
import { readPath } from "./read.js";

/** Some rows of a matrix, with all its columns. */
export interface RowBlock {
  readonly A: CsrMatrix;
  readonly firstRow: number;
  /** The rows of the whole matrix. */
  readonly rows: number;
}

function sliceRows(A: CsrData, [first, end]: readonly [number, number]): CsrData {
  const [from, to] = [A.rowPointers[first], A.rowPointers[end]];
  const width = widthOf(A.field);
  return {
    ...A,
    rows: end - first,
    rowPointers: A.rowPointers.slice(first, end + 1).map((pointer) => pointer - from),
    columnIndices: A.columnIndices.slice(from, to),
    values: A.values.slice(width * from, width * to),
  };
}

/**
 * Reads a range of rows, symmetry expanded. A Matrix Market file, gzipped or not, is streamed and
 * only the entries of those rows are kept; any other is read whole and then cut.
 */
export async function readRows(
  path: string | URL,
  select: RowSelector,
  options?: ReadOptions,
): Promise<RowBlock> {
  const file = pathOf(path, "readRows");
  const request = createRequest("readRows", options, false);
  let chosen: Omit<RowBlock, "A"> | undefined;
  const choose: RowSelector = (rows, cols) => {
    const range = select(rows, cols);
    chosen = { rows, firstRow: range[0] };
    return range;
  };
  // Members of an archive have longer names. They are read whole, since any may be the matrix.
  const name = options?.name ?? file;
  const streaming = {
    ...matrixMarket,
    read: (source: FileSource) =>
      readMatrixMarket(source, source.name === name ? choose : undefined),
  };
  const swap = <T>(format: T): T | typeof streaming =>
    format === matrixMarket ? streaming : format;
  const { A } = await readPath(
    file,
    { ...request, formats: request.formats.map(swap), format: swap(request.format) },
    options,
  );
  if (chosen) return { ...chosen, A: CsrMatrix.adopt(A) };
  const range = select(A.rows, A.cols);
  return { A: CsrMatrix.adopt(sliceRows(A, range)), firstRow: range[0], rows: A.rows };
}
