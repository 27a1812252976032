import { KrylovError } from "./error.js";
import { describeHolders } from "./holders.js";

export const PAGE = 65536;
/** Addresses have 32 bits. */
export const MOST_PAGES = 65536;
/** A cache line: blocks that different threads write never share one. */
const ALIGNMENT = 64;

interface Gap {
  start: number;
  end: number;
}

/**
 * The one WebAssembly memory and its first-fit allocator. The memory is shared even without
 * threads, because only views of shared memory stay valid when it grows.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  buffer: ArrayBufferLike;
  /** Each growth makes a new buffer object over the same bytes. */
  readonly buffers = new WeakSet<ArrayBufferLike>();
  bytesInUse = 0;
  /** The bytes that the host reserved. */
  readonly capacity: number;
  /** The cap that the user set, in bytes. */
  cap = Infinity;
  /** Free ranges in order of address. Address 0 is never handed out: it stands for "absent". */
  private readonly gaps: Gap[];
  private readonly sizes = new Map<number, number>();

  constructor(maximumPages: number) {
    this.memory = new WebAssembly.Memory({ initial: 16, maximum: maximumPages, shared: true });
    this.buffers.add((this.buffer = this.memory.buffer));
    this.capacity = maximumPages * PAGE;
    this.gaps = [{ start: ALIGNMENT, end: this.capacity }];
  }

  /** The bytes beyond which no block is handed out. */
  get limit(): number {
    return Math.min(this.capacity, this.cap);
  }

  /** The address of a new block. Its contents are whatever was there before. */
  allocate(bytes: number): number {
    // The spare bytes let a kernel load a whole SIMD lane at the end of an array.
    const size = Math.ceil((bytes + 16) / ALIGNMENT) * ALIGNMENT;
    const index = this.gaps.findIndex((gap) => gap.end - gap.start >= size);
    if (index < 0 || !this.reach(this.gaps[index].start + size))
      throw this.shortage(size, this.gaps[index]);
    const gap = this.gaps[index];
    const address = gap.start;
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(index, 1);
    this.sizes.set(address, size);
    this.bytesInUse += size;
    return address;
  }

  free(address: number): void {
    const size = this.sizes.get(address);
    if (size === undefined) return;
    this.sizes.delete(address);
    this.bytesInUse -= size;

    const { gaps } = this;
    let index = gaps.findIndex((gap) => gap.start > address);
    if (index < 0) index = gaps.length;
    const freed = { start: address, end: address + size };
    if (gaps[index]?.start === freed.end) freed.end = gaps.splice(index, 1)[0].end;
    if (index > 0 && gaps[index - 1].end === freed.start) gaps[index - 1].end = freed.end;
    else gaps.splice(index, 0, freed);
  }

  /** The error for a block that does not fit. If its `gap` is within the limit, the host refused to grow. */
  private shortage(size: number, gap: Gap | undefined): KrylovError {
    const amount = (bytes: number): string =>
      bytes % 2 ** 30 === 0 ? `${bytes / 2 ** 30} GiB` : `${Math.ceil(bytes / 2 ** 20)} MiB`;
    const end =
      gap && gap.start + size <= this.limit
        ? `the host would not grow beyond ${amount(this.buffer.byteLength)}`
        : this.cap <= this.capacity
          ? `the memoryLimit of configure caps at ${amount(this.cap)}`
          : `ends at ${amount(this.capacity)}${this.capacity < MOST_PAGES * PAGE ? " here" : ""}`;
    const piece = this.bytesInUse + size <= this.limit && !gap ? " in one piece" : "";
    const message =
      `WebAssembly memory, which ${end}, cannot hold ${amount(size)} more${piece} than the ` +
      `${amount(this.bytesInUse)} in use.${describeHolders()} You can choose a method that stores ` +
      'less, or call configure({ backend: "js" }), which is slower and has no such limit.';
    return new KrylovError("out-of-memory", message);
  }

  /** Grows the memory to `end` bytes, and further if it can, since each growth stops all threads. */
  private reach(end: number): boolean {
    if (end > this.limit) return false;
    const missing = Math.ceil((end - this.buffer.byteLength) / PAGE);
    if (missing <= 0) return true;
    const spare = Math.floor(Math.min(end / 2, this.limit - end) / PAGE);
    for (const pages of [missing + spare, missing]) {
      try {
        this.memory.grow(pages);
        this.buffers.add((this.buffer = this.memory.buffer));
        return true;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
    return false;
  }
}
