import * as io from "@krylov/io";
import type { FileData, FileStream, MatrixFile, ReadOptions, WriteOptions } from "@krylov/io";
import type { MatrixLike } from "@krylov/core";
import type { CsrMatrix } from "@krylov/sparse";
import { withRegistry } from "./with-registry.js";

/**
 * The matrix in a file's text or bytes. The format, which may be a plugin's, and any packing are
 * told from the content.
 *
 * @example
 * const A = parseMatrix("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 4\n2 2 3");
 */
export function parseMatrix(data: FileData, options?: ReadOptions): CsrMatrix {
  return io.parseMatrix(data, withRegistry(options));
}

/** The vector in a file's text or bytes: its one column or row, or else its right-hand side. */
export function parseVector(data: FileData, options?: ReadOptions): Float64Array {
  return io.parseVector(data, withRegistry(options));
}

/** Like {@link parseMatrix}, with the right-hand sides and the title as well. */
export function parseMatrixFile(data: FileData, options?: ReadOptions): MatrixFile {
  return io.parseMatrixFile(data, withRegistry(options));
}

/** {@link parseMatrix} for a `File`, `Blob` or stream, which is read piece by piece. */
export function parseMatrixAsync(input: FileStream, options?: ReadOptions): Promise<CsrMatrix> {
  return io.parseMatrixAsync(input, withRegistry(options));
}

/** {@link parseVector} for a `File`, `Blob` or stream. */
export function parseVectorAsync(input: FileStream, options?: ReadOptions): Promise<Float64Array> {
  return io.parseVectorAsync(input, withRegistry(options));
}

/** {@link parseMatrixFile} for a `File`, `Blob` or stream. */
export function parseMatrixFileAsync(
  input: FileStream,
  options?: ReadOptions,
): Promise<MatrixFile> {
  return io.parseMatrixFileAsync(input, withRegistry(options));
}

/** The bytes of a file that holds A. Reading them gives the same bits. */
export function serializeMatrix(A: MatrixLike, options?: WriteOptions): Uint8Array<ArrayBuffer> {
  return io.serializeMatrix(A, withRegistry(options));
}

/** The bytes of a file that holds a vector. A complex one needs `field: "complex"`. */
export function serializeVector(
  x: ArrayLike<number>,
  options?: WriteOptions,
): Uint8Array<ArrayBuffer> {
  return io.serializeVector(x, withRegistry(options));
}
