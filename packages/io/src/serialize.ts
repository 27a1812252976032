import { entriesOf, KrylovError, resolveOptions } from "@krylov/core";
import type {
  CsrData,
  FileContents,
  FileEntry,
  MatrixLike,
  OptionSpecs,
  Registry,
} from "@krylov/core";
import { checkEntries, checkVector, widthOf, isDenseData } from "@krylov/core/internal";
import { ByteBuffer } from "./bytes.js";
import { columnOf, inField } from "./layout.js";
import type { FileField, FileLayout } from "./layout.js";
import { pick } from "./pipeline.js";
import { registryOf } from "./plugin.js";
import { fileOptions } from "./request.js";
import { printable } from "./source.js";
import type { FileSymmetry } from "./symmetry.js";
import { encodeText } from "./text/encoding.js";
import { gzip } from "./unpack/gzip.js";

/** The options of writing. A plugin's format adds its own by interface merging. */
export interface WriteOptions {
  /** The name of a format. The default is the one that the path ends in, else `"matrixMarket"`. */
  format?: string;
  /** Packs the file. The default is whether the path ends in `.gz`. */
  gzip?: boolean;
  /** Kept by Matrix Market and the Boeing formats. */
  title?: string;
  /** A name for each column, and a label for each row. Dense CSV keeps them. */
  columnNames?: readonly string[];
  rowLabels?: readonly string[];
  /** A right-hand side, or a matrix of them. Only Harwell-Boeing has a place for it. */
  b?: ArrayLike<number> | MatrixLike;
  /** Matrix Market and CSV. The default is `"dense"` for an array of rows or a `DenseMatrix`, else `"triplets"`. */
  layout?: FileLayout;
  /** The kind of number to store. For a vector, `"complex"` says that it is interleaved (re, im). */
  field?: FileField;
  /** Stores one triangle. The default is `"auto"` for Matrix Market, and `"general"` for the Boeing formats. */
  symmetry?: FileSymmetry | "auto";
  /** CSV: the character between cells. */
  delimiter?: string;
  /** `.npz`: the SciPy class to store. */
  sparseFormat?: "csr" | "csc" | "coo";
  /** Where formats are looked up. `krylov` uses its shared registry; `@krylov/io` the built-in formats. */
  registry?: Registry;
  /** Cancels writing to a path, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** The description of every option of writing, given the formats of a registry. */
export function writeOptions(registry: Registry): OptionSpecs {
  return Object.assign(
    {},
    ...registry.list("file").map((format) => format.writeOptions),
    fileOptions,
    {
      gzip: { type: "boolean", summary: "Pack the file with gzip" },
      title: { type: "string", summary: "The title to store" },
      columnNames: { type: "object", summary: "A name for each column" },
      rowLabels: { type: "object", summary: "A label for each row" },
      b: { type: "object", summary: "Right-hand sides to store" },
    },
  );
}

function vectorEntries(
  x: ArrayLike<number>,
  name: string,
  field: CsrData["field"],
  size?: number,
): CsrData {
  checkVector(x, name, size ?? Math.ceil(x?.length / widthOf(field)), field);
  return columnOf(Float64Array.from(x), field);
}

function rightHandSides(b: ArrayLike<number> | MatrixLike, A: CsrData, owner: string): CsrData {
  const isVector = "length" in b && typeof b[0] !== "object";
  const B = isVector
    ? vectorEntries(b as ArrayLike<number>, "b", A.field, A.rows)
    : entriesOf(b as MatrixLike, owner);
  if (B.rows === A.rows && widthOf(B.field) <= widthOf(A.field)) return inField(B, A.field);
  throw new KrylovError(
    "size-mismatch",
    `b must have ${A.rows} rows and be no more complex than A.`,
    { option: "b" },
  );
}

function namesFor(
  given: WriteOptions,
  option: "columnNames" | "rowLabels",
  count: number,
): string[] | undefined {
  const names = given[option];
  if (names === undefined || names.length === count) return names && Array.from(names, String);
  throw new KrylovError("size-mismatch", `${option} must have ${count} entries.`, { option });
}

function* encode(
  owner: string,
  contents: FileContents,
  layout: FileLayout,
  given: WriteOptions = {},
): Generator<Uint8Array> {
  const format: FileEntry = registryOf(given).get("file", given.format ?? "matrixMarket");
  if (!format.write) {
    throw new KrylovError("unsupported", `The format ${format.name} cannot be written.`, {
      option: "format",
    });
  }
  const columnNames = namesFor(given, "columnNames", contents.A.cols);
  const rowLabels = namesFor(given, "rowLabels", contents.A.rows);
  const fallback =
    given.field === "pattern"
      ? "triplets"
      : format.name === "csv" && (columnNames || rowLabels)
        ? "dense"
        : layout;
  const own = pick({ ...given, layout: given.layout ?? fallback }, format.writeOptions);
  const B = given.b && rightHandSides(given.b, contents.A, owner);
  const title = given.title && printable(given.title);
  for (const piece of format.write(
    { ...contents, B, title, columnNames, rowLabels },
    resolveOptions(format.name, format.writeOptions, own),
  )) {
    yield typeof piece === "string" ? encodeText(piece) : piece;
  }
}

export function checkWriteOptions(owner: string, options: WriteOptions | undefined): void {
  resolveOptions(owner, writeOptions(registryOf(options)), options);
}

/** The pieces of the file for a matrix, not packed. */
export function matrixPieces(
  owner: string,
  matrix: MatrixLike,
  options?: WriteOptions,
): Iterable<Uint8Array> {
  const A = entriesOf(matrix, owner);
  checkEntries(A);
  // A DenseMatrix is known by having columns and no pattern.
  const isDense = Array.isArray(matrix) || isDenseData(matrix);
  return encode(owner, { A }, isDense ? "dense" : "triplets", options);
}

/** The pieces of the file for a vector, not packed. */
export function vectorPieces(
  owner: string,
  x: ArrayLike<number>,
  options?: WriteOptions,
): Iterable<Uint8Array> {
  const A = vectorEntries(x, "x", options?.field === "complex" ? "complex" : "real");
  return encode(owner, { A, vector: true }, "dense", options);
}

function collect(pieces: Iterable<Uint8Array>, options?: WriteOptions): Uint8Array<ArrayBuffer> {
  const buffer = new ByteBuffer();
  for (const piece of options?.gzip ? gzip(pieces) : pieces) buffer.add(piece);
  return buffer.take();
}

/**
 * The bytes of a file that holds A. Reading them gives the same bits.
 *
 * @example
 * const blob = new Blob([serializeMatrix([[4, -1], [-1, 3]], { format: "npz" })]);
 */
export function serializeMatrix(A: MatrixLike, options?: WriteOptions): Uint8Array<ArrayBuffer> {
  checkWriteOptions("serializeMatrix", options);
  return collect(matrixPieces("serializeMatrix", A, options), options);
}

/** The bytes of a file that holds a vector. A complex one needs `field: "complex"`. */
export function serializeVector(
  x: ArrayLike<number>,
  options?: WriteOptions,
): Uint8Array<ArrayBuffer> {
  checkWriteOptions("serializeVector", options);
  return collect(vectorPieces("serializeVector", x, options), options);
}
