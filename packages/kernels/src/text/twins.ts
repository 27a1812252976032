import { Spelling } from "./spelling.js";

const INDEX = /^\d+$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;

const endsLine = (byte: number): boolean => byte === 0x0a || byte === 0x0d;

/**
 * Reads lines that hold `indexCount` indices (0, or 2 that count from 1) and then `valueCount` finite
 * numbers. Blank lines are passed over. Each part of the text has four integers in `parts`: its
 * start, its end, its next slot in the outputs, and a count of its lines; all but the end advance.
 * A part stops before the first line that is anything else. The WebAssembly kernel also stops at
 * the rare number that it cannot round with certainty.
 */
export function scanLines(
  from: number,
  to: number,
  _sums: Float64Array,
  text: Uint8Array,
  parts: Int32Array,
  indexCount: number,
  valueCount: number,
  rows: number,
  cols: number,
  _powers: Uint8Array,
  indices: Int32Array,
  values: Float64Array,
): void {
  const store = (word: string, field: number, slot: number): boolean => {
    const value = Number(word);
    if (field < indexCount) {
      indices[2 * slot + field] = value - 1;
      return INDEX.test(word) && value >= 1 && value <= (field === 0 ? rows : cols);
    }
    if (field >= indexCount + valueCount) return false;
    values[valueCount * slot + field - indexCount] = value;
    return NUMBER.test(word) && Number.isFinite(value);
  };

  /** Advances a part by one line, if it can. */
  const scanLine = (part: number): boolean => {
    let p = parts[part];
    let fields = 0;
    for (;;) {
      while (text[p] === 0x20 || text[p] === 0x09) p++;
      if (endsLine(text[p])) break;
      let word = "";
      for (; text[p] > 0x20; p++) {
        word += (text[p] | 0x21) === 0x65 ? "e" : String.fromCharCode(text[p]);
      }
      if (!store(word, fields++, parts[part + 2])) return false;
    }
    if (fields > 0 && fields < indexCount + valueCount) return false;
    parts[part] = p + (text[p] === 0x0d && text[p + 1] === 0x0a ? 2 : 1);
    if (fields > 0) parts[part + 2]++;
    parts[part + 3]++;
    return true;
  };

  for (let part = 4 * from; part < 4 * to; part += 4) {
    while (parts[part] < parts[part + 1]) if (!scanLine(part)) break;
  }
}

const CODE = /^[+-]?(?:0\d+|\d{16,})(?![\d.,])/;
const GROUP = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/**
 * Converts the cells `from`…`to` of a text, which `bounds` gives as pairs (start, end). The decimal
 * mark may be a point or a comma, and `spellings` says which. The WebAssembly kernel also declines
 * the rare number that it cannot round with certainty, and it overwrites decimal commas in `text`.
 */
export function scanCells(
  from: number,
  to: number,
  _sums: Float64Array,
  text: Uint8Array,
  bounds: Int32Array,
  _powers: Uint8Array,
  values: Float64Array,
  spellings: Uint8Array,
): void {
  for (let k = from; k < to; k++) {
    let word = "";
    for (let p = bounds[2 * k]; p < bounds[2 * k + 1]; p++) {
      word += (text[p] | 0x21) === 0x65 ? "e" : String.fromCharCode(text[p]);
    }
    const pointed = word.replace(",", ".");
    values[k] = Number(pointed);
    if (!NUMBER.test(pointed) || !Number.isFinite(values[k]) || CODE.test(word))
      spellings[k] = Spelling.declined;
    else if (!pointed.includes(".")) spellings[k] = Spelling.unmarked;
    else if (pointed === word)
      spellings[k] = GROUP.test(word) ? Spelling.pointOrGroup : Spelling.point;
    else spellings[k] = GROUP.test(word) ? Spelling.commaOrGroup : Spelling.comma;
  }
}
