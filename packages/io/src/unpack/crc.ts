let table: Int32Array | undefined;

/** Extends the CRC-32 of gzip and zip. fflate does not check it, and damage must not pass unseen. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  const steps = (table ??= Int32Array.from({ length: 256 }, (_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
    return byte;
  }));
  let crc = ~before;
  for (let k = 0; k < bytes.length; k++) crc = steps[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
