import { binary } from "../generated/text.js";
import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import { powersOfTen } from "./powers.js";
import * as twins from "./twins.js";

export { Spelling } from "./spelling.js";

const textKernels = { binary, split: twins };

/** Threads share a text in parts of at least this many bytes. */
const PART_BYTES = 1 << 16;
const MOST_PARTS = 32;
/** The kernel reads eight bytes at a time, and so past the end. */
const PADDING = 16;
/** Converting a cell costs about as much as this many multiplications. */
const CELL_WORK = 20;

/** What each line holds: 0 or 2 indices within `rows` and `cols`, then some numbers. */
export interface LineShape {
  readonly indexCount: 0 | 2;
  readonly valueCount: number;
  readonly rows: number;
  readonly cols: number;
}

/** Consecutive lines of the expected shape, or blank. The arrays are valid only during the call. */
export interface LineRun {
  readonly start: number;
  readonly end: number;
  readonly lines: number;
  readonly entries: number;
  /** Pairs (row, column), counted from 0. */
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Receives the lines of a text in order. */
export interface LineVisitor {
  run(run: LineRun): void;
  /** Takes the line at `start`, which the kernel declined, and returns where the next one starts. */
  other(start: number): number;
}

/** A copy of a text for the kernels, with a line ending after it, and the array that holds the copy. */
function stageText(arena: Arena, source: Uint8Array): [room: Uint8Array, text: Uint8Array] {
  const { length } = source;
  // V8 copies into shared memory byte by byte unless both sides are aligned alike.
  const room = arena.allocate(Uint8Array, 8 + length + PADDING);
  const text = room.subarray(source.byteOffset % 8);
  text.set(source);
  text.fill(0, length)[length] = 0x0a;
  return [room, text];
}

/**
 * Converts the cells of a table, given as pairs (start, end) in `bounds`. Each gets a value and a
 * {@link Spelling}, in arrays of the arena.
 */
export function convertCells(
  arena: Arena,
  source: Uint8Array,
  bounds: Int32Array,
): { values: Float64Array; spellings: Uint8Array } {
  const count = bounds.length / 2;
  const [, text] = stageText(arena, source);
  const values = arena.allocate<Float64Array>(Float64Array, count);
  const spellings = arena.allocate<Uint8Array>(Uint8Array, count);
  const [places, powers] = [arena.hold(bounds), arena.hold(powersOfTen())];
  const { scanCells } = arena.kernels(textKernels);
  scanCells(splitRange(count, CELL_WORK), 0, text, places, powers, values, spellings);
  return { values, spellings };
}

/** Reads whole lines of indices and numbers, each number correctly rounded. */
export function scanText(
  arena: Arena,
  source: Uint8Array,
  { indexCount, valueCount, rows, cols }: LineShape,
  visitor: LineVisitor,
): void {
  const { length } = source;
  const [room, text] = stageText(arena, source);

  // A field takes two bytes at least, which bounds the slots that a part can fill or try.
  const firstSlots: number[] = [];
  const table: number[] = [];
  const size = Math.max(PART_BYTES, length / MOST_PARTS);
  let slots = 0;
  for (let start = 0; start < length;) {
    const end = source.indexOf(0x0a, start + size) + 1 || length;
    table.push(start, end, slots, 0);
    firstSlots.push(slots);
    slots += Math.ceil((end - start) / (2 * (indexCount + valueCount))) + 1;
    start = end;
  }
  const parts = arena.copy(Int32Array.from(table));
  const powers = arena.hold(powersOfTen());
  const indices = arena.allocate(Int32Array, indexCount * slots);
  const values = arena.allocate(Float64Array, valueCount * slots);

  const { scanLines } = arena.kernels(textKernels);
  const scan = (some: Int32Array): void => {
    const split = { length: some.length / 4, grain: 1 };
    scanLines(split, 0, text, some, indexCount, valueCount, rows, cols, powers, indices, values);
  };
  scan(parts);
  firstSlots.forEach((first, k) => {
    const part = parts.subarray(4 * k, 4 * k + 4);
    for (let start = table[4 * k]; ; scan(part)) {
      const [end, partEnd, slot, lines] = part;
      if (lines > 0) {
        visitor.run({
          start,
          end,
          lines,
          entries: slot - first,
          indices: indices.subarray(indexCount * first, indexCount * slot),
          values: values.subarray(valueCount * first, valueCount * slot),
        });
      }
      if (end >= partEnd) return;
      start = visitor.other(end);
      part.set([start, partEnd, first, 0]);
    }
  });
  arena.release(room, parts, powers, indices, values);
}
