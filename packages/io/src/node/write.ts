import { extname } from "node:path";
import { KrylovError } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { DELIMITERS } from "../csv/index.js";
import { registryOf } from "../plugin.js";
import { checkWriteOptions, matrixPieces, vectorPieces } from "../serialize.js";
import type { WriteOptions } from "../serialize.js";
import { printable } from "../source.js";
import { pathOf } from "./access.js";
import { replaceFile } from "./replace.js";

/** The options, with what the ending of the path says filled in. */
export function optionsForPath(path: string, options: WriteOptions = {}): WriteOptions {
  const ending = extname(path.replace(/\.gz$/i, "")).toLowerCase();
  const formats = registryOf(options)
    .list("file")
    .filter(({ write }) => write);
  const format =
    options.format ?? formats.findLast(({ extensions }) => extensions.includes(ending))?.name;
  if (!format && ending !== "") {
    const known = formats.flatMap(({ extensions }) => extensions.slice(0, 1)).join(", ");
    const message = `Cannot tell the format of ${path} from its ending. Use one of ${known}, or the option "format".`;
    throw new KrylovError("invalid-argument", printable(message), { file: path });
  }
  // A Harwell-Boeing ending spells the type: .psa is a symmetric pattern.
  const [, kind, structure] =
    (format === "harwellBoeing" && /^\.([rcp])([suhzr])a$/.exec(ending)) || [];
  const fields = { c: "complex", p: "pattern" } as const;
  const symmetries = { s: "symmetric", h: "hermitian", z: "skew-symmetric" } as const;
  return {
    ...options,
    format,
    gzip: options.gzip ?? /\.gz$/i.test(path),
    delimiter: options.delimiter ?? DELIMITERS[ending],
    field: options.field ?? fields[kind as keyof typeof fields],
    symmetry: options.symmetry ?? symmetries[structure as keyof typeof symmetries],
  };
}

/**
 * Writes A in the format that the path ends in. An existing file is replaced only once the new one
 * is complete.
 *
 * @example
 * await writeMatrix("A.mtx.gz", [[4, -1], [-1, 3]]);
 */
export async function writeMatrix(
  path: string | URL,
  A: MatrixLike,
  options?: WriteOptions,
): Promise<void> {
  const file = pathOf(path, "writeMatrix");
  checkWriteOptions("writeMatrix", options);
  const settled = optionsForPath(file, options);
  await replaceFile(file, matrixPieces("writeMatrix", A, settled), settled);
}

/** Like {@link writeMatrix}, for a vector. A complex one needs `field: "complex"`. */
export async function writeVector(
  path: string | URL,
  x: ArrayLike<number>,
  options?: WriteOptions,
): Promise<void> {
  const file = pathOf(path, "writeVector");
  checkWriteOptions("writeVector", options);
  const settled = optionsForPath(file, options);
  await replaceFile(file, vectorPieces("writeVector", x, settled), settled);
}
