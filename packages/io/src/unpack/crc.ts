import { nativeZlib } from "./native.js";

let table: Int32Array | undefined;

/** Extends the CRC-32 of gzip and zip. fflate does not check it, and damage must not pass unseen. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  const native = nativeZlib()?.crc32;
  if (native && bytes.length > 0) return native(bytes, before);
  const steps = (table ??= Int32Array.from({ length: 256 }, (_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
    return byte;
  }));
  let crc = ~before;
  for (let k = 0; k < bytes.length; k++) crc = steps[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The Adler-32 checksum that ends a zlib stream. */
export function adler32(bytes: Uint8Array): number {
  let [a, b] = [1, 0];
  // The sums of this many bytes stay within 31 bits.
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let k = start, end = Math.min(bytes.length, start + 2048); k < end; k++) {
      a = (a + bytes[k]) | 0;
      b = (b + a) | 0;
    }
    a %= 65521;
    b %= 65521;
  }
  return 65536 * b + a;
}
