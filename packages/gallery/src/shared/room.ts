import { KrylovError } from "@krylov/core";

/** An index and a value, once in the matrix and once in the work of making or solving it. */
const ENTRY_BYTES = 24;
/** A browser does not tell its memory. */
const ASSUMED_BYTES = 2 ** 33;
/** Any host has room for this many entries. */
const FEW_ENTRIES = 1e6;

interface Host {
  process?: {
    constrainedMemory?(): number | undefined;
    getBuiltinModule?(name: "node:os"): { totalmem(): number } | undefined;
  };
}

/**
 * Throws if a matrix of so many entries cannot fit in the machine or its container. Allocating it might
 * succeed, and the system would end the process once it was filled.
 */
export function checkRoom(entries: number): void {
  if (entries <= FEW_ENTRIES) return;
  const { process } = globalThis as Host;
  const total = process?.getBuiltinModule?.("node:os")?.totalmem() ?? ASSUMED_BYTES;
  const bytes = Math.min(total, process?.constrainedMemory?.() || Infinity);
  if (entries < 2 ** 31 && ENTRY_BYTES * entries <= bytes) return;
  const message = `A problem with about ${entries.toPrecision(2)} entries does not fit in ${(bytes / 1e9).toFixed(1)} GB of memory with 32-bit indices. Choose a smaller size.`;
  throw new KrylovError("out-of-memory", message);
}
