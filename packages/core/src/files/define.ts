import type { KrylovError, KrylovErrorCode } from "@krylov/kernels";
import type { CsrData } from "../operator/types.js";
import { defineEntry } from "../plugin/entry.js";
import type { Description, Entry } from "../plugin/entry.js";
import type { OptionSpecs } from "../plugin/options.js";

/** What a file holds. */
export interface FileContents {
  readonly A: CsrData;
  /** Right-hand sides, one to a column. */
  readonly B?: CsrData;
  readonly title?: string;
  /** A name for each column of A. */
  readonly columnNames?: readonly string[];
  /** A label for each row of A. */
  readonly rowLabels?: readonly string[];
  /** In reading: a phrase for each thing that was decided, such as "line 1 is the header". */
  readonly notes?: readonly string[];
  /** In writing: A is one column that stands for a vector. */
  readonly vector?: boolean;
}

/** The first 64 KB or more of a file, unpacked and without a byte-order mark. */
export interface FileStart {
  readonly bytes: Uint8Array;
  readonly text: string;
}

/** What a parser knows about the file that it reads. */
export interface FileSource {
  readonly name: string;
  /** The size of the file in bytes, if that is known. Unpacking may make more of them. */
  readonly size?: number;
  /** The caller asked for a vector. */
  readonly vector: boolean;
  /** An error that names the file, and the line if one is given. The code defaults to `"file-format"`. */
  error(message: string, line?: number, code?: KrylovErrorCode): KrylovError;
  /** Throws if a matrix of this size is beyond the caller's limits. */
  checkSize(rows: number, cols: number, entries: number, line?: number): void;
  /** Throws if this many unpacked bytes are beyond the caller's limit. */
  checkBytes(count: number): void;
}

/** Takes a file piece by piece. */
export interface FileParser<Result = FileContents> {
  /** The bytes are valid only during the call: copy what must be kept. */
  push(bytes: Uint8Array): void;
  end(): Result;
}

/** What {@link defineFile} takes. `options` describes those of reading. */
export interface FileDefinition<Options, WriteOptions> extends Description<Options> {
  /** The endings, such as `".mtx"`, by which a path to write to selects this format. */
  readonly extensions?: readonly string[];
  /** Whether a file is in this format. Formats that were registered later are asked first. */
  detect(start: FileStart): boolean;
  read(source: FileSource, options: Options): FileParser;
  readonly writeOptions?: OptionSpecs<WriteOptions>;
  /** The file, in pieces. Text is encoded as UTF-8. */
  write?(contents: FileContents, options: WriteOptions): Iterable<string | Uint8Array>;
}

/** A registered file format. */
export interface FileEntry extends Entry<"file"> {
  readonly extensions: readonly string[];
  readonly writeOptions: OptionSpecs;
  detect(start: FileStart): boolean;
  read(source: FileSource, options: object): FileParser;
  write?(contents: FileContents, options: object): Iterable<string | Uint8Array>;
}

declare module "../plugin/registry.js" {
  interface EntryTypes {
    file: FileEntry;
  }
}

/** Makes the registry entry of a file format. */
export function defineFile<Options extends object = object, WriteOptions extends object = object>(
  definition: FileDefinition<Options, WriteOptions>,
): FileEntry {
  const { extensions = [], writeOptions = {}, detect, read, write } = definition ?? {};
  return defineEntry("file", definition, { extensions, writeOptions, detect, read, write });
}
