// Cuts bytes into cells by RFC 4180, without making strings, so that a kernel can convert the numbers.
import { QUOTED, withRoom } from "../table/sheet.js";
import { decodeText } from "../text/encoding.js";

const [TAB, LF, CR, SPACE, QUOTE, HASH, PERCENT] = [0x09, 0x0a, 0x0d, 0x20, 0x22, 0x23, 0x25];
const [BACKSLASH, OPEN_BRACE, CLOSE_BRACE] = [0x5c, 0x7b, 0x7d];

/** Why a record could not be cut: its quote is still open at the end, or closes amid a later line. */
export type QuoteFault = "open" | "stray";

/** Cuts records into cells. `" "` as the delimiter stands for any run of blanks. */
export class Splitter {
  /** The cells so far, as pairs (start, end) without their quotes and padding. */
  bounds: Int32Array = new Int32Array(128);
  /** For each cell, `QUOTED` or 0. */
  flags: Uint8Array = new Uint8Array(64);
  count = 0;
  /** The line endings inside the quotes of the last record. */
  breaks = 0;
  private readonly code: number;
  /** 1 for the bytes that end a cell. */
  private readonly stops = new Uint8Array(256);

  constructor(delimiter: string) {
    this.code = delimiter.charCodeAt(0);
    for (const byte of [LF, CR, this.code, this.code === SPACE ? TAB : LF]) this.stops[byte] = 1;
  }

  /** Adds the cells of the record at `start`, and returns where the next record starts. */
  record(bytes: Uint8Array, start: number): number | QuoteFault {
    const { code, stops } = this;
    const { length } = bytes;
    // A quote in a comment or among blanks ends with its line.
    const maySpan = code !== SPACE && bytes[start] !== HASH && bytes[start] !== PERCENT;
    this.breaks = 0;
    let p = start;
    for (;;) {
      p = this.skipBlanks(bytes, p);
      if (code === SPACE && (p === length || stops[bytes[p]])) break;
      const from = p;
      if (bytes[p] === QUOTE) {
        const close = this.closingQuote(bytes, p + 1, maySpan);
        if (close < 0 && maySpan) return "open";
        p = close < 0 ? p : code === SPACE ? close + 1 : this.skipBlanks(bytes, close + 1);
        if (close >= 0 && (p === length || stops[bytes[p]])) {
          this.add(bytes, from + 1, close, QUOTED);
          if (code !== SPACE && bytes[p] !== code) break;
          if (code !== SPACE) p++;
          continue;
        }
        if (this.breaks > 0) return "stray";
      } else if (code === SPACE && bytes[p] === OPEN_BRACE) {
        // NetworkX writes the data of an edge as {'weight': 2}.
        while (p < length && bytes[p] !== CLOSE_BRACE && bytes[p] !== LF && bytes[p] !== CR) p++;
      }
      while (p < length && stops[bytes[p]] === 0) p++;
      this.add(bytes, from, p, 0);
      if (code === SPACE) continue;
      if (bytes[p] !== code) break;
      p++;
    }
    return Math.min(length, p + (bytes[p] === CR && bytes[p + 1] === LF ? 2 : 1));
  }

  /** The text of cell k. */
  text(bytes: Uint8Array, k: number): string {
    const text = decodeText(bytes.subarray(this.bounds[2 * k], this.bounds[2 * k + 1])).trim();
    return this.flags[k] && text.includes('"') ? text.replace(/["\\]"/g, '"') : text;
  }

  private skipBlanks(bytes: Uint8Array, start: number): number {
    let p = start;
    while (p < bytes.length && (bytes[p] === SPACE || (bytes[p] === TAB && this.code !== TAB))) p++;
    return p;
  }

  /** Where a quoted text ends, or −1. A quote in it is doubled, or follows a backslash as in R. */
  private closingQuote(bytes: Uint8Array, start: number, maySpan: boolean): number {
    for (let p = start; p < bytes.length; p++) {
      if (bytes[p] === LF || bytes[p] === CR) {
        if (!maySpan) return -1;
        if (bytes[p] === LF || bytes[p + 1] !== LF) this.breaks++;
      } else if (bytes[p] === BACKSLASH && bytes[p + 1] === QUOTE) {
        if (p + 2 < bytes.length && !this.stops[bytes[p + 2]]) p++;
      } else if (bytes[p] === QUOTE && bytes[++p] !== QUOTE) return p - 1;
    }
    return -1;
  }

  private add(bytes: Uint8Array, start: number, end: number, flag: number): void {
    let last = end;
    while (last > start && (bytes[last - 1] === SPACE || bytes[last - 1] === TAB)) last--;
    const k = this.count++;
    if (k === this.flags.length) {
      this.flags = withRoom(this.flags, 2 * k);
      this.bounds = withRoom(this.bounds, 4 * k);
    }
    this.bounds[2 * k] = start;
    this.bounds[2 * k + 1] = last;
    this.flags[k] = flag;
  }
}
