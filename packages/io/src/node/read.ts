import { open } from "node:fs/promises";
import type { FileHandle } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { CsrMatrix } from "@krylov/sparse";
import { parsePieces, watched } from "../parse-async.js";
import { PIECE_BYTES } from "../parse.js";
import type { Parsed, Request } from "../pipeline.js";
import { createRequest } from "../request.js";
import type { ReadOptions } from "../request.js";
import { toMatrixFile, vectorOf } from "../results.js";
import type { MatrixFile } from "../results.js";
import { createSource } from "../source.js";
import { damagedGzip, isGzip } from "../unpack/gzip.js";
import { accessError, pathOf } from "./access.js";

/** Two buffers take turns, so that the next piece is read while this one is parsed. */
async function* piecesOf(file: FileHandle): AsyncGenerator<Uint8Array> {
  const buffers = [new Uint8Array(PIECE_BYTES), new Uint8Array(PIECE_BYTES)];
  const read = (turn: number): Promise<{ bytesRead: number; buffer: Uint8Array }> => {
    const reading = file.read(buffers[turn % 2], 0, PIECE_BYTES, null);
    // It may fail before it is awaited, or never be awaited.
    reading.catch(() => undefined);
    return reading;
  };
  for (let turn = 1, next = read(0); ; turn++) {
    const { bytesRead, buffer } = await next;
    if (bytesRead === 0) return;
    next = read(turn);
    yield buffer.subarray(0, bytesRead);
  }
}

/** Node's own zlib is several times faster than the portable one, and runs on another thread. */
async function* unpacked(pieces: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const first = await pieces.next();
  if (first.done) return;
  if (!isGzip(first.value)) {
    yield first.value;
    return yield* pieces;
  }
  async function* copies(): AsyncGenerator<Uint8Array> {
    yield first.value.slice();
    for await (const piece of pieces) yield piece.slice();
  }
  yield* pipeline(copies(), createGunzip({ chunkSize: PIECE_BYTES }), () => undefined);
}

export async function readPath(
  path: string,
  request: Request,
  options?: ReadOptions,
): Promise<Parsed> {
  const name = options?.name ?? path;
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const total = (await file.stat()).size || undefined;
    return await parsePieces(unpacked(watched(piecesOf(file), total, options)), name, {
      ...request,
      size: total,
    });
  } catch (error) {
    const isZlib = String(Object(error).code).startsWith("Z_");
    throw isZlib
      ? damagedGzip(createSource(name, false, request.limits))
      : accessError(error, "read", path);
  } finally {
    await file?.close();
  }
}

/**
 * The matrix in a file, which is streamed. The format and any packing are told from the content.
 *
 * @example
 * const A = await readMatrix("stiffness.mtx.gz");
 */
export async function readMatrix(path: string | URL, options?: ReadOptions): Promise<CsrMatrix> {
  const request = createRequest("readMatrix", options, false);
  return toMatrixFile(await readPath(pathOf(path, "readMatrix"), request, options)).A;
}

/** The vector in a file: its one column or row, or else its right-hand side. */
export async function readVector(path: string | URL, options?: ReadOptions): Promise<Float64Array> {
  const file = pathOf(path, "readVector");
  const parsed = await readPath(file, createRequest("readVector", options, true), options);
  return vectorOf(parsed, options?.name ?? file).values;
}

/**
 * Like {@link readMatrix}, with the right-hand sides and the title as well.
 *
 * @example
 * const { A, b } = await readMatrixFile("illc1850.rra");
 */
export async function readMatrixFile(
  path: string | URL,
  options?: ReadOptions,
): Promise<MatrixFile> {
  const request = createRequest("readMatrixFile", options, false);
  return toMatrixFile(await readPath(pathOf(path, "readMatrixFile"), request, options));
}
