import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { chmod, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { accessError } from "./access.js";

/** What to write to a path. */
export interface NewFile {
  readonly path: string;
  readonly pieces: Iterable<Uint8Array | string>;
  readonly gzip?: boolean;
}

/** Writes files under temporary names and renames them once all are complete, so that a failure leaves the old ones whole. */
export async function replaceFiles(files: readonly NewFile[], signal?: AbortSignal): Promise<void> {
  const staged: { path: string; temporary: string; target: string }[] = [];
  let current = "";
  try {
    for (const { path, pieces, gzip } of files) {
      current = path;
      // A link keeps pointing at the file. A device or a pipe is written to, never replaced.
      const target = await realpath(path).catch(() => path);
      const old = await stat(target).catch(() => undefined);
      const isSpecial = old !== undefined && !old.isFile();
      const temporary = isSpecial ? path : join(dirname(target), `.krylov-${randomUUID()}.tmp`);
      if (!isSpecial) staged.push({ path, temporary, target });
      const out = createWriteStream(temporary, { flags: isSpecial ? "w" : "wx" });
      const closed = new Promise<void>((resolve) => out.once("close", resolve));
      const stages = [Readable.from(pieces), ...(gzip ? [createGzip()] : []), out];
      await pipeline(stages, { signal }).finally(() => closed);
      if (old && !isSpecial) await chmod(temporary, old.mode);
    }
    for (const { path, temporary, target } of staged) {
      current = path;
      await rename(temporary, target);
    }
  } catch (error) {
    for (const { temporary } of staged) await rm(temporary, { force: true }).catch(() => undefined);
    throw signal?.aborted ? signal.reason : accessError(error, "write", current);
  }
}

/** {@link replaceFiles} for one file. */
export function replaceFile(
  path: string,
  pieces: NewFile["pieces"],
  { gzip, signal }: { gzip?: boolean; signal?: AbortSignal } = {},
): Promise<void> {
  return replaceFiles([{ path, pieces, gzip }], signal);
}
