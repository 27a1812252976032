import { resolveOptions } from "@krylov/core";
import type { FileContents, FileEntry, FileParser, FileSource } from "@krylov/core";
import { ByteBuffer, hasMagic } from "./bytes.js";
import { createSource } from "./source.js";
import type { FileLimits } from "./source.js";
import { findUtf16, transcode } from "./text/encoding.js";
import { readCollection } from "./unpack/collection.js";
import { gunzip, isGzip } from "./unpack/gzip.js";
import { isTar } from "./unpack/tar.js";

/** A file's contents, and the name of the format that they were in. */
export interface Parsed extends FileContents {
  readonly format: string;
}

/** How to read one input. */
export interface Request {
  /** In the order of registration. */
  readonly formats: readonly FileEntry[];
  /** The format that the caller insists on. */
  readonly format?: FileEntry;
  readonly vector: boolean;
  /** The bytes of the input, if that is known. */
  readonly size?: number;
  readonly limits: FileLimits;
  /** Everything that the caller gave; each format takes its own. */
  readonly options: Readonly<Record<string, unknown>>;
}

const START_BYTES = 1 << 16;
const MOST_LAYERS = 4;

const FOREIGN = [
  ["MATLAB ", "a MATLAB .mat file. Export it as Matrix Market, or as triplets from find(A)"],
  ["\x89HDF", "an HDF5 file. Export it as Matrix Market or .npz"],
  ["BZh", "packed with bzip2. Unpack it first"],
  ["\xfd7zXZ", "packed with xz. Unpack it first"],
  ["\x28\xb5\x2f\xfd", "packed with zstd. Unpack it first"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save it as CSV"],
  ["<!DOCTYPE", "a web page. The download may have failed"],
  ["version https://git-lfs", "a Git LFS pointer. Fetch the file that it stands for"],
];

/** The entries of `given` that `specs` describes. */
export function pick(
  given: Readonly<Record<string, unknown>>,
  specs: object,
): Record<string, unknown> {
  return Object.fromEntries(Object.keys(specs).map((key) => [key, given[key]]));
}

/** The parser for a file that starts with `bytes`. It may be one more layer to unwrap. */
function choose(
  source: FileSource,
  request: Request,
  layer: number,
  bytes: Uint8Array,
): FileParser<Parsed> {
  const inner = (name: string = source.name): FileParser<Parsed> =>
    openFile(name, request, layer + 1);
  if (layer > MOST_LAYERS) throw source.error("the file is packed in too many layers.");
  if (isGzip(bytes)) return gunzip(source, inner());
  if (isTar(bytes)) {
    const extensions = request.formats.flatMap((format) => format.extensions);
    return readCollection(source, extensions, (path) => inner(`${source.name}:${path}`));
  }

  const start = { bytes, text: new TextDecoder().decode(bytes.subarray(0, START_BYTES)) };
  const foreign = FOREIGN.find(([magic]) => hasMagic(bytes, magic));
  const candidates = request.format ? [request.format] : request.formats;
  // Plain text is the first format, and would take a web page.
  const detected = candidates.findLast((format, k) => (k > 0 || !foreign) && format.detect(start));
  const encoding = detected ? undefined : findUtf16(bytes);
  if (encoding) return transcode(encoding, inner());
  const format = detected ?? request.format;
  if (!format) {
    if (foreign) throw source.error(`this is ${foreign[1]}.`, undefined, "unsupported");
    const known = request.formats.map(({ name }) => name).join(", ");
    throw source.error(
      bytes.length === 0 ? "the file is empty." : `expected one of the formats ${known}.`,
    );
  }
  const options = resolveOptions(
    format.name,
    format.options,
    pick(request.options, format.options),
  );
  const parser = format.read(source, options);
  return {
    push: (piece) => parser.push(piece),
    end: () => ({ ...parser.end(), format: format.name }),
  };
}

/** A parser for any file: it waits for the start, and tells the packing, encoding and format from it. */
export function openFile(name: string, request: Request, layer: number = 0): FileParser<Parsed> {
  const size = layer === 0 ? request.size : undefined;
  const source = { ...createSource(name, request.vector, request.limits), size };
  const start = new ByteBuffer();
  let parser: FileParser<Parsed> | undefined;
  let total = 0;

  const begin = (): FileParser<Parsed> => {
    let bytes = start.take();
    while (hasMagic(bytes, "\xef\xbb\xbf")) bytes = bytes.subarray(3);
    parser = choose(source, request, layer, bytes);
    parser.push(bytes);
    return parser;
  };
  return {
    push(bytes) {
      source.checkBytes((total += bytes.length));
      if (parser) return parser.push(bytes);
      start.add(bytes);
      if (start.length >= START_BYTES) begin();
    },
    end: () => (parser ?? begin()).end(),
  };
}
