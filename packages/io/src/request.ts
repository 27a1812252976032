import { resolveOptions } from "@krylov/core";
import type { OptionSpecs, Registry } from "@krylov/core";
import type { CsvOptions } from "./csv/options.js";
import type { Request } from "./pipeline.js";
import { registryOf } from "./plugin.js";
import { limitOptions } from "./source.js";
import type { FileLimits } from "./source.js";
import type { VariableOptions } from "./variables.js";

/** The options of reading. A plugin's format adds its own by interface merging. */
export interface ReadOptions extends CsvOptions, VariableOptions, Partial<FileLimits> {
  /** The name of a format. By default it is told from the content. */
  format?: string;
  /** What messages call the file. */
  name?: string;
  /** Where formats are looked up. `krylov` uses its shared registry; `@krylov/io` the built-in formats. */
  registry?: Registry;
  /** Cancels an asynchronous read, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as an asynchronous read goes through the input. `total` is absent for a stream. */
  onProgress?: (progress: { bytes: number; total?: number }) => void;
}

/** The options that reading and writing share. */
export const fileOptions: OptionSpecs = {
  format: { type: "string", summary: "The name of the file format" },
  registry: { type: "object", summary: "Where formats are looked up" },
  signal: { type: "object", summary: "Cancels the work" },
};

/** The description of every option of reading, given the formats of a registry. */
export function readOptions(registry: Registry): OptionSpecs {
  return Object.assign(
    {},
    ...registry.list("file").map(({ options }) => options),
    limitOptions,
    fileOptions,
    {
      name: { type: "string", summary: "What messages call the file" },
      onProgress: { type: "function", summary: "Called with the bytes read so far" },
    },
  );
}

export function createRequest(
  owner: string,
  given: ReadOptions | undefined,
  vector: boolean,
): Request {
  const registry = registryOf(given);
  const resolved = resolveOptions(owner, readOptions(registry), given);
  return {
    formats: registry.list("file"),
    format: given?.format === undefined ? undefined : registry.get("file", given.format),
    vector,
    limits: resolved as unknown as FileLimits,
    options: { ...given },
  };
}
