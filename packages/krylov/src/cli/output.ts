import { existsSync, statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { KrylovError } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import type { WriteOptions } from "@krylov/io";
import {
  matrixPieces,
  optionsForPath,
  replaceFile,
  replaceFiles,
  vectorPieces,
} from "@krylov/io/internal";
import { registry } from "../registry.js";
import type { Flags } from "./flags.js";
import { digits } from "./format.js";
import { withProgress } from "./progress.js";
import { Interruption, print, printJson } from "./terminal.js";
import type { Terminal } from "./terminal.js";

/** Refuses a path before the work is done, and not after. */
export function checkFolder(path: string): void {
  const isFolder = (name: string): boolean => existsSync(name) && statSync(name).isDirectory();
  const fault = isFolder(path)
    ? "it is a folder"
    : isFolder(dirname(path))
      ? ""
      : "there is no such folder";
  if (fault)
    throw new KrylovError("file-access", `Cannot write ${path}: ${fault}.`, { file: path });
}

/** The path beside another for a further result: s.mtx.gz and "u" give s_u.mtx.gz. */
export function besidePath(path: string, name: string): string {
  const ending = extname(path.replace(/\.gz$/i, "")) + (/\.gz$/i.exec(path)?.[0] ?? "");
  return `${path.slice(0, path.length - ending.length)}_${name}${ending}`;
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) =>
    existsSync(path) ? statSync(path, { bigint: true }) : undefined,
  );
  return a !== undefined && a.isFile() && a.dev === b?.dev && a.ino === b.ino;
}

/** What a command's outputs must agree with. */
export interface OutputRules {
  readonly options?: WriteOptions;
  /** The files that no output may replace. */
  readonly inputs?: readonly unknown[];
  /** The names of the results that are written beside `--out`. */
  readonly beside?: readonly string[];
  /** The flag that names the format of `--out`, if the command has one. */
  readonly formatFlag?: string;
}

/** Checks `--out` and `--plot`. */
export function checkOutputs({ out, plot, json }: Flags, rules: OutputRules = {}): void {
  const { options, inputs = [], beside = [], formatFlag } = rules;
  if (out === "-" && json) {
    throw new KrylovError(
      "invalid-option",
      "--json and an output named - cannot both have standard output.",
    );
  }
  const paths: string[] = [];
  if (typeof out === "string" && out !== "-") {
    try {
      optionsForPath(out, { ...options, registry });
    } catch (error) {
      // The library names its own option, whose flag is about the input.
      (error as Error).message = (error as Error).message.replace(
        ', or the option "format"',
        formatFlag ? `, or ${formatFlag}` : "",
      );
      throw error;
    }
    paths.push(out, ...beside.map((name) => besidePath(out, name)));
  }
  if (typeof plot === "string") {
    if (!/\.svg$/i.test(plot))
      throw new KrylovError("invalid-option", `--plot writes SVG, so ${plot} must end in .svg.`);
    paths.push(plot);
  }
  for (const path of paths) {
    checkFolder(path);
    if (!inputs.some((input) => typeof input === "string" && isSameFile(input, path))) continue;
    const message = `A result would be written to ${path}, which is an input. Choose another name.`;
    throw new KrylovError("invalid-option", message, { file: path });
  }
}

/** A matrix or a vector, and the path to write it to. */
export type Output = readonly [
  path: string,
  data: MatrixLike | Float64Array,
  options?: WriteOptions,
];

/** Writes all the files or none. The path "-" stands for standard output. */
export function saveTogether(terminal: Terminal, outputs: readonly Output[]): Promise<void> {
  const { signal } = terminal;
  let bytes = 0;
  const done = (): string => `${digits(bytes / 1e6, 3)} MB`;
  return withProgress(terminal, async (report) => {
    function* reported(path: string, pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
      for (const piece of pieces) {
        yield piece;
        bytes += piece.length;
        if (path !== "-") report(undefined, () => `writing ${path}, ${done()}`);
      }
    }
    const files = outputs.map(([path, data, given]) => {
      const options = optionsForPath(path, { ...given, registry, signal });
      const pieces =
        data instanceof Float64Array
          ? vectorPieces("The output", data, options)
          : matrixPieces("The output", data, options);
      return { path, pieces: reported(path, pieces), gzip: options.gzip };
    });
    const kept = files.filter(({ path }) => path !== "-");
    try {
      await replaceFiles(kept, signal);
      for (const { pieces, gzip } of files.filter(({ path }) => path === "-")) {
        const stages = [Readable.from(pieces), ...(gzip ? [createGzip()] : []), terminal.stdout];
        await pipeline(stages, { signal, end: false });
      }
    } catch (error) {
      // A reader such as `head` has all that it wants.
      if (Object(error).code === "EPIPE") return;
      const untouched = kept.map(({ path }) => ` ${path} is as it was.`).join("");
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
