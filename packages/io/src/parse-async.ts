import type { CsrMatrix } from "@krylov/sparse";
import { slices } from "./bytes.js";
import { DEFAULT_NAME, memoryError, PIECE_BYTES, toBytes } from "./parse.js";
import type { FileData } from "./parse.js";
import { openFile } from "./pipeline.js";
import type { Parsed, Request } from "./pipeline.js";
import { createRequest } from "./request.js";
import type { ReadOptions } from "./request.js";
import { toMatrixFile, vectorOf } from "./results.js";
import type { MatrixFile } from "./results.js";

/** A file that arrives in pieces: a `File` or `Blob`, a web or Node stream, or any async iterable. */
export type FileStream =
  FileData | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>;

// Hosts differ in which of these classes they have, so inputs are known by their members.
const isBlob = (input: unknown): input is Blob & { name?: string } =>
  typeof Object(input).size === "number" && typeof Object(input).slice === "function";
const isWebStream = (input: unknown): input is ReadableStream<Uint8Array> =>
  typeof Object(input).getReader === "function";

/** The bytes of a `Blob` that cannot stream, as in jsdom. */
function readBlob(blob: Blob): Promise<ArrayBuffer> {
  if (typeof blob.arrayBuffer === "function") return blob.arrayBuffer();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

async function* piecesOf(input: FileStream, owner: string): AsyncGenerator<Uint8Array> {
  const stream = !isBlob(input)
    ? input
    : typeof input.stream === "function"
      ? input.stream()
      : await readBlob(input);
  if (isWebStream(stream)) {
    // Safari cannot iterate a stream.
    const reader = stream.getReader();
    try {
      for (let step = await reader.read(); !step.done; step = await reader.read())
        yield toBytes(step.value, owner);
    } finally {
      await reader.cancel().catch(() => undefined);
    }
  } else if (Symbol.asyncIterator in Object(stream)) {
    for await (const piece of stream as AsyncIterable<FileData>) yield toBytes(piece, owner);
  } else yield toBytes(stream as FileData, owner);
}

/** Passes pieces on, reports their progress, and stops if the signal says so. */
export async function* watched(
  pieces: AsyncIterable<Uint8Array>,
  total: number | undefined,
  { signal, onProgress }: ReadOptions = {},
): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  signal?.throwIfAborted();
  for await (const piece of pieces) {
    for (const slice of slices(piece, PIECE_BYTES)) {
      yield slice;
      onProgress?.({ bytes: (bytes += slice.length), total });
      signal?.throwIfAborted();
    }
  }
}

export async function parsePieces(
  pieces: AsyncIterable<Uint8Array>,
  name: string,
  request: Request,
): Promise<Parsed> {
  const parser = openFile(name, request);
  try {
    for await (const piece of pieces) parser.push(piece);
    return parser.end();
  } catch (error) {
    throw memoryError(error, name);
  }
}

function nameOf(input: FileStream, options?: ReadOptions): string {
  return options?.name ?? (isBlob(input) ? input.name : undefined) ?? DEFAULT_NAME;
}

function parse(
  owner: string,
  input: FileStream,
  options: ReadOptions | undefined,
  vector: boolean,
): Promise<Parsed> {
  const request = createRequest(owner, options, vector);
  const size = isBlob(input) ? input.size : undefined;
  const pieces = watched(piecesOf(input, owner), size, options);
  return parsePieces(pieces, nameOf(input, options), { ...request, size });
}

/**
 * The matrix in a `File`, `Blob` or stream, read piece by piece.
 *
 * @example
 * const A = await parseMatrixAsync(new Blob(["4,-1\n-1,3"]));
 */
export async function parseMatrixAsync(
  input: FileStream,
  options?: ReadOptions,
): Promise<CsrMatrix> {
  return toMatrixFile(await parse("parseMatrixAsync", input, options, false)).A;
}

/** The vector in a `File`, `Blob` or stream: its one column or row, or else its right-hand side. */
export async function parseVectorAsync(
  input: FileStream,
  options?: ReadOptions,
): Promise<Float64Array> {
  return vectorOf(await parse("parseVectorAsync", input, options, true), nameOf(input, options))
    .values;
}

/** Like {@link parseMatrixAsync}, with the right-hand sides and the title as well. */
export async function parseMatrixFileAsync(
  input: FileStream,
  options?: ReadOptions,
): Promise<MatrixFile> {
  return toMatrixFile(await parse("parseMatrixFileAsync", input, options, false));
}
