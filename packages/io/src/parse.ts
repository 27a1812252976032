import { KrylovError } from "@krylov/core";
import type { CsrMatrix } from "@krylov/sparse";
import { slices } from "./bytes.js";
import { openFile } from "./pipeline.js";
import type { Parsed } from "./pipeline.js";
import { createRequest } from "./request.js";
import type { ReadOptions } from "./request.js";
import { toMatrixFile, vectorOf } from "./results.js";
import type { MatrixFile } from "./results.js";
import { encodeText } from "./text/encoding.js";

/** The whole content of a file. */
export type FileData = string | ArrayBuffer | ArrayBufferView;

/** Parsers take this much at a time, which the cache holds. */
export const PIECE_BYTES = 1 << 20;

export const DEFAULT_NAME = "input";

export function toBytes(data: FileData, owner: string): Uint8Array {
  if (typeof data === "string") return encodeText(data);
  if (ArrayBuffer.isView(data))
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // A test runner or a frame has an ArrayBuffer class of its own, so instanceof would miss it.
  if (Object.prototype.toString.call(data) === "[object ArrayBuffer]") return new Uint8Array(data);
  const message = `${owner} takes text or bytes. A File, Blob or stream goes to parseMatrixAsync, and a path to readMatrix.`;
  throw new KrylovError("invalid-argument", message, { argument: "data" });
}

/** Turns a failed allocation into the error that callers expect. */
export function memoryError(error: unknown, name: string): unknown {
  if (!(error instanceof RangeError && /allocat|array length|memory/i.test(error.message)))
    return error;
  return new KrylovError(
    "out-of-memory",
    `${name}: the matrix does not fit in memory.`,
    { file: name },
    { cause: error },
  );
}

function parse(
  owner: string,
  data: FileData,
  options: ReadOptions | undefined,
  vector: boolean,
): Parsed {
  const request = createRequest(owner, options, vector);
  const name = options?.name ?? DEFAULT_NAME;
  const bytes = toBytes(data, owner);
  const parser = openFile(name, { ...request, size: bytes.length });
  try {
    for (const piece of slices(bytes, PIECE_BYTES)) parser.push(piece);
    return parser.end();
  } catch (error) {
    throw memoryError(error, name);
  }
}

/**
 * The matrix in a file's text or bytes. The format and any packing are told from the content.
 *
 * @example
 * const A = parseMatrix("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 4\n2 2 3");
 */
export function parseMatrix(data: FileData, options?: ReadOptions): CsrMatrix {
  return toMatrixFile(parse("parseMatrix", data, options, false)).A;
}

/** The vector in a file's text or bytes: its one column or row, or else its right-hand side. */
export function parseVector(data: FileData, options?: ReadOptions): Float64Array {
  return vectorOf(parse("parseVector", data, options, true), options?.name ?? DEFAULT_NAME).values;
}

/** Like {@link parseMatrix}, with the right-hand sides and the title as well. */
export function parseMatrixFile(data: FileData, options?: ReadOptions): MatrixFile {
  return toMatrixFile(parse("parseMatrixFile", data, options, false));
}
