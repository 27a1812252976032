import { decodeText, encodeText } from "../text/encoding.js";
import { Kind, kindOfText } from "./cells.js";

/** Added to the kind of a cell that stood in quotes. */
export const QUOTED = 16;
/** Flags of a record. */
export const COMMENT = 1;
export const AFTER_EMPTY = 2;

type Growing = Float64Array | Int32Array | Uint8Array;

/** The array itself if it has this length, else a longer copy. */
export function withRoom<T extends Growing>(array: T, length: number): T {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => T)(
    Math.max(length, 2 * array.length),
  );
  grown.set(array);
  return grown;
}

/**
 * Every cell of a text, in records of any width, before anything is decided about them. A plain number
 * is kept as its value, and any other cell as bytes, so that little of it lies on the JavaScript heap.
 */
export class Sheet {
  records = 0;
  cells = 0;
  /** For each cell, its number, or where its text starts in `pool`. */
  values: Float64Array = new Float64Array(64);
  kinds: Uint8Array = new Uint8Array(64);
  /** For each record: its first cell, its number of cells, its line and its flags. */
  private heads: Int32Array = new Int32Array(64);
  /** Texts, each ended by a zero. */
  private pool: Uint8Array = new Uint8Array(64);
  private poolBytes = 0;

  reserve(cells: number): void {
    this.values = withRoom(this.values, cells);
    this.kinds = withRoom(this.kinds, cells);
  }

  /** Adds a record of cells, which may be filled in later. */
  addRecord(first: number, width: number, line: number, flags: number = 0): void {
    const at = 4 * this.records++;
    const heads = (this.heads = withRoom(this.heads, at + 4));
    heads[at] = first;
    heads[at + 1] = width;
    heads[at + 2] = line;
    heads[at + 3] = flags;
  }

  /** Takes away so many records at the end, not counting comments. */
  dropLast(count: number): void {
    for (let left = count; left > 0 && this.records > 0; this.records--)
      if (!this.has(this.records - 1, COMMENT)) left--;
  }

  addFlag(record: number, flag: number): void {
    this.heads[4 * record + 3] |= flag;
  }

  /** Makes cell k a text, and tells its kind. */
  setText(k: number, text: string, flag: number = 0): void {
    this.kinds[k] = kindOfText(text) | flag;
    if (text === "") return;
    let at = (this.values[k] = this.poolBytes);
    const pool = (this.pool = withRoom(this.pool, at + 3 * text.length + 1));
    if (/^[ -~]*$/.test(text))
      for (let c = 0; c < text.length; c++) pool[at++] = text.charCodeAt(c);
    else for (const byte of encodeText(text.replace(/\0/g, "\ufffd"))) pool[at++] = byte;
    this.poolBytes = at + 1;
  }

  first(record: number): number {
    return this.heads[4 * record];
  }

  width(record: number): number {
    return this.heads[4 * record + 1];
  }

  line(record: number): number {
    return this.heads[4 * record + 2];
  }

  has(record: number, flag: number): boolean {
    return record < this.records && (this.heads[4 * record + 3] & flag) !== 0;
  }

  /** The width without the empty cells at the end. */
  filled(record: number): number {
    let width = this.width(record);
    while (width > 0 && this.kind(record, width - 1) === Kind.empty) width--;
    return width;
  }

  /** The number of empty cells at the start. */
  indent(record: number): number {
    let column = 0;
    while (column < this.width(record) && this.kind(record, column) === Kind.empty) column++;
    return column;
  }

  /** Takes away up to so many empty cells at the start. */
  outdent(record: number, most: number): void {
    const count = Math.min(most, this.indent(record));
    this.heads[4 * record] += count;
    this.heads[4 * record + 1] -= count;
  }

  kind(record: number, column: number): number {
    if (column >= this.width(record)) return Kind.empty;
    return this.kinds[this.first(record) + column] & ~QUOTED;
  }

  isQuoted(record: number, column: number): boolean {
    return column < this.width(record) && this.kinds[this.first(record) + column] >= QUOTED;
  }

  /** The value of a cell that is digits alone, else NaN. */
  whole(record: number, column: number): number {
    if (this.kind(record, column) !== Kind.unmarked) return NaN;
    const value = this.values[this.first(record) + column];
    return Number.isInteger(value) ? value : NaN;
  }

  /** The text of a cell. That of a plain number is made anew from its value. */
  text(record: number, column: number): string {
    const kind = this.kind(record, column);
    if (kind === Kind.empty) return "";
    const value = this.values[this.first(record) + column];
    if (kind === Kind.word || kind >= Kind.spelled)
      return decodeText(this.pool.subarray(value, this.pool.indexOf(0, value)));
    if (kind === Kind.unmarked) return String(value);
    const mayGroup = kind === Kind.pointOrGroup || kind === Kind.commaOrGroup;
    const text = mayGroup ? value.toFixed(3) : value % 1 === 0 ? value.toFixed(1) : String(value);
    return kind >= Kind.comma ? text.replace(".", ",") : text;
  }

  /** The texts of a record, without the empty cells at its end. */
  texts(record: number): string[] {
    return Array.from({ length: this.filled(record) }, (_, column) => this.text(record, column));
  }

  /** The number of cells in a record whose kind passes a test. */
  count(record: number, test: (kind: number) => boolean): number {
    let count = 0;
    for (let column = 0; column < this.width(record); column++)
      if (test(this.kind(record, column))) count++;
    return count;
  }
}
