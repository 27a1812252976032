import type { CsrData, FileSource } from "@krylov/core";
import type { LineRun, LineShape } from "@krylov/kernels/text";
import { assemble } from "../assemble.js";
import { quote } from "../source.js";
import { isStored } from "../symmetry.js";
import { readIndex, readNumber } from "../text/numbers.js";
import { Triplets } from "../triplets.js";
import type { Header } from "./header.js";
import { InPlaceRows } from "./in-place.js";

/** "1 1" and a line ending. */
const SHORTEST_ENTRY = 4;

/** Collects the entries that follow a header, or those that touch a range of rows. */
export class Body {
  readonly shape: LineShape;
  /** The entries that the header promises and that have not come yet. */
  missing: number;
  private readonly triplets: Triplets;
  /** Takes the place of the triplets for a general matrix that is read whole. */
  private readonly inPlace: InPlaceRows | undefined;
  /** The place of the next entry of an array. */
  private row: number;
  private column = 0;

  constructor(
    private readonly source: FileSource,
    readonly header: Header,
    private readonly range?: readonly [number, number],
  ) {
    const { rows, cols, field, isArray } = header;
    const valueCount = field === "pattern" ? 0 : field === "complex" ? 2 : 1;
    this.shape = { indexCount: isArray ? 0 : 2, valueCount, rows, cols };
    this.missing = header.entries;
    this.triplets = new Triplets(field === "complex" ? "complex" : "real");
    this.row = this.firstRow();
    // Memory is taken on the header's word only if the file is large enough to keep it.
    const isCredible = SHORTEST_ENTRY * Math.max(rows, header.entries) <= (source.size ?? 0);
    if (isCredible && !isArray && !range && header.symmetry === "general") {
      this.inPlace = new InPlaceRows(rows, cols, header.entries, this.triplets.field);
    }
  }

  /** Takes lines that the kernel has read. */
  addRun({ entries, indices, values }: LineRun): void {
    const { indexCount, valueCount } = this.shape;
    this.missing -= entries;
    if (indexCount === 2 && !this.range)
      return (this.inPlace ?? this.triplets).addAll(indices, values);
    for (let k = 0; k < entries; k++) {
      const re = valueCount === 0 ? 1 : values[valueCount * k];
      const im = valueCount === 2 ? values[2 * k + 1] : 0;
      if (indexCount === 0) this.addNext(re, im);
      else this.add(indices[2 * k], indices[2 * k + 1], re, im);
    }
  }

  /** Takes one line, or says what is wrong with it. */
  addLine(words: string[], line: number): void {
    const { source, header } = this;
    if (this.missing-- === 0) {
      const message = `expected the end of the file after ${header.entries} entries, found ${quote(words.join(" "))}.`;
      throw source.error(message, line);
    }
    const indexNames = header.isArray ? [] : header.isVector ? ["row"] : ["row", "column"];
    const names = [...indexNames, ...[[], ["value"], ["real", "imaginary"]][this.shape.valueCount]];
    if (words.length !== names.length) {
      throw source.error(`expected "${names.join(" ")}", found ${quote(words.join(" "))}.`, line);
    }
    const [row, column = 0] = indexNames.map((name, k) =>
      readIndex(source, words[k], `a ${name} index`, k === 0 ? header.rows : header.cols, line),
    );
    const [re = 1, im = 0] = words
      .slice(indexNames.length)
      .map((word) => readNumber(source, word, line));
    if (header.isArray) this.addNext(re, im);
    else this.add(row, column, re, im);
  }

  finish(line: number): CsrData {
    const { source, header, missing, range } = this;
    if (missing > 0) {
      const message = `expected ${header.entries} entries, but the file ends after ${header.entries - missing}.`;
      throw source.error(message, line);
    }
    return this.inPlace?.finish() ?? assemble(source, this.triplets, { ...header, range });
  }

  private firstRow(): number {
    const { symmetry } = this.header;
    if (symmetry === "general") return 0;
    return isStored(symmetry, 0, 0) ? this.column : this.column + 1;
  }

  private addNext(re: number, im: number): void {
    this.add(this.row, this.column, re, im);
    if (++this.row < this.header.rows) return;
    this.column++;
    this.row = this.firstRow();
  }

  private add(row: number, column: number, re: number, im: number): void {
    if (this.inPlace) {
      this.inPlace.addAll(
        Int32Array.of(row, column),
        Float64Array.of(re, im).subarray(0, this.triplets.width),
      );
    } else if (this.wants(row) || (this.header.symmetry !== "general" && this.wants(column))) {
      this.triplets.add(row, column, re, im);
    }
  }

  private wants(row: number): boolean {
    return !this.range || (row >= this.range[0] && row < this.range[1]);
  }
}
