import type { Readable, Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import { printable } from "@krylov/io/internal";

type Output = Writable & { isTTY?: boolean; columns?: number };

/** What a command may touch of the outside. */
export interface Terminal {
  stdin(): Readable & { isTTY?: boolean };
  readonly stdout: Output;
  readonly stderr: Output;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
}

/** Ctrl-C came when there was no result to give. The message says how far the work got. */
export class Interruption extends Error {}

/** Prints lines. Control characters, which a title or a file name may bring, stay harmless. */
export function print(output: Output, lines: readonly string[]): void {
  output.write(lines.map((line) => `${printable(line).trimEnd()}\n`).join(""));
}

/** Prints one object, with typed arrays as arrays and every control character escaped. */
export function printJson(output: Output, object: object): void {
  const text = JSON.stringify(object, (_, value: unknown) =>
    ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
  );
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  output.write(`${text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, escape)}\n`);
}

/** Runs work so that Ctrl-C ends it even before it gives the event loop a turn, as a plugin's may not. */
export async function interruptible<T>(
  { signal }: Terminal,
  doing: string,
  work: () => T | Promise<T>,
): Promise<T> {
  // The call below drops a Ctrl-C that is still queued. The first turn may come before the queue is read.
  await setImmediate();
  await setImmediate();
  if (signal.aborted) throw new Interruption(`Stopped before ${doing}.`);
  try {
    return await runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    const wasAborted = signal.aborted && error === signal.reason;
    if (!wasAborted && Object(error).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    throw new Interruption(`Stopped while ${doing}.`);
  }
}
