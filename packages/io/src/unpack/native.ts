/** The part of Node's zlib that reading uses. */
interface Zlib {
  inflateRawSync(
    bytes: Uint8Array,
    options: { chunkSize: number; maxOutputLength: number },
  ): Uint8Array;
  crc32?(bytes: Uint8Array, before: number): number;
}

/** Node's own zlib, which is several times faster than portable code. Asking this way needs no import. */
export function nativeZlib(): Zlib | undefined {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return host.process?.getBuiltinModule?.("node:zlib") as Zlib | undefined;
}
