// Lines of indices and numbers, and cells of tables. The twins in src/text/twins.ts state the contracts.
import { countDigits, digitAt, joinDigits, peekDigits, scanNumber } from "./lib/decimal";
import { at, getInt, setInt } from "./lib/lanes";

function skipBlanks(p: usize): usize {
  while (load<u8>(p) === 0x20 || load<u8>(p) === 0x09) p++;
  return p;
}

function endsLine(p: usize): bool {
  return load<u8>(p) === 0x0a || load<u8>(p) === 0x0d;
}

/** Stores the index at p, less one, and returns its end; or returns 0 unless it is in 1…limit. */
function scanIndex(p: usize, limit: i32, out: usize): usize {
  const x = peekDigits(p);
  const count = countDigits(x);
  if (count === 0) return 0;
  let index = joinDigits(x, count);
  for (p += count as usize; digitAt(p) < 10 && index <= (limit as u64); p++) {
    index = 10 * index + (digitAt(p) as u64);
  }
  if (index - 1 >= (limit as u64)) return 0;
  store<i32>(out, (index - 1) as i32);
  return p;
}

export function scanLines(
  from: i32,
  to: i32,
  _sums: usize,
  text: usize,
  parts: usize,
  indexCount: i32,
  valueCount: i32,
  rows: i32,
  cols: i32,
  powers: usize,
  indices: usize,
  values: usize,
): void {
  for (let part = 4 * from; part < 4 * to; part += 4) {
    let line = text + (getInt(parts, part) as usize);
    const end = text + (getInt(parts, part + 1) as usize);
    let slot = getInt(parts, part + 2);
    let lines = getInt(parts, part + 3);
    while (line < end) {
      let p = skipBlanks(line);
      const isEntry = !endsLine(p);
      for (let field = 0; isEntry && p !== 0 && field < indexCount + valueCount; field++) {
        const next: usize =
          field < indexCount
            ? scanIndex(p, field === 0 ? rows : cols, indices + at(slot) + 4 * (field as usize))
            : scanNumber(p, powers, values + at(valueCount * slot + field - indexCount));
        p = next === 0 || load<u8>(next) > 0x20 ? 0 : skipBlanks(next);
      }
      if (p === 0 || !endsLine(p)) break;
      line = p + (load<u16>(p) === 0x0a0d ? 2 : 1);
      lines++;
      if (isEntry) slot++;
    }
    setInt(parts, part, (line - text) as i32);
    setInt(parts, part + 2, slot);
    setInt(parts, part + 3, lines);
  }
}

// See src/text/spelling.ts.
const DECLINED = 0;
const UNMARKED = 1;
const POINT = 2;
const COMMA = 4;

function scanCell(start: usize, end: usize, powers: usize, out: usize): i32 {
  const sign = load<u8>(start);
  const first = start + ((sign === 0x2d || sign === 0x2b) as usize);
  let p = first;
  while (p < end && digitAt(p) < 10) p++;
  const digits = (p - first) as i32;
  const mark = p < end ? (load<u8>(p) as i32) : 0;
  if (mark === 0x2c) store<u8>(p, 0x2e);
  if (start === end || scanNumber(start, powers, out) !== end) return DECLINED;
  const startsWithZero = digitAt(first) === 0;
  if (mark !== 0x2c && mark !== 0x2e) {
    return digits > 15 || (digits > 1 && startsWithZero) ? DECLINED : UNMARKED;
  }
  const mayGroup =
    end - p === 4 &&
    digits > 0 &&
    digits < 4 &&
    !startsWithZero &&
    countDigits(peekDigits(p + 1)) >= 3;
  return (mark === 0x2c ? COMMA : POINT) + (mayGroup as i32);
}

export function scanCells(
  from: i32,
  to: i32,
  _sums: usize,
  text: usize,
  bounds: usize,
  powers: usize,
  values: usize,
  spellings: usize,
): void {
  for (let k = from; k < to; k++) {
    const start = text + (getInt(bounds, 2 * k) as usize);
    const end = text + (getInt(bounds, 2 * k + 1) as usize);
    store<u8>(spellings + (k as usize), scanCell(start, end, powers, values + at(k)));
  }
}
