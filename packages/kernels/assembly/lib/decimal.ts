// Decimal text to correctly rounded doubles, by the method of Eisel and Lemire: the digits are
// multiplied by the leading 128 bits of a power of ten, which nearly always settles the rounding.

/** The table holds these powers of ten, after the integers 10⁰…10⁸. See src/text/powers.ts. */
const LEAST_POWER = -342;
const GREATEST_POWER = 308;
const SMALL_POWERS_BYTES = 80;
/** The most digits that always fit in 64 bits. */
const MOST_DIGITS = 19;

function repeated(byte: u64): u64 {
  return byte * (u64.MAX_VALUE / 255);
}

/** The next eight characters, with each digit as its value. */
export function peekDigits(p: usize): u64 {
  return load<u64>(p) ^ repeated(0x30);
}

/** How many of those come before the first that is no digit. */
export function countDigits(x: u64): i32 {
  return (ctz<u64>(((x + repeated(0x76)) | x) & repeated(0x80)) as i32) >> 3;
}

/** The number that the first `count` digits spell, for a count from 1 to 8. */
export function joinDigits(x: u64, count: i32): u64 {
  x = (((x << ((64 - 8 * count) as u64)) * 2561) >> 8) & (u64.MAX_VALUE / 257);
  x = ((x * 6553601) >> 16) & (u64.MAX_VALUE / 65537);
  return (x * 42949672960001) >> 32;
}

export function digitAt(p: usize): u32 {
  return (load<u8>(p) as u32) - 0x30;
}

/** The upper half of a 128-bit product. */
function upperProduct(a: u64, b: u64): u64 {
  const low: u64 = 0xffffffff;
  const first = (a >> 32) * (b & low) + (((a & low) * (b & low)) >> 32);
  const second = (a & low) * (b >> 32) + (first & low);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/**
 * The bits of the double nearest to w·10^q, for w > 0. It is 0 if the table is too short to tell,
 * or the result is not a normal number.
 */
function nearest(w: u64, q: i32, powers: usize): u64 {
  if (q < LEAST_POWER || q > GREATEST_POWER) return 0;
  const power = powers + SMALL_POWERS_BYTES + 16 * ((q - LEAST_POWER) as usize);
  const zeros = clz<u64>(w);
  w <<= zeros;
  let high = upperProduct(w, load<u64>(power));
  let low = w * load<u64>(power);
  if ((high & 0x1ff) === 0x1ff) {
    // What was left out may carry into the rounding bit.
    const rest = upperProduct(w, load<u64>(power, 8));
    low += rest;
    if (low < rest) high++;
  }
  const top = high >> 63;
  const half = (0x200 as u64) << top;
  const dropped = high & (2 * half - 1);
  if ((dropped === half && low === 0) || (dropped === half - 1 && low === u64.MAX_VALUE)) return 0;
  // (217706·q) >> 16 is ⌊log₂ 10^q⌋ throughout the table.
  const exponent = ((217706 * q) >> 16) + 1086 + (top as i32) - (zeros as i32);
  if (exponent < 1 || exponent > 2045) return 0;
  // The significand's leading bit, and any carry of its rounding, add to the exponent.
  return (((exponent - 1) as u64) << 52) + (((high >> (top + 9)) + 1) >> 1);
}

/** Stores the number at p in `out` and returns its end, or returns 0 if it cannot. */
export function scanNumber(p: usize, powers: usize, out: usize): usize {
  const first = load<u8>(p);
  const sign = ((first === 0x2d) as u64) << 63;
  p += ((first === 0x2d) as usize) + ((first === 0x2b) as usize);

  const start = p;
  let w: u64 = 0;
  for (; digitAt(p) < 10; p++) w = 10 * w + (digitAt(p) as u64);
  let digits = (p - start) as i32;
  let q = 0;
  if (load<u8>(p) === 0x2e) {
    p++;
    for (let count = 8; count === 8; p += count as usize) {
      const x = peekDigits(p);
      count = countDigits(x);
      if (count === 0) break;
      w = w * load<u64>(powers + 8 * (count as usize)) + joinDigits(x, count);
      q -= count;
    }
    digits -= q;
  }
  if (digits === 0) return 0;

  let cut = 0;
  if (digits > MOST_DIGITS) {
    let s = start;
    for (; s < p && (digitAt(s) === 0 || digitAt(s) > 9); s++) if (digitAt(s) === 0) digits--;
    cut = max(0, digits - MOST_DIGITS);
    if (cut > 0) {
      w = 0;
      for (let kept = 0; kept < MOST_DIGITS; s++) {
        if (digitAt(s) > 9) continue;
        w = 10 * w + (digitAt(s) as u64);
        kept++;
      }
      q += cut;
    }
  }

  // E, e, and Fortran's D, d.
  if ((load<u8>(p) | 0x21) === 0x65) {
    const next = load<u8>(++p);
    p += ((next === 0x2d) as usize) + ((next === 0x2b) as usize);
    if (digitAt(p) > 9) return 0;
    let exponent = 0;
    for (; digitAt(p) < 10; p++) {
      exponent = 10 * exponent + (digitAt(p) as i32);
      if (exponent > 9999) return 0;
    }
    q += next === 0x2d ? -exponent : exponent;
  }

  // With digits cut off, the number lies between w and w + 1, and both must round alike.
  let bits: u64 = 0;
  for (let extra = 0; w !== 0 && extra <= min(cut, 1); extra++) {
    const candidate = nearest(w + (extra as u64), q, powers);
    if (candidate === 0 || (extra === 1 && candidate !== bits)) return 0;
    bits = candidate;
  }
  store<u64>(out, bits | sign);
  return p;
}
