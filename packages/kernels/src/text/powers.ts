const LEAST_POWER = -342;
const GREATEST_POWER = 308;

let table: Uint8Array | undefined;

/**
 * The table that the WebAssembly kernel converts numbers with: ten 64-bit words for 10⁰…10⁹, then
 * the leading 128 bits of each power of ten that a double can need, rounded down, upper word first.
 */
export function powersOfTen(): Uint8Array {
  if (table) return table;
  // No literals and no **, which compilers for older targets refuse or turn into Math.pow.
  const big = BigInt;
  const fives = [big(1)];
  while (fives.length <= -LEAST_POWER) fives.push(fives[fives.length - 1] * big(5));
  const words = Array.from({ length: 10 }, (_, k) => fives[k] << big(k));
  for (let q = LEAST_POWER; q <= GREATEST_POWER; q++) {
    const power = fives[Math.abs(q)];
    const scaled = q < 0 ? (big(1) << big(1024)) / power : power << big(128);
    const leading = scaled >> big(scaled.toString(2).length - 128);
    words.push(leading >> big(64), BigInt.asUintN(64, leading));
  }
  return (table = new Uint8Array(BigUint64Array.from(words).buffer));
}
