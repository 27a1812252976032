import { Kind, KIND_COUNT } from "./cells.js";
import { QUOTED } from "./sheet.js";
import type { Sheet } from "./sheet.js";

/** How many cells of each kind each column has in some records. */
export class Census {
  private readonly counts: Int32Array;

  constructor(sheet: Sheet, records: Int32Array, width: number) {
    const counts = (this.counts = new Int32Array(KIND_COUNT * width));
    const { kinds } = sheet;
    for (let row = 0; row < records.length; row++) {
      const first = sheet.first(records[row]);
      const end = Math.min(width, sheet.width(records[row]));
      for (let c = 0; c < end; c++) counts[KIND_COUNT * c + (kinds[first + c] & ~QUOTED)]++;
    }
  }

  /** The cells of the kinds from `first` to `last`. */
  count(column: number, first: number, last: number = first): number {
    let count = 0;
    for (let kind = first; kind <= last; kind++) count += this.counts[KIND_COUNT * column + kind];
    return count;
  }

  /** A column is text if most of it is words, and none of it a number with a decimal mark. */
  isText(column: number): boolean {
    return (
      this.count(column, Kind.word) > this.count(column, Kind.unmarked, Kind.slip) &&
      this.count(column, Kind.point, Kind.commaOrGroup) === 0
    );
  }

  isEmpty(column: number): boolean {
    return this.count(column, Kind.word, Kind.missing) === 0;
  }
}
