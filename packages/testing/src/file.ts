// A file format must read what it writes, however the bytes arrive, and refuse what it cannot read.
import { createRandom, createRegistry, definePlugin } from "@krylov/core";
import type { CsrData, FileEntry, Registry } from "@krylov/core";
import { ioPlugin, parseMatrix, serializeMatrix } from "@krylov/io";
import type { FileData } from "@krylov/io";
import { ensure, unlessRefused } from "./case.js";
import type { ConformanceCase } from "./case.js";
import { assortedMatrices, matrix } from "./problems.js";
import { ensureSameMatrix } from "./reference.js";

/** A file, and the real matrix that it holds. */
export interface FileSample {
  readonly data: FileData;
  readonly rows: readonly (readonly number[])[];
}

/** A parser may count on a first piece that holds a header of this size. */
const FIRST_PIECE = 128;

/** The same format, given its bytes in pieces that are wiped after each call. */
function inPieces(format: FileEntry, size: number): FileEntry {
  const read: FileEntry["read"] = (source, options) => {
    const parser = format.read(source, options);
    let length = FIRST_PIECE;
    const push = (bytes: Uint8Array): void => {
      for (let at = 0; at < bytes.length; at += length, length = size) {
        const piece = new Uint8Array(bytes.subarray(at, at + length));
        parser.push(piece);
        piece.fill(0);
      }
    };
    return { push, end: () => parser.end() };
  };
  return { ...format, read };
}

export function fileCases(
  format: FileEntry,
  options: object,
  samples: readonly FileSample[],
): ConformanceCase[] {
  // The built-in formats come too, since an archive may hold their files.
  const others = ioPlugin.entries.filter(({ name }) => name !== format.name);
  const registryOf = (entry: FileEntry): Registry =>
    createRegistry([definePlugin({ name: "conformance", entries: [...others, entry] })]);
  const named = { format: format.name, registry: registryOf(format) };
  const read = (data: FileData, entry: FileEntry = format): CsrData =>
    parseMatrix(data, { ...options, ...named, registry: registryOf(entry) });

  const hasFiles = Boolean(format.write) || samples.length > 0;
  const files = (): { data: FileData; A: CsrData }[] => {
    const matrices = format.write ? assortedMatrices(format.supports.complex) : [];
    const all = [
      ...samples.map(({ data, rows }) => ({ data, A: matrix(rows) })),
      ...matrices.flatMap((A) => {
        const data = unlessRefused(() => serializeMatrix(A, named));
        return data ? [{ data, A }] : [];
      }),
    ];
    ensure(all.length > 0, "The format wrote no file to read. Give conformanceCases samples.");
    return all;
  };

  const cases = {
    "reads every digit of its files": () => {
      for (const { data, A } of files())
        ensureSameMatrix(read(data), A, "The matrix that was read");
    },
    "knows its files by their content": () => {
      for (const { data, A } of files())
        ensureSameMatrix(
          parseMatrix(data, { ...options, registry: named.registry }),
          A,
          "The matrix",
        );
    },
    "reads its files in pieces of any size": () => {
      for (const { data, A } of files())
        for (const size of [1, 7])
          ensureSameMatrix(
            read(data, inPieces(format, size)),
            A,
            `The matrix from pieces of ${size} bytes`,
          );
    },
  };
  const refusals = {
    "meets a cut or foreign file with a KrylovError, if with any": () => {
      const random = createRandom(2);
      const junk = new Uint8Array(200).map(() => random.integer(256));
      const whole = hasFiles ? files()[0].data : "";
      const bytes =
        typeof whole === "string"
          ? new TextEncoder().encode(whole)
          : new Uint8Array(whole as Uint8Array);
      const cuts = [0, 0.1, 0.3, 0.5, 0.7, 0.9].map((share) =>
        bytes.subarray(0, share * bytes.length),
      );
      for (const data of [junk, "no matrix\n", ...cuts]) {
        const A = unlessRefused(() => read(data));
        ensure(
          !A || A.values.every(Number.isFinite),
          "A damaged file gave entries that are not finite.",
        );
        unlessRefused(() => parseMatrix(data, { registry: named.registry }));
      }
    },
  };
  return Object.entries({ ...(hasFiles && cases), ...refusals }).map(([name, run]) => ({
    name,
    run,
  }));
}
