// The data elements of a level 5 MAT-file: a tag with a type and a length, then bytes padded to eight.
import type { FileSource, KrylovError } from "@krylov/core";
import { decodeNumbers } from "../binary.js";
import type { Numbers } from "../binary.js";
import { viewOf } from "../bytes.js";

export const MATRIX = 14;
export const COMPRESSED = 15;

/** The numeric types of elements, by NumPy's names. The last three are Unicode. */
const TYPES: Record<number, string | undefined> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
  16: "u1",
  17: "u2",
  18: "u4",
};

export interface Element {
  readonly type: number;
  /** The length that the tag states. `data` is shorter if only the start was unpacked. */
  readonly size: number;
  readonly data: Uint8Array;
}

/** Reads consecutive elements. */
export class Elements {
  private at = 0;

  /** With `isStart`, the bytes may end inside an element. */
  constructor(
    readonly source: FileSource,
    private readonly bytes: Uint8Array,
    readonly little: boolean,
    readonly isStart: boolean = false,
  ) {}

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  damaged(): KrylovError {
    return this.source.error("the MATLAB file is cut off or damaged.");
  }

  /** The elements within some other bytes of the same file. */
  within(bytes: Uint8Array, isStart: boolean = this.isStart): Elements {
    return new Elements(this.source, bytes, this.little, isStart);
  }

  next(): Element {
    const { bytes, little, at } = this;
    if (at + 8 > bytes.length) throw this.damaged();
    const view = viewOf(bytes);
    const word = view.getUint32(at, little);
    // Up to four bytes of data share eight with a short tag.
    const isSmall = word >>> 16 > 0;
    const [start, size] = isSmall
      ? [at + 4, word >>> 16]
      : [at + 8, view.getUint32(at + 4, little)];
    if (isSmall ? size > 4 : start + size > bytes.length && !this.isStart) throw this.damaged();
    const type = word & 0xffff;
    this.at = type === COMPRESSED ? start + size : at + 8 * Math.ceil((start - at + size) / 8);
    return { type, size, data: bytes.subarray(start, start + size) };
  }

  /** The numbers of an element, which may be stored in a narrower type than the array has. */
  numbers({ type, data }: Element = this.next()): Numbers {
    const name = TYPES[type];
    if (!name) throw this.damaged();
    return decodeNumbers(data, name, this.little);
  }
}
