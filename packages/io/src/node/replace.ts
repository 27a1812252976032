import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { chmod, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { accessError } from "./access.js";

/** Writes a file under a temporary name and then renames it, so that a failure leaves the old one whole. */
export async function replaceFile(
  path: string,
  pieces: Iterable<Uint8Array | string>,
  { gzip = false, signal }: { gzip?: boolean; signal?: AbortSignal } = {},
): Promise<void> {
  // A link keeps pointing at the file. A device or a pipe is written to, never replaced.
  const target = await realpath(path).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  const isSpecial = old !== undefined && !old.isFile();
  const temporary = isSpecial ? path : join(dirname(target), `.krylov-${randomUUID()}.tmp`);
  const out = createWriteStream(temporary, { flags: isSpecial ? "w" : "wx" });
  const closed = new Promise<void>((resolve) => out.once("close", resolve));
  try {
    await pipeline([Readable.from(pieces), ...(gzip ? [createGzip()] : []), out], { signal });
    if (isSpecial) return;
    if (old) await chmod(temporary, old.mode);
    await rename(temporary, target);
  } catch (error) {
    await closed;
    if (!isSpecial) await rm(temporary, { force: true }).catch(() => undefined);
    throw signal?.aborted ? signal.reason : accessError(error, "write", path);
  }
}
