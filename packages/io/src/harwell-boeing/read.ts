import type { FileContents, FileParser, FileSource } from "@krylov/core";
import { assemble } from "../assemble.js";
import { quote } from "../source.js";
import { Triplets } from "../triplets.js";
import { Cards } from "./cards.js";
import type { Reading } from "./cards.js";
import type { FortranFormat } from "./fortran.js";
import { readHeader } from "./header.js";
import type { Header } from "./header.js";

/** Reads pointers and row indices. Every entry is 1 until values follow. */
function* readPattern(
  cards: Cards,
  header: Header,
  cols: number,
  entries: number,
): Reading<Triplets> {
  const pointers: number[] = [];
  yield* cards.numbers(cols + 1, header.pointerFormat, "column pointers", (pointer) => {
    const least = pointers.length === cols ? entries + 1 : (pointers.at(-1) ?? 1);
    const most = pointers.length === 0 ? 1 : entries + 1;
    if (pointer < least || pointer > most) {
      const range = least >= most ? `${least}` : `from ${least} to ${most}`;
      throw cards.error(
        `expected column pointer ${pointers.length + 1} to be ${range}, found ${pointer}.`,
      );
    }
    pointers.push(pointer);
  });

  const triplets = new Triplets(header.isComplex ? "complex" : "real");
  let column = 0;
  yield* cards.numbers(entries, header.indexFormat, "row indices", (row) => {
    if (row < 1 || row > header.rows) {
      throw cards.error(
        `expected a row index from 1 to ${header.rows}, found ${row}.`,
        "index-out-of-range",
      );
    }
    while (pointers[column + 1] <= triplets.count + 1) column++;
    triplets.add(row - 1, column, 1);
  });
  return triplets;
}

function* readValues(
  cards: Cards,
  format: FortranFormat,
  { blocks, count, width }: Triplets,
): Reading<void> {
  let block = 0;
  let k = 0;
  yield* cards.numbers(width * count, format, "values", (value) => {
    if (k === blocks[block].values.length) [block, k] = [block + 1, 0];
    blocks[block].values[k++] = value;
  });
}

function* readFull(
  cards: Cards,
  header: Header,
  count: number,
  format: FortranFormat,
): Reading<Triplets> {
  const triplets = new Triplets(header.isComplex ? "complex" : "real");
  const parts: number[] = [];
  yield* cards.numbers(
    triplets.width * header.rows * count,
    format,
    "right-hand side values",
    (value) => {
      if (parts.push(value) < triplets.width) return;
      triplets.add(
        triplets.count % header.rows,
        Math.floor(triplets.count / header.rows),
        parts[0],
        parts[1],
      );
      parts.length = 0;
    },
  );
  return triplets;
}

function* readFile(cards: Cards): Reading<FileContents> {
  const header = yield* readHeader(cards);
  const { title, rows, valueFormat, rightHandSides } = header;
  const triplets = yield* readPattern(cards, header, header.cols, header.entries);
  if (valueFormat) yield* readValues(cards, valueFormat, triplets);
  const A = assemble(cards.source, triplets, header);

  if (!rightHandSides) {
    const extra = yield;
    if (extra === undefined) return { A, title };
    throw cards.error(
      `expected the end of the file after ${header.entries} entries, found ${quote(extra.trim())}.`,
    );
  }
  // Start guesses and solutions may follow the right-hand sides. They are not read.
  const { count, entries, format } = rightHandSides;
  const sides = yield* entries === undefined
    ? readFull(cards, header, count, format)
    : readPattern(cards, header, count, entries);
  if (entries !== undefined) yield* readValues(cards, format, sides);
  return {
    A,
    title,
    B: count > 0 ? assemble(cards.source, sides, { rows, cols: count }) : undefined,
  };
}

export function readHarwellBoeing(source: FileSource): FileParser {
  const cards = new Cards(source);
  return cards.parser(readFile(cards));
}
