import { configure, resolveOptions } from "@krylov/core";
import type {
  Configuration,
  Entry,
  FileEntry,
  FormatEntry,
  LinearMethod,
  PreconditionerFactory,
} from "@krylov/core";
import { capabilityCases } from "./capabilities.js";
import type { ConformanceCase } from "./case.js";
import { conductCases } from "./conduct.js";
import { fileCases } from "./file.js";
import type { FileSample } from "./file.js";
import { formatCases } from "./format.js";
import { nonlinearCases } from "./nonlinear.js";
import { pitfallCases } from "./pitfalls.js";
import { preconditionerCases } from "./preconditioner.js";
import { spectralCases } from "./spectral.js";
import { Subject } from "./subject.js";

/** Options of {@link conformanceCases}. */
export interface ConformanceOptions {
  /** Options for every call of the entry, to test a variant. */
  readonly options?: object;
  /** For a file format: files with the rows that they hold. Without them, one that cannot write is tested only on foreign files. */
  readonly samples?: readonly FileSample[];
}

function casesOf(
  entry: Entry,
  { options = {}, samples = [] }: ConformanceOptions,
): ConformanceCase[] {
  switch (entry.kind) {
    case "solver":
    case "least-squares": {
      const subject = new Subject(entry as LinearMethod, options);
      return [
        ...pitfallCases(subject),
        ...capabilityCases(subject),
        ...conductCases(subject, options),
      ];
    }
    case "preconditioner":
      return preconditionerCases(entry as PreconditionerFactory, options);
    case "svd":
    case "eigen":
      return spectralCases(entry as Parameters<typeof spectralCases>[0], options);
    case "nonlinear":
      return nonlinearCases(entry as Parameters<typeof nonlinearCases>[0], options);
    case "format":
      return formatCases(entry as FormatEntry);
    case "file":
      return fileCases(entry as FileEntry, options, samples);
    default:
      return [];
  }
}

function onBackend(backend: Configuration["backend"], run: () => void): void {
  const previous = configure().backend;
  configure({ backend });
  try {
    run();
  } finally {
    configure({ backend: previous });
  }
}

/**
 * The checks that an entry must pass, chosen by its metadata, on both backends. There are cases for
 * solvers, least-squares, SVD, eigenvalue and nonlinear methods, preconditioners, and storage and file formats.
 *
 * @example
 * for (const { name, run } of conformanceCases(mySolver)) test(name, run);
 */
export function conformanceCases(entry: Entry, given?: ConformanceOptions): ConformanceCase[] {
  const specs = {
    options: { type: "object", summary: "Options for every call" },
    samples: { type: "vector", summary: "Files with the rows that they hold" },
  } as const;
  const settings = resolveOptions<ConformanceOptions>("conformanceCases", specs, given);
  return (["wasm", "js"] as const).flatMap((backend) =>
    casesOf(entry, settings).map(({ name, run }) => ({
      name: `${name} (${backend})`,
      run: () => onBackend(backend, run),
    })),
  );
}
