import { addAbortSignal } from "node:stream";
import { KrylovError } from "@krylov/core";
import type { CsrData, LinearOperator, OptionSpecs } from "@krylov/core";
import type { ReadOptions } from "@krylov/io";
import {
  columnOf,
  createRequest,
  memoryError,
  parsePieces,
  readOptions,
  readPath,
  toMatrixFile,
  vectorOf,
  watched,
} from "@krylov/io/internal";
import type { Parsed, TableWish } from "@krylov/io/internal";
import { CsrMatrix } from "@krylov/sparse";
import { registry } from "../registry.js";
import { parseSettings, prefixed, typedOptions } from "./flags.js";
import type { Flags } from "./flags.js";
import { describeSize, digits } from "./format.js";
import { withProgress } from "./progress.js";
import { interruptible, Interruption } from "./terminal.js";
import type { Terminal } from "./terminal.js";

/** A matrix from a file, standard input or the gallery. */
export interface Input extends Omit<Parsed, "A"> {
  readonly name: string;
  readonly A: LinearOperator;
  /** The right-hand sides that came with it. */
  readonly B?: CsrMatrix;
}

const GALLERY = "gallery:";

export const inputOptions = (): OptionSpecs => readOptions(registry);

export const nameOf = (argument: string): string =>
  argument === "-" ? "standard input" : argument;

async function fromGallery(terminal: Terminal, argument: string): Promise<Input> {
  const [name, ...query] = argument.slice(GALLERY.length).split("?");
  const problem = registry.get("problem", name);
  const settings = parseSettings(query.join("&"), problem.options);
  const { A, b } = await interruptible(terminal, `generating ${name}`, () =>
    problem.create(settings),
  ).catch((error: unknown) => {
    throw memoryError(error, argument);
  });
  const B = b && CsrMatrix.adopt(columnOf(b, A.field ?? "real"));
  return { name: argument, A, B, format: "gallery" };
}

function read(
  terminal: Terminal,
  argument: string,
  given: ReadOptions,
  { vector, table }: { vector: boolean; table?: TableWish },
): Promise<Parsed> {
  const { signal } = terminal;
  const name = nameOf(argument);
  let done = "0 MB";
  return withProgress(terminal, async (report) => {
    const onProgress: ReadOptions["onProgress"] = ({ bytes, total }) => {
      done = `${digits(bytes / 1e6, 3)}${total ? ` of ${digits(total / 1e6, 3)}` : ""} MB`;
      report(total && bytes / total, () => `reading ${name}, ${done}`);
    };
    const options = { ...given, name, registry, signal, onProgress };
    const request = { ...createRequest("the input", options, vector), table };
    try {
      if (argument !== "-") return await readPath(argument, request, options);
      const stdin = terminal.stdin();
      if (stdin.readableEnded)
        throw new KrylovError("invalid-argument", "Only one input can be standard input.");
      return await parsePieces(
        watched(addAbortSignal(signal, stdin), undefined, options),
        name,
        request,
      );
    } catch (error) {
      throw signal.aborted
        ? new Interruption(`Stopped while reading ${name}, after ${done}.`)
        : error;
    }
  });
}

/** Whether the named method has an option of this name. The plain flag is then the method's. */
export function belongsToMethod({ method }: Flags, option: string): boolean {
  return registry
    .list()
    .some(({ kind, name, options }) => name === method && kind !== "file" && option in options);
}

/** The options of reading the matrix: by their plain flags, or by those that start with --in-. */
function matrixOptions(flags: Flags): ReadOptions {
  const typed = Object.keys(inputOptions()).map((name) => [
    name,
    flags[prefixed("in", name)] ?? (belongsToMethod(flags, name) ? undefined : flags[name]),
  ]);
  return typedOptions(Object.fromEntries(typed), inputOptions());
}

/** Flags about the matrix's layout do not apply to other files. */
function sharedOptions(flags: Flags): ReadOptions {
  const { decimal, maxDimension, maxEntries, maxBytes } = matrixOptions(flags);
  return { decimal, maxDimension, maxEntries, maxBytes };
}

/** With `table`, a table comes with its columns and an empty A. */
export async function loadMatrix(
  terminal: Terminal,
  argument: string,
  flags: Flags,
  table?: TableWish,
): Promise<Input> {
  if (argument.startsWith(GALLERY)) return fromGallery(terminal, argument);
  const parsed = await read(terminal, argument, matrixOptions(flags), { vector: false, table });
  const { isNamed, gaps } = parsed;
  return { name: nameOf(argument), ...toMatrixFile(parsed), isNamed, gaps, table: parsed.table };
}

/** The file of the right-hand sides, whose own flags start with --b-. */
export async function loadSides(
  terminal: Terminal,
  argument: string,
  flags: Flags,
): Promise<Parsed> {
  const typed = Object.keys(inputOptions()).map((name) => [name, flags[prefixed("b", name)]]);
  const options = {
    ...sharedOptions(flags),
    ...typedOptions(Object.fromEntries(typed), inputOptions()),
  };
  return read(terminal, argument, options, { vector: true }).catch((error: unknown) => {
    if (error instanceof KrylovError)
      error.message = error.message.replace(/(?<=the option ")\w+/gi, (name) =>
        prefixed("b", name),
      );
    throw error;
  });
}

/** A vector as a matrix of one column. */
export async function loadVector(
  terminal: Terminal,
  argument: string,
  flags: Flags,
): Promise<CsrData> {
  const parsed = await read(terminal, argument, sharedOptions(flags), { vector: true });
  const { values, field } = vectorOf({ ...parsed, columnNames: undefined }, nameOf(argument));
  return columnOf(values, field);
}

/** The row of a report that says how a file was read, unless it is nothing but numbers. */
export function readingRows({ notes = [] }: { notes?: readonly string[] }): string[][] {
  const isPlain = notes.every((note) => note === "a dense table" || note === "no header");
  return isPlain ? [] : [["", `read: ${notes.join("; ")}`]];
}

/** The rows of a report that name the input. */
export function inputRows(input: Input): string[][] {
  return [["A", `${input.name}: ${describeSize(input.A)}`], ...readingRows(input)];
}
