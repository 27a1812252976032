import type { MatrixLike } from "@krylov/core";
import type { MatrixFile, ReadOptions, WriteOptions } from "@krylov/io";
import * as io from "@krylov/io/node";
import type { CsrMatrix } from "@krylov/sparse";
import { withRegistry } from "./with-registry.js";

/**
 * The matrix in a file, which is streamed. The format, which may be a plugin's, and any packing are
 * told from the content.
 *
 * @example
 * const A = await readMatrix("stiffness.mtx.gz");
 */
export function readMatrix(path: string | URL, options?: ReadOptions): Promise<CsrMatrix> {
  return io.readMatrix(path, withRegistry(options));
}

/** The vector in a file: its one column or row, or else its right-hand side. */
export function readVector(path: string | URL, options?: ReadOptions): Promise<Float64Array> {
  return io.readVector(path, withRegistry(options));
}

/** Like {@link readMatrix}, with the right-hand sides and the title as well. */
export function readMatrixFile(path: string | URL, options?: ReadOptions): Promise<MatrixFile> {
  return io.readMatrixFile(path, withRegistry(options));
}

/** Writes A in the format that the path ends in. An old file is replaced only by a complete one. */
export function writeMatrix(
  path: string | URL,
  A: MatrixLike,
  options?: WriteOptions,
): Promise<void> {
  return io.writeMatrix(path, A, withRegistry(options));
}

/** Like {@link writeMatrix}, for a vector. A complex one needs `field: "complex"`. */
export function writeVector(
  path: string | URL,
  x: ArrayLike<number>,
  options?: WriteOptions,
): Promise<void> {
  return io.writeVector(path, x, withRegistry(options));
}
