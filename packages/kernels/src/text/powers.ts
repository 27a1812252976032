const LEAST_POWER = -342;
const GREATEST_POWER = 308;

let table: Uint8Array | undefined;

/**
 * The table that the WebAssembly kernel converts numbers with: ten 64-bit words for 10⁰…10⁹, then
 * the leading 128 bits of each power of ten that a double can need, rounded down, upper word first.
 */
export function powersOfTen(): Uint8Array {
  if (table) return table;
  const words = Array.from({ length: 10 }, (_, k) => 10n ** BigInt(k));
  for (let q = LEAST_POWER; q <= GREATEST_POWER; q++) {
    const power = 5n ** BigInt(Math.abs(q));
    const scaled = q < 0 ? (1n << 1024n) / power : power << 128n;
    const leading = scaled >> BigInt(scaled.toString(2).length - 128);
    words.push(leading >> 64n, BigInt.asUintN(64, leading));
  }
  return (table = new Uint8Array(BigUint64Array.from(words).buffer));
}
