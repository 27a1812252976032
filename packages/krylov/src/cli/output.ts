import { statSync } from "node:fs";
import { dirname } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { KrylovError } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import type { WriteOptions } from "@krylov/io";
import { matrixPieces, optionsForPath, replaceFile, vectorPieces } from "@krylov/io/internal";
import { registry } from "../registry.js";
import type { Flags } from "./flags.js";
import { digits } from "./format.js";
import { withProgress } from "./progress.js";
import { Interruption, print, printJson } from "./terminal.js";
import type { Terminal } from "./terminal.js";

/** Refuses a path before the work is done, and not after. */
export function checkFolder(path: string): void {
  const isFolder = (name: string): boolean =>
    statSync(name, { throwIfNoEntry: false })?.isDirectory() ?? false;
  const fault = isFolder(path)
    ? "it is a folder"
    : isFolder(dirname(path))
      ? ""
      : "there is no such folder";
  if (fault)
    throw new KrylovError("file-access", `Cannot write ${path}: ${fault}.`, { file: path });
}

/** Checks `--out` and `--plot`. */
export function checkOutputs({ out, plot, json }: Flags, options: WriteOptions = {}): void {
  if (out === "-" && json) {
    throw new KrylovError(
      "invalid-option",
      "--json and an output named - cannot both have standard output.",
    );
  }
  if (typeof out === "string" && out !== "-") {
    optionsForPath(out, { ...options, registry });
    checkFolder(out);
  }
  if (typeof plot !== "string") return;
  if (!/\.svg$/i.test(plot))
    throw new KrylovError("invalid-option", `--plot writes SVG, so ${plot} must end in .svg.`);
  checkFolder(plot);
}

/** Writes a matrix or a vector to a path, or for "-" to standard output. */
export function save(
  terminal: Terminal,
  path: string,
  data: MatrixLike | Float64Array,
  given: WriteOptions = {},
): Promise<void> {
  const { signal } = terminal;
  const options = optionsForPath(path, { ...given, registry, signal });
  const pieces =
    data instanceof Float64Array
      ? vectorPieces("The output", data, options)
      : matrixPieces("The output", data, options);
  let bytes = 0;
  const done = (): string => `${digits(bytes / 1e6, 3)} MB`;
  return withProgress(terminal, async (report) => {
    function* reported(): Generator<Uint8Array> {
      for (const piece of pieces) {
        yield piece;
        bytes += piece.length;
        if (path !== "-") report(undefined, () => `writing ${path}, ${done()}`);
      }
    }
    try {
      if (path !== "-") return await replaceFile(path, reported(), options);
      const stages = [
        Readable.from(reported()),
        ...(options.gzip ? [createGzip()] : []),
        terminal.stdout,
      ];
      await pipeline(stages, { signal, end: false });
    } catch (error) {
      const untouched = path === "-" ? "" : ` ${path} is as it was.`;
      throw signal.aborted
        ? new Interruption(`Stopped while writing, after ${done()}.${untouched}`)
        : error;
    }
  });
}

/** Writes the picture that `--plot` asks for, and returns the row that reports it. */
export async function savePlot({ plot }: Flags, draw: () => string): Promise<string[][]> {
  if (typeof plot !== "string") return [];
  await replaceFile(plot, [draw()]);
  return [["plot", plot]];
}

/** The longest array that `details` may bring into JSON. */
const LONGEST_DETAIL = 100;

/** A result for `--json`: without its vectors, and without those among its details. */
export function withoutVectors(result: { details?: object }): object {
  const isShort = ([, value]: [string, unknown]): boolean =>
    typeof value !== "object" ||
    !((Object(value).length ?? Object(value).values?.length) > LONGEST_DETAIL);
  const details =
    result.details && Object.fromEntries(Object.entries(result.details).filter(isShort));
  return { ...result, x: undefined, u: undefined, v: undefined, vectors: undefined, details };
}

/** Prints the outcome for a program or for a person. Data on standard output push the latter aside. */
export function present(
  terminal: Terminal,
  flags: Flags,
  json: object,
  lines: readonly string[],
): void {
  if (flags.json) printJson(terminal.stdout, json);
  else print(flags.out === "-" ? terminal.stderr : terminal.stdout, lines);
}
