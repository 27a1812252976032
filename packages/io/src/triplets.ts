import type { Field } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";

/** Entries as pairs (row, column), and their values. */
export interface TripletBlock {
  readonly indices: Int32Array;
  readonly values: Float64Array;
  count: number;
}

const SMALLEST_BLOCK = 64;
const LARGEST_BLOCK = 1 << 20;

/**
 * The entries of a file as they arrive. Memory grows in blocks with what was really read, never by
 * what a header promises, and nothing is copied to grow.
 */
export class Triplets {
  readonly blocks: TripletBlock[] = [];
  readonly field: Field;
  readonly width: 1 | 2;
  count = 0;

  constructor(field: Field) {
    this.field = field;
    this.width = widthOf(field);
  }

  add(row: number, column: number, re: number, im: number = 0): void {
    const block = this.openBlock();
    const k = block.count++;
    block.indices[2 * k] = row;
    block.indices[2 * k + 1] = column;
    block.values[this.width * k] = re;
    if (this.width === 2) block.values[2 * k + 1] = im;
    this.count++;
  }

  /** Adds an entry of a dense table, where a plain zero stands for no entry. */
  addNonzero(row: number, column: number, re: number, im: number = 0): void {
    if (!Object.is(re, 0) || !Object.is(im, 0)) this.add(row, column, re, im);
  }

  /** Adds many entries. Without values, each is 1. */
  addAll(indices: Int32Array, values: Float64Array): void {
    const { width } = this;
    for (let from = 0; 2 * from < indices.length;) {
      const block = this.openBlock();
      const size = Math.min(indices.length / 2 - from, block.indices.length / 2 - block.count);
      block.indices.set(indices.subarray(2 * from, 2 * (from + size)), 2 * block.count);
      if (values.length === 0) block.values.fill(1, block.count, block.count + size);
      else
        block.values.set(values.subarray(width * from, width * (from + size)), width * block.count);
      block.count += size;
      this.count += size;
      from += size;
    }
  }

  /** Visits the entries in the order they were added. */
  forEach(visit: (row: number, column: number, re: number, im: number) => void): void {
    const { width } = this;
    for (const { indices, values, count } of this.blocks) {
      for (let k = 0; k < count; k++) {
        visit(
          indices[2 * k],
          indices[2 * k + 1],
          values[width * k],
          width === 2 ? values[2 * k + 1] : 0,
        );
      }
    }
  }

  private openBlock(): TripletBlock {
    const last = this.blocks[this.blocks.length - 1];
    if (last && 2 * last.count < last.indices.length) return last;
    const size = Math.min(LARGEST_BLOCK, Math.max(SMALLEST_BLOCK, this.count));
    const block = {
      indices: new Int32Array(2 * size),
      values: new Float64Array(this.width * size),
      count: 0,
    };
    this.blocks.push(block);
    return block;
  }
}
