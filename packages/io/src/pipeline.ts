import { resolveOptions } from "@krylov/core";
import type { FileContents, FileEntry, FileParser, FileSource } from "@krylov/core";
import { ByteBuffer, hasMagic, inOnePiece } from "./bytes.js";
import { describeForeign } from "./foreign.js";
import { createSource } from "./source.js";
import type { FileLimits, TableWish } from "./source.js";
import type { Table } from "./table/table.js";
import { decodeStart, findUtf16, transcode } from "./text/encoding.js";
import { Collection } from "./unpack/collection.js";
import { gunzip, isGzip } from "./unpack/gzip.js";
import { isTar, untar } from "./unpack/tar.js";
import { isZip, listZip } from "./unpack/zip.js";

/** A file's contents, with what only the command line needs of a table. */
export interface Contents extends FileContents {
  /** In place of A, which is then empty, if the request asked for it. */
  readonly table?: Table;
  /** The columns have names of their own. */
  readonly isNamed?: boolean;
  /** The rows that follow an empty row of the file. */
  readonly gaps?: readonly number[];
}

/** A file's contents, and the name of the format that they were in. */
export interface Parsed extends Contents {
  readonly format: string;
}

/** How to read one input. */
export interface Request {
  /** In the order of registration. */
  readonly formats: readonly FileEntry[];
  /** The format that the caller insists on. */
  readonly format?: FileEntry;
  readonly vector: boolean;
  readonly table?: TableWish;
  /** The bytes of the input, if that is known. */
  readonly size?: number;
  readonly limits: FileLimits;
  /** Everything that the caller gave; each format takes its own. */
  readonly options: Readonly<Record<string, unknown>>;
}

const START_BYTES = 1 << 16;
const MOST_LAYERS = 4;

/** Options that choose what is read. A format that ignored one would return something else than was asked for. */
const CHOICES = ["columns", "drop", "variable"];

/** The entries of `given` that `specs` describes. */
export function pick(
  given: Readonly<Record<string, unknown>>,
  specs: object,
): Record<string, unknown> {
  return Object.fromEntries(Object.keys(specs).map((key) => [key, given[key]]));
}

/** The parser for a tar or zip archive with a matrix among its files. */
function readArchive(
  source: FileSource,
  request: Request,
  layer: number,
  kind: "tar" | "zip",
): FileParser<Parsed> {
  const { options, formats } = request;
  const wanted = options.variable as string | undefined;
  const collection = new Collection(source, formats, wanted, (path, role) => {
    const variable = role === "any" ? wanted : undefined;
    const own = role === "side" ? { decimal: options.decimal } : { ...options, variable };
    const table = role === "side" ? undefined : request.table;
    return openFile(`${source.name}:${path}`, { ...request, options: own, table }, layer + 1);
  });
  if (kind === "tar") {
    const archive = untar(source, (path) => collection.open(path));
    return {
      push: (bytes) => archive.push(bytes),
      end() {
        archive.end();
        return collection.finish();
      },
    };
  }
  return inOnePiece((bytes) => {
    const members = listZip(source, bytes);
    if (members.some(({ name }) => name === "[Content_Types].xml" || name === "content.xml"))
      throw source.error(
        "this is an Excel workbook or another office document. Save it as CSV.",
        undefined,
        "unsupported",
      );
    for (const member of members) {
      const parser = collection.open(member.name);
      if (!parser) continue;
      for (const piece of member.pieces()) parser.push(piece);
      parser.end();
    }
    return collection.finish();
  });
}

/** The parser for a file that starts with `bytes`. It may be one more layer to unwrap. */
function choose(
  source: FileSource,
  request: Request,
  layer: number,
  bytes: Uint8Array,
): FileParser<Parsed> {
  const inner = (): FileParser<Parsed> => openFile(source.name, request, layer + 1);
  if (layer > MOST_LAYERS) throw source.error("the file is packed in too many layers.");
  if (isGzip(bytes)) return gunzip(source, inner());
  if (isTar(bytes)) return readArchive(source, request, layer, "tar");

  const start = { bytes, text: decodeStart(bytes.subarray(0, START_BYTES)) };
  const foreign = describeForeign(start);
  const candidates = request.format ? [request.format] : request.formats;
  // Plain text is the first format, and would take a web page.
  const detected = candidates.findLast(
    (format, k) => (k > 0 || !(foreign || isZip(bytes))) && format.detect(start),
  );
  if (!detected && isZip(bytes) && request.format?.name !== "npz")
    return readArchive(source, request, layer, "zip");
  const encoding = detected ? undefined : findUtf16(bytes);
  if (encoding) return transcode(encoding, inner());
  const format = detected ?? request.format;
  if (!format) {
    if (foreign) throw source.error(`this is ${foreign}.`, undefined, "unsupported");
    const known = request.formats.map(({ name }) => name).join(", ");
    throw source.error(
      bytes.length === 0 ? "the file is empty." : `expected one of the formats ${known}.`,
    );
  }
  const unused = CHOICES.find(
    (name) => request.options[name] !== undefined && !(name in format.options),
  );
  if (unused)
    throw source.error(
      `the option "${unused}" does not apply to the format ${format.name}.`,
      undefined,
      "invalid-option",
    );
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
  const source = {
    ...createSource(name, request.vector, request.limits),
    size,
    table: request.table,
  };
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
