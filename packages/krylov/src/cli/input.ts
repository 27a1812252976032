import { addAbortSignal } from "node:stream";
import { KrylovError } from "@krylov/core";
import type { CsrData, LinearOperator, OptionSpecs } from "@krylov/core";
import type { ReadOptions } from "@krylov/io";
import {
  columnOf,
  createRequest,
  parsePieces,
  readOptions,
  readPath,
  toMatrixFile,
  vectorOf,
  watched,
} from "@krylov/io/internal";
import type { Parsed } from "@krylov/io/internal";
import { CsrMatrix } from "@krylov/sparse";
import { registry } from "../registry.js";
import { parseSettings, typedOptions } from "./flags.js";
import type { Flags } from "./flags.js";
import { digits } from "./format.js";
import { withProgress } from "./progress.js";
import { interruptible, Interruption } from "./terminal.js";
import type { Terminal } from "./terminal.js";

/** A matrix from a file, standard input or the gallery. */
export interface Input {
  readonly name: string;
  readonly A: LinearOperator;
  /** The right-hand sides that came with it. */
  readonly B?: CsrMatrix;
  readonly title?: string;
  readonly format: string;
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
  );
  const B = b && CsrMatrix.adopt(columnOf(b, A.field ?? "real"));
  return { name: argument, A, B, format: "gallery" };
}

function read(
  terminal: Terminal,
  argument: string,
  given: ReadOptions,
  vector: boolean,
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
    const request = createRequest("the input", options, vector);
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

export async function loadMatrix(
  terminal: Terminal,
  argument: string,
  flags: Flags,
): Promise<Input> {
  if (argument.startsWith(GALLERY)) return fromGallery(terminal, argument);
  const parsed = await read(terminal, argument, typedOptions(flags, inputOptions()), false);
  return { name: nameOf(argument), ...toMatrixFile(parsed) };
}

/** A vector as a matrix of one column. Flags about the matrix's layout do not apply to it. */
export async function loadVector(
  terminal: Terminal,
  argument: string,
  flags: Flags,
): Promise<CsrData> {
  const { decimal, maxDimension, maxEntries, maxBytes } = flags;
  const options = typedOptions({ decimal, maxDimension, maxEntries, maxBytes }, inputOptions());
  const { values, field } = vectorOf(
    await read(terminal, argument, options, true),
    nameOf(argument),
  );
  return columnOf(values, field);
}
